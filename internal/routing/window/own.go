package window

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// This is the speed-up own-times. Where the last legs are the walks that one could take between rides, the search has
// taken them already: its times at stops are final, and those at hubs are one hop from the points.

// hasOwnTimes reports whether that is so. Going backward, the search's times include a change.
func (s *Search) hasOwnTimes(m *Means) bool {
	return !s.q.Backward && !s.q.EndsApart && (!m.Restricted || len(m.Targets.anchors) == 0) && s.q.Switches.Use(tuning.OwnTimes)
}

func (s *Search) byOwnTimes(ctx context.Context, m *Means) error {
	t := m.Targets
	s.known = scratch.Fill(s.known, len(t.stops), model.Never)
	err := s.ride(ctx, func(departure int) {
		s.noteStops(departure, t.stops)
		if len(t.anchors) > 0 {
			s.noteHubs(departure)
		}
	})
	if err != nil || len(t.anchors) == 0 {
		return err
	}
	s.allTheWayToPoints(m)
	return s.fromHubs(m.Labels.Pace, &t.points)
}

func (s *Search) noteStops(departure int, stops []targetStop) {
	times, bound := s.rides.Times(), delay(departure)+s.q.Limit
	for i, at := range stops {
		if time := times[at.stop]; time < min(s.known[i], bound) {
			s.known[i] = time
			s.targets.lower(int32(at.target), departure, time)
		}
	}
}

// noteHubs is table.lower for times that only fall. Since it does not read the rows, it does not wait for them.
func (s *Search) noteHubs(departure int) {
	t, delay := &s.hubs, delay(departure)
	for _, hub := range s.rides.Hubs() {
		i := t.reach(int32(hub.ID))
		t.times[i*t.width+departure], t.least[i] = hub.Time, min(t.least[i], hub.Time-delay)
	}
}
