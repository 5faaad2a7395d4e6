package oracle

import (
	"fmt"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// pointReach is how far a point may be from a street, in metres.
const pointReach = 500

// end is where a walk starts or ends: any of some stops, or a point.
type end struct {
	arcs   []model.Arc // the vertices that it joins, and how far they are
	point  bool
	anchor streets.Anchor
	place  transit.Place // as a query names it; none for a vertex
}

func (o *Oracle) atStop(stop model.StopID) end {
	return end{arcs: []model.Arc{{To: model.VertexID(stop)}}, place: transit.Place{ID: o.Timetable.Places.Stops[stop].ID}}
}

// Locates reports whether a point is near enough to a street.
func (o *Oracle) Locates(p geo.Point) bool {
	_, _, ok := o.streets.Locate(p, pointReach)
	return ok
}

// end panics if the network has no such place, which is a fault of the test.
func (o *Oracle) end(place transit.Place) (e end) {
	e.place = place
	if place.ID == "" {
		if e.anchor, _, e.point = o.streets.Locate(pointOf(place.Position), pointReach); e.point {
			e.arcs = e.anchor.AppendEnds(nil)
		}
	}
	places := &o.Timetable.Places
	for s, stop := range places.Stops {
		if stop.ID == place.ID || stop.Station != model.NoStation && places.Stations[stop.Station].ID == place.ID {
			e.arcs = append(e.arcs, model.Arc{To: model.VertexID(s)})
		}
	}
	if len(e.arcs) == 0 {
		panic(fmt.Sprintf("the network has no place %+v", place))
	}
	return e
}

func pointOf(p transit.Position) geo.Point { return geo.FromDegrees(p.Lat, p.Lon) }

// walk returns the time of the shortest walk that the options allow, or model.Never.
func (o *Oracle) walk(from, to end, options *transit.Options) model.Seconds {
	walks := o.walking
	if options.Walking == transit.Restricted && !from.point && !to.point {
		walks = o.transfers
	}
	return o.paced(from, to, walks.between(from, to), options)
}

func (g *graph) between(from, to end) model.Seconds {
	best := model.Never
	if from.anchor != (streets.Anchor{}) && to.anchor != (streets.Anchor{}) {
		best = streets.Direct(from.anchor, to.anchor)
	}
	approaches := to.arcs
	if to.point {
		approaches = to.anchor.AppendApproaches(nil)
	}
	for _, a := range from.arcs {
		for _, b := range approaches {
			best = min(best, a.Time+g.time(a.To, b.To)+b.Time)
		}
	}
	return best
}
