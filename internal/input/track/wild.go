package track

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

const (
	// leap is how far a wild point lies at least from its neighbours, and from every stop, in metres.
	leap = 1000
	// detour is how many times further it lies from its neighbours than they do from each other.
	detour = 5
	// maxWildRun is how many points in a row can be wild together.
	maxWildRun = 8
	// farEnd is how far from every stop a wild first or last point lies at least, in metres. It has only one neighbour
	// to be judged by, and a shape may well run on past its stops.
	farEnd = 50_000
)

// Wild returns the indexes of the points that lie far off the line of their neighbours and of some stops, in order.
func Wild(points, stops []geo.Point) (wild []int) {
	if len(points) < 3 {
		return nil
	}
	first, last := 0, len(points)-1
	if isWildEnd(points[first], points[first+1], points[first+2], stops) {
		wild = append(wild, first)
		first++
	}
	endsWild := isWildEnd(points[last], points[last-1], points[last-2], stops)
	if endsWild {
		last--
	}
	for i := first; i < last; i++ {
		for range wildRun(points[i:last+1], stops) {
			i++
			wild = append(wild, i)
		}
	}
	if endsWild {
		wild = append(wild, last+1)
	}
	return wild
}

// wildRun returns how many points after the first are wild: the line leaps away from all stops, and comes back.
func wildRun(points, stops []geo.Point) int {
	nearest := math.Inf(1) // of the points so far, to the first
	for n := 1; n <= maxWildRun && n+1 < len(points); n++ {
		if nearest = min(nearest, geo.Distance(points[0], points[n])); nearest < leap || toNearest(points[n], stops) < leap {
			break
		}
		if back := min(nearest, geo.Distance(points[n], points[n+1])); back > leap && back > detour*geo.Distance(points[0], points[n+1]) {
			return n
		}
	}
	return 0
}

func isWildEnd(end, next, third geo.Point, stops []geo.Point) bool {
	away := min(geo.Distance(end, next), toNearest(end, stops))
	return away > farEnd && away > detour*max(geo.Distance(next, third), toNearest(next, stops))
}

func toNearest(p geo.Point, stops []geo.Point) float64 {
	metres := math.Inf(1)
	for _, stop := range stops {
		if stop != geo.Nowhere {
			metres = min(metres, geo.Distance(p, stop))
		}
	}
	return metres
}
