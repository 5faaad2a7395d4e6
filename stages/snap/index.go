package snap

import (
	"math"

	"github.com/tidwall/rtree"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// anchorIndex finds the anchors that may be within reach of a node or a segment. There are a hundred
// times fewer anchors than nodes, so they go into the tree and the streets stream past it.
type anchorIndex struct {
	tree rtree.RTreeG[model.VertexID]
}

// index holds the anchors that have a position and are wanted, which it asks in order.
func (b *builder) index(reach float64, wanted func(model.VertexID, *anchor) bool) *anchorIndex {
	x := new(anchorIndex)
	for _, v := range b.anchorsWith(func(v model.VertexID, a *anchor) bool { return a.point != geo.Nowhere && wanted(v, a) }) {
		x.insert(v, b.anchors[v].point, reach)
	}
	return x
}

// insert adds the box that holds everything within reach of an anchor, with a metre to spare for rounding.
func (x *anchorIndex) insert(v model.VertexID, p geo.Point, reach float64) {
	marginDegrees := (reach + 1) / geo.EarthRadius * 180 / math.Pi
	lat, lon := p.Degrees()
	width := 360.0 // beside a pole, every longitude is near
	if poleward := math.Abs(lat) + marginDegrees; poleward < 90 {
		width = marginDegrees / math.Cos(poleward*math.Pi/180)
	}
	splitAtAntimeridian(lon-width, lon+width, func(west, east float64) {
		x.tree.Insert([2]float64{west, lat - marginDegrees}, [2]float64{east, lat + marginDegrees}, v)
	})
}

// near visits the anchors whose box meets that of the segment from p to q.
func (x *anchorIndex) near(p, q geo.Point, visit func(model.VertexID)) {
	lat, lon := p.Degrees()
	lat2, lon2 := q.Degrees()
	if math.Abs(lon2-lon) > 180 {
		lon2 += math.Copysign(360, lon)
	}
	splitAtAntimeridian(min(lon, lon2), max(lon, lon2), func(west, east float64) {
		x.tree.Search([2]float64{west, min(lat, lat2)}, [2]float64{east, max(lat, lat2)}, func(_, _ [2]float64, v model.VertexID) bool {
			visit(v)
			return true
		})
	})
}

// splitAtAntimeridian visits the one or two disjoint ranges within ±180° that a range of longitudes covers.
func splitAtAntimeridian(west, east float64, visit func(west, east float64)) {
	switch {
	case east-west >= 360:
		visit(-180, 180)
	case west < -180:
		visit(west+360, 180)
		visit(-180, east)
	case east > 180:
		visit(west, 180)
		visit(-180, east-360)
	default:
		visit(west, east)
	}
}
