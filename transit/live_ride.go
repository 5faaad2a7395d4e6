package transit

import (
	"github.com/hubwalk/hubwalk/internal/routing/live"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// prediction returns what live updates say of a ride on a changed run.
func (s *searcher) prediction(run *live.Run, ride search.Ride) *Prediction {
	board, alight := int(ride.Board), int(ride.Alight)
	scheduled := run.ScheduledDepartures[board]
	return &Prediction{
		ScheduledDeparture: s.clock(scheduled), ScheduledArrival: s.clock(run.ScheduledArrivals[alight]),
		Delay: duration(run.Departures[board] - scheduled), Added: run.Own != nil,
		DepartureUnknown: !run.KnowsDeparture(board), ArrivalUnknown: !run.KnowsArrival(alight),
	}
}
