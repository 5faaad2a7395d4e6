package reference

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// HLprRaptor returns the Pareto set over departure and arrival of the journeys that leave within some time, and are
// faster than walking all the way. It is "HLprRaptor: profile queries with HLRaptor" in the paper's section 3.
func (n *Network) HLprRaptor(ctx context.Context, r *search.Request, within model.Seconds, journeys *search.Journeys) error {
	last, end := r.At+within, r.At+min(r.Limit, within+r.Direct)
	for time := r.At; time <= last; {
		// HLRaptor gives the best arrival τa.
		arrivals, err := hlRaptor(ctx, n.forward(), forwardFrom(r, time), end)
		if err != nil || len(arrivals) == 0 {
			return err
		}
		arrival := arrivals[len(arrivals)-1].time

		// On the reversed data it gives the last departure τd for that arrival.
		back := query{time: -arrival, source: r.Egress, target: r.Access, slackOff: r.Slack, changeOn: noChange, changeOff: r.ChangeAt}
		departures, err := hlRaptor(ctx, n.reversed(), back, -time+1)
		if err != nil || len(departures) == 0 {
			return cmp.Or(err, search.ErrInconsistent)
		}
		best := departures[len(departures)-1]
		departure := -best.time
		if departure <= last && arrival-departure < r.Direct {
			journeys.Add(n.unreverse(best.leg)...)
		}
		time = departure + 1 // ε is a second
	}
	return nil
}

// unreverse returns the rides of a journey on the reversed data, as they are travelled.
func (n *Network) unreverse(last *leg) []search.Ride {
	t := n.reversed()
	rides := t.rides(last)
	slices.Reverse(rides)
	for i, ride := range rides {
		stops, trips := int32(len(t.routes[ride.Route].stops)), int32(len(t.routes[ride.Route].trips))
		rides[i].Run, rides[i].Board, rides[i].Alight = trips-1-ride.Run, stops-1-ride.Alight, stops-1-ride.Board
	}
	return rides
}
