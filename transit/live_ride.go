package transit

import "github.com/hubwalk/hubwalk/internal/routing/live"

// prediction returns what live updates say of a changed run's departure from one position, and its arrival at another.
func (s *searcher) prediction(run *live.Run, leaves, arrives int) *Prediction {
	scheduled := run.ScheduledDepartures[leaves]
	return &Prediction{
		ScheduledDeparture: s.clock(scheduled), ScheduledArrival: s.clock(run.ScheduledArrivals[arrives]),
		Delay: duration(run.Departures[leaves] - scheduled), Added: run.Own != nil,
		DepartureUnknown: !run.KnowsDeparture(leaves), ArrivalUnknown: !run.KnowsArrival(arrives),
	}
}
