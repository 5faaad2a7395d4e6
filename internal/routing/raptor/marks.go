package raptor

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// A marked stop is one at which the next round may board earlier than those before it.
// Going backward, the slack and the change time are paid on getting off, and not here.

// markFirst marks the stops that the first walks reach.
func (s *Search) markFirst() {
	start, _ := s.q.Ends()
	s.markAll(start, 0)
}

// markImproved marks the stops whose time has fallen in this round.
func (s *Search) markImproved() {
	if s.q.Backward {
		s.markAll(s.best, 0)
	} else {
		s.markAll(s.ownChanges.shift(s.q, s.best), s.q.Change)
	}
}

func (s *Search) markAll(times []model.Seconds, change model.Seconds) {
	s.queue.count += lanes.Lower(s.queue.marked, s.ready, times, s.toGo, change+s.q.SlackOn(), s.horizon)
}

func (s *Search) mark(stop model.StopID, time model.Seconds) {
	if time += s.q.SlackOn(); time+s.toGo[stop].Seconds() < s.horizon {
		s.ready[stop] = min(s.ready[stop], time)
		s.queue.mark(stop)
	}
}

// ownChanges lists the stops that have a change time of their own. Most networks have none.
type ownChanges struct {
	listed  bool
	stops   []model.StopID
	shifted []model.Seconds
}

// shift returns times that become those of boarding when the query's change time is added to all.
func (o *ownChanges) shift(q *search.Query, times []model.Seconds) []model.Seconds {
	if !o.listed {
		for stop, change := range q.Timetable.Change {
			if change != model.DefaultChange {
				o.stops = append(o.stops, model.StopID(stop))
			}
		}
	}
	if o.listed = true; len(o.stops) == 0 {
		return times
	}
	o.shifted = append(o.shifted[:0], times...)
	for _, stop := range o.stops {
		o.shifted[stop] += q.ChangeAt(stop) - q.Change
	}
	return o.shifted
}
