package request

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// islandStops is how many of the stops nearest to a point are tried in its place. Each costs a search.
const islandStops = 16

// whichIsland blames an end of a query that is a point from which no walk leads to any stop.
// The query has no journey, although its rules of travel are lifted.
func (n *Network) whichIsland(ctx context.Context, q transit.Query) (string, error) {
	for i, end := range []*transit.Place{&q.From, &q.To} {
		stranded, err := n.isStranded(ctx, *end, q.Options)
		if err != nil {
			return "", err
		}
		if stranded {
			instead, err := n.placeInstead(ctx, &q, end)
			return "the " + []string{"origin", "destination"}[i] + " is on an island of streets that leads nowhere" + instead, err
		}
	}
	return "", nil
}

func (n *Network) isStranded(ctx context.Context, place transit.Place, options *transit.Options) (bool, error) {
	if place.ID != "" {
		return false, nil
	}
	stops, err := n.AllStops()
	if err != nil {
		return false, err
	}
	arrivals, err := stops.Targets.Arrivals(ctx, transit.Query{From: place, At: n.Info.Start, Algorithm: transit.Walk, Options: options})
	return !slices.ContainsFunc(arrivals, func(t time.Time) bool { return !t.IsZero() }), err
}

// placeInstead puts the nearest stops at one end of a query in turn, and names the first that has a journey.
// If none has, as when the other end is stranded too, it names the nearest.
func (n *Network) placeInstead(ctx context.Context, q *transit.Query, end *transit.Place) (string, error) {
	point := end.Position
	near, err := n.Nearest(point, islandStops)
	if err != nil || len(near) == 0 {
		return "", err
	}
	name := func(what string, stop transit.Place) string {
		return fmt.Sprintf("; the nearest %s is %q (id %q), %.0f m away", what, stop.Name, stop.ID, point.Distance(stop.Position))
	}
	for _, stop := range near {
		*end = stop
		journeys, err := n.Search(ctx, *q)
		if err != nil {
			return "", err
		}
		if len(journeys) > 0 {
			return name("place with a journey", stop), nil
		}
	}
	return name("stop", near[0]), nil
}
