package transit

import (
	"slices"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// keptViews is how many filters a snapshot remembers the view of. Each holds a copy of the routes.
const keptViews = 8

// snapshot is the timetable under one set of live updates, which never changes. A search reads one from start to end.
type snapshot struct {
	*index.Network
	batches map[string]*live.Batch // by feed
	runs    []*live.Run            // of all batches
	edit    view.Edit              // the same runs, with their own trips numbered on from the artifact's
	own     []*live.Trip
	whole   timetable // without a filter
	// From hasty.first to hasty.last, some run is faster than the landmarks allow.
	hasty struct{ first, last model.Seconds }

	mutex  sync.Mutex
	recent []*filtered // the latest first
}

// timetable is what one search rides on: the mapped arrays, or a view of them.
type timetable struct {
	*index.Timetable
	view     *view.View // nil for the mapped arrays, which alone have connections
	snapshot *snapshot
}

type filtered struct {
	filter filter
	derive func() timetable
}

func newSnapshot(n *index.Network, batches map[string]*live.Batch) *snapshot {
	s := &snapshot{Network: n, batches: batches}
	s.hasty.first, s.hasty.last = model.Never, -model.Never
	for _, run := range live.Combine(n, batches) {
		s.add(run)
	}
	if s.whole = (timetable{Timetable: &n.Timetable, snapshot: s}); len(s.runs) > 0 {
		s.whole = s.derive(s.edit)
	}
	return s
}

func (s *snapshot) add(run *live.Run) {
	edited := run.Run
	if !s.Landmarks.Allow(run.Calls, run.Arrivals, run.Departures) {
		s.hasty.first, s.hasty.last = min(s.hasty.first, run.Departures[0]), max(s.hasty.last, run.Arrivals[len(run.Calls)-1])
	}
	if own := run.Own; own != nil {
		identity := index.Identity{Line: index.LineParty(own.Line)}
		if own.Replaces != live.NoTrip {
			identity = s.Timetable.Rules.Identity(own.Replaces)
		}
		edited.Trip = index.TripID(s.Meta.Trips + len(s.own))
		s.own, s.edit.Trips = append(s.own, own), append(s.edit.Trips, identity)
	}
	s.runs, s.edit.Runs = append(s.runs, run), append(s.edit.Runs, edited)
}

func (s *snapshot) derive(edit view.Edit) timetable {
	v := view.Derive(&s.Timetable, edit)
	return timetable{&v.Timetable, v, s}
}

// ownTrip returns a trip that only live updates have, and nil for one of the artifact.
func (s *snapshot) ownTrip(trip index.TripID) *live.Trip {
	if int(trip) < s.Meta.Trips {
		return nil
	}
	return s.own[int(trip)-s.Meta.Trips]
}

// lineOf returns the line of any trip, or model.NoLine.
func (s *snapshot) lineOf(trip index.TripID) model.LineID {
	if own := s.ownTrip(trip); own != nil {
		return own.Line
	}
	return model.LineID(s.Names.TripLine.At(int(trip)))
}

// timetableFor returns what a search with some options rides on. Searches that want the same view wait for one to derive it.
func (n *Network) timetableFor(o *Options) (timetable, error) {
	s := n.latest.Load()
	if o.IgnoreLive {
		s = n.scheduled
	}
	f := s.filterOf(o)
	if f == (filter{}) {
		return s.whole, nil
	}
	if known := s.recall(f, nil); known != nil {
		return known.derive(), nil
	}
	edit, err := n.editFor(f, s)
	if err != nil {
		return timetable{}, err
	}
	return s.recall(f, &filtered{f, sync.OnceValue(func() timetable { return s.derive(edit) })}).derive(), nil
}

// recall returns the view of a filter or else fresh, which may be nil, and remembers it as the latest.
func (s *snapshot) recall(f filter, fresh *filtered) *filtered {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if i := slices.IndexFunc(s.recent, func(known *filtered) bool { return known.filter == f }); i >= 0 {
		fresh = s.recent[i]
		s.recent = slices.Delete(s.recent, i, i+1)
	}
	if fresh != nil {
		s.recent = slices.Insert(s.recent[:min(len(s.recent), keptViews-1)], 0, fresh)
	}
	return fresh
}

// changed returns the live form of a run, or nil if it keeps to the artifact.
func (t *timetable) changed(run index.RunID) *live.Run {
	if t.view == nil {
		return nil
	}
	if i, ok := t.view.Edited(run); ok {
		return t.snapshot.runs[i]
	}
	return nil
}
