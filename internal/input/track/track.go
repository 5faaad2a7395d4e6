// Package track finds where a trip's stops lie on its shape, and cuts the shape into hops from stop to stop.
// It goes by geometry alone, because feeds often leave shape_dist_traveled out or give it in two units.
package track

import (
	"cmp"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/simplify"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// reach is how far a stop may be from the shape, in metres. A large station's is some way from its tracks.
	reach = 250
	// tolerance is how far a hop may stray from the shape, in metres.
	tolerance = 1
	// maxPasses is how many of the times that a shape passes a stop are considered, the nearest first.
	maxPasses = 8
	// lookBack bounds the passes among which the one before is sought, so that a trip's time is linear in its stops.
	lookBack = 32 * maxPasses
)

// Shape is the line that vehicles follow, on a flat map.
type Shape struct {
	plane geo.Plane
	line  orb.LineString
}

// NewShape returns the shape through some points, of which there must be at least one.
func NewShape(points []geo.Point) Shape {
	s := Shape{plane: geo.Around(points[len(points)/2]), line: make(orb.LineString, len(points))}
	for i, p := range points {
		s.line[i][0], s.line[i][1] = s.plane.XY(p)
	}
	s.line = slices.Compact(s.line)
	return s
}

// pass is a point of the shape that is nearer to a stop than those just before and after it.
type pass struct {
	call     int
	along    float64 // the number of its segment, plus the share of it that lies behind
	point    orb.Point
	distance float64

	merit    float64 // of the best chain of passes that ends with it
	previous int     // in that chain, or -1
}

// Cut returns the points of each hop, from where the shape passes one stop to where it passes the next.
// A hop has none if either stop is off the shape, or out of order on it.
func (s Shape) Cut(stops []geo.Point) (hops model.Lists[geo.Point]) {
	var passes []pass
	for call, stop := range stops {
		if stop != geo.Nowhere {
			passes = s.appendPasses(passes, call, stop)
		}
	}
	at := chain(passes, len(stops))
	for call := range stops[1:] {
		if from, to := at[call], at[call+1]; from != nil && to != nil {
			for _, p := range s.between(from, to) {
				hops.Items = append(hops.Items, s.plane.Point(p[0], p[1]))
			}
		}
		hops.Add()
	}
	return hops
}

func (s Shape) appendPasses(passes []pass, call int, stop geo.Point) []pass {
	x, y := s.plane.XY(stop)
	first, last, nearing := len(passes), pass{distance: math.Inf(1)}, true
	for i := range s.line { // one more than the segments, to end the last pass
		p := pass{distance: math.Inf(1)}
		if i+1 < len(s.line) {
			p = nearest(s.line[i], s.line[i+1], x, y)
		}
		p.call, p.along = call, p.along+float64(i)
		// A segment's nearest point is a pass unless it is a corner beyond which the shape comes nearer still.
		if last.distance < reach && nearing && (last.along < float64(i) || p.along == float64(i) || p.distance >= reach) {
			passes = append(passes, last)
		}
		last, nearing = p, i == 0 || p.along > float64(i)
	}
	slices.SortStableFunc(passes[first:], func(a, b pass) int { return cmp.Compare(a.distance, b.distance) })
	return passes[:min(len(passes), first+maxPasses)]
}

// nearest returns the point of a segment that is nearest to x, y. It spares the work if that is out of reach.
func nearest(a, b orb.Point, x, y float64) pass {
	if math.Abs(a[0]+b[0]-2*x) > math.Abs(a[0]-b[0])+2*reach || math.Abs(a[1]+b[1]-2*y) > math.Abs(a[1]-b[1])+2*reach {
		return pass{distance: math.Inf(1)}
	}
	dx, dy := b[0]-a[0], b[1]-a[1]
	share := min(max(((x-a[0])*dx+(y-a[1])*dy)/(dx*dx+dy*dy), 0), 1)
	p := orb.Point{a[0] + share*dx, a[1] + share*dy}
	return pass{along: share, point: p, distance: math.Hypot(p[0]-x, p[1]-y)}
}

// chain picks a pass for as many calls as it can, in order along the shape and as near as they can be.
// Taking each stop's nearest would go wrong on a loop, and on a street that is driven both ways.
func chain(passes []pass, calls int) []*pass {
	last := -1
	for i := range passes {
		p := &passes[i]
		p.previous = -1
		for k := max(i-lookBack, 0); passes[k].call < p.call; k++ {
			if passes[k].along <= p.along && passes[k].merit > p.merit {
				p.merit, p.previous = passes[k].merit, k
			}
		}
		if p.merit += reach - p.distance; last < 0 || p.merit > passes[last].merit {
			last = i
		}
	}
	at := make([]*pass, calls)
	for i := last; i >= 0; i = passes[i].previous {
		at[passes[i].call] = &passes[i]
	}
	return at
}

func (s Shape) between(from, to *pass) orb.LineString {
	line := slices.Concat(orb.LineString{from.point}, s.line[int(from.along)+1:int(to.along)+1], orb.LineString{to.point})
	return simplify.DouglasPeucker(tolerance).LineString(line)
}
