package experiment

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/transit"
)

const (
	// doorDegrees is how far from a stop a door may be, in latitude and in longitude: up to some 300 m in all.
	doorDegrees = 0.002
	// triesPerDoor ends the drawing where hardly any stop is near a street.
	triesPerDoor = 100
)

// doors draws queries between points near stops. It passes over the points that are too far from a street.
func (d *drawer) doors(ctx context.Context, n *transit.Network, count int) (queries []transit.Query, err error) {
	stops := slices.DeleteFunc(slices.Clone(d.Places), func(p transit.Place) bool { return !p.HasPosition })
	if len(stops) == 0 || !n.Info().HasStreets {
		return nil, nil
	}
	near := func(degrees float64) float64 { return rounded(degrees + doorDegrees*(2*d.random.Float64()-1)) }
	var doors []transit.Place
	for tries := 0; len(doors) < 2*count && tries < 2*count*triesPerDoor && ctx.Err() == nil; tries++ {
		at := stops[d.random.IntN(len(stops))].Position
		door := transit.Point(near(at.Lat), near(at.Lon))
		if _, err := n.Search(ctx, transit.Query{From: door, To: door, Algorithm: transit.Walk}); err == nil {
			doors = append(doors, door)
		}
	}
	for i := range len(doors) / 2 {
		queries = append(queries, transit.Query{From: doors[2*i], To: doors[2*i+1], At: d.time()})
	}
	return queries, ctx.Err()
}
