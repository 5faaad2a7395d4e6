package request

import (
	"context"
	"fmt"

	"github.com/hubwalk/hubwalk/transit"
)

// islandStops is how many of the stops nearest to a point are tried in its place. Each may cost a search.
const islandStops = 16

// whichIsland blames an end of a query that is a point, if the streets do not join it to the stops around it.
// The query has no journey, although its rules of travel are lifted.
func (n *Network) whichIsland(ctx context.Context, q transit.Query) (string, error) {
	for _, end := range []struct {
		name  string
		place *transit.Place
	}{{"origin", &q.From}, {"destination", &q.To}} {
		point := *end.place
		if point.ID != "" {
			continue
		}
		cutOff, all, err := n.cutOff(ctx, point, *q.Options)
		if err != nil {
			return "", err
		}
		problem := "no street leads from the " + end.name + " to a stop with a journey"
		if all {
			problem = "the " + end.name + " is on an island of streets that leads nowhere"
		}
		for _, stop := range cutOff {
			*end.place = stop
			journeys, err := n.Search(ctx, q)
			if err != nil {
				return "", err
			}
			if len(journeys) > 0 {
				return problem + "; the nearest place with a journey is " + describeFrom(point, stop), nil
			}
		}
		if all {
			return problem + "; the nearest stop is " + describeFrom(point, cutOff[0]), nil
		}
		*end.place = point
	}
	return "", nil
}

// cutOff returns those of the stops nearest to a point that no walk leads to, and whether that is all of them.
func (n *Network) cutOff(ctx context.Context, point transit.Place, options transit.Options) (stops []transit.Place, all bool, err error) {
	near, err := n.Nearest(point.Position, islandStops)
	if err != nil || len(near) == 0 {
		return nil, false, err
	}
	targets, err := n.Targets(near)
	if err != nil {
		return nil, false, err
	}
	arrivals, err := targets.Arrivals(ctx, transit.Query{From: point, At: n.Info.Start, Algorithm: transit.Walk, Options: &options})
	for i, arrival := range arrivals {
		if arrival.IsZero() {
			stops = append(stops, near[i])
		}
	}
	return stops, len(stops) == len(near), err
}

func describeFrom(point, stop transit.Place) string {
	return fmt.Sprintf("%q (id %q), %.0f m away", stop.Name, stop.ID, point.Position.Distance(stop.Position))
}
