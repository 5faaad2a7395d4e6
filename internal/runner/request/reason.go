package request

import (
	"context"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// whyNone gives the likely reason why a query has no journey.
func (n *Network) whyNone(ctx context.Context, q transit.Query) (string, error) {
	if reason, err := n.whichFilter(ctx, q); reason != "" || err != nil {
		return reason, err
	}
	reason, err := n.whichRule(ctx, q)
	if filters := filtersIn(q.Options); len(filters) > 0 {
		reason += "; the search is also under " + listed(filters)
	}
	return reason, err
}

// whichRule lifts one rule of travel at a time, until there is a journey.
func (n *Network) whichRule(ctx context.Context, q transit.Query) (string, error) {
	asked, options := q, *q.Options
	options.Paths, options.MaxRides, options.MaxWalk, options.MaxFirstLeg, options.MaxLastLeg = false, 0, 0, 0, 0
	if q.Options = &options; q.Algorithm != transit.Walk {
		q.Algorithm = transit.CSA
	}
	for _, trial := range []struct {
		lift    func()
		explain func(transit.Query, transit.Journey) string
	}{
		{func() {}, notInProfile},
		{func() { options.Walking = transit.Unrestricted }, needsStreets},
		{func() { options.MaxDuration = transit.MaxDuration }, tooLong},
	} {
		trial.lift()
		journeys, err := n.Search(ctx, q)
		if err != nil {
			return "", err
		}
		if len(journeys) > 0 {
			return trial.explain(asked, journeys[0]), nil
		}
	}
	if reason, err := n.whichIsland(ctx, q); reason != "" || err != nil {
		return reason, err
	}
	switch {
	case q.Algorithm == transit.Walk:
		return "no street or transfer leads from the origin to the destination", nil
	case q.ArriveBy:
		return fmt.Sprintf("nothing that leaves after the artifact's start, %s, arrives in time", render.Moment(n.Info.Start)), nil
	default:
		return "no street leads from the origin to the destination, and nothing in the artifact runs between them from that time on", nil
	}
}

func notInProfile(q transit.Query, fastest transit.Journey) string {
	switch {
	case len(fastest.Legs) == 0:
		return "the origin is the destination"
	case fastest.Departure.After(q.At.Add(q.Range)):
		return "the next best journey leaves after the range, at " + render.Moment(fastest.Departure)
	case fastest.Rides == 0:
		return "no ride that leaves within the range is faster than walking, which takes " + render.Span(fastest.Walk)
	default:
		return "walking, or leaving after the range, is as good as any ride that leaves within it"
	}
}

func needsStreets(transit.Query, transit.Journey) string {
	return "walking is restricted to transfers, and the places are joined only with unrestricted walking"
}

func tooLong(q transit.Query, fastest transit.Journey) string {
	needed := max(fastest.Arrival.Sub(q.At), q.At.Sub(fastest.Departure))
	return fmt.Sprintf("the best journey needs %s from the time asked for, and the maximum duration is %s",
		render.Span(needed), render.Span(q.Options.MaxDuration))
}
