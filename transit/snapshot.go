package transit

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// snapshot is the timetable under one set of live updates, which never changes. A search reads one from start to end.
type snapshot struct {
	*index.Network
	batches map[string]*live.Batch // by feed
	runs    []*live.Run            // of all batches
	edit    view.Edit              // the same runs, with their own trips numbered on from the artifact's
	own     []*live.Trip
	whole   timetable // without a filter
	// In this period some run is faster than the landmarks allow.
	tooFast view.Period

	views cache[viewKey, timetable] // of filters
}

type viewKey struct {
	filter filter
	during view.Period
}

// timetable is what one search rides on: the mapped arrays, or a view of them.
type timetable struct {
	*index.Timetable
	view     *view.View // nil for the mapped arrays, which alone have connections
	snapshot *snapshot
}

func (t timetable) size() int { return t.view.Size() }

func newSnapshot(n *index.Network, batches map[string]*live.Batch) *snapshot {
	s := &snapshot{Network: n, batches: batches}
	s.tooFast.First, s.tooFast.Last = model.Never, -model.Never
	for _, run := range live.Combine(n, batches) {
		s.add(run)
	}
	s.whole = timetable{Timetable: &n.Timetable, snapshot: s}
	if len(s.runs) > 0 {
		s.whole = s.derive(s.edit)
	}
	return s
}

func (s *snapshot) add(run *live.Run) {
	edited := run.Run
	if !s.Landmarks.Allow(run.Calls, run.Arrivals, run.Departures) {
		s.tooFast.First, s.tooFast.Last = min(s.tooFast.First, run.Departures[0]), max(s.tooFast.Last, run.Arrivals[len(run.Calls)-1])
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

// timetableDuring returns what a search with some options rides on between two times. A filter's view holds just the
// runs of those days, so that its cost does not grow with the artifact's dates.
func (n *Network) timetableDuring(o *Options, first, last model.Seconds) (timetable, error) {
	s := n.latest.Load()
	if o.IgnoreLive {
		s = n.scheduled
	}
	key := viewKey{s.filterOf(o), wholeDays(first, last)}
	if key.filter == (filter{}) {
		return s.whole, nil
	}
	return n.viewOf(s, key)
}

func (n *Network) viewOf(s *snapshot, key viewKey) (timetable, error) {
	return s.views.get(key, func() (timetable, error) {
		edit, err := n.editFor(key.filter, s)
		if err != nil {
			return timetable{}, err
		}
		edit.During = &key.during
		return s.derive(edit), nil
	})
}

// wholeDays widens a period to multiples of 24 hours, so that many searches share its view.
func wholeDays(first, last model.Seconds) view.Period {
	start := func(t model.Seconds) model.Seconds { return t - (t%model.Day+model.Day)%model.Day }
	return view.Period{First: start(max(first, -model.Never)), Last: start(min(last, model.Never)) + model.Day}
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
