package streets

import (
	"iter"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// View yields lines that draw the streets and islands from a south-west to a north-east corner, and some near them.
// A box of the index that measures less than detail, in metres, stands for all that it holds and is drawn as its
// diagonal. So the work follows the size of the picture, not that of the network. Each line is valid until the next.
func (g *Graph) View(southWest, northEast geo.Point, detail float64) iter.Seq[[]geo.Point] {
	return func(yield func([]geo.Point) bool) {
		g.view(southWest, northEast, detail, func(_ model.EdgeID, line []geo.Point) bool { return yield(line) })
	}
}

// noEdge stands for the edges of a box that is drawn as its diagonal.
const noEdge model.EdgeID = -1

func (g *Graph) view(southWest, northEast geo.Point, detail float64, yield func(model.EdgeID, []geo.Point) bool) {
	v := view{g: g, levels: g.levels(), window: box{southWest, northEast}, detail: detail, yield: yield}
	v.plane = geo.Around(geo.Point{Lat: southWest.Lat/2 + northEast.Lat/2})
	if g.HasGeometry() && v.levels.count > 0 {
		v.visit(v.levels.count-1, 0)
	}
}

// view is a descent of the index through the boxes that meet a window. Its methods report whether to go on.
type view struct {
	g      *Graph
	levels levels
	window box
	plane  geo.Plane
	detail float64
	line   []geo.Point
	yield  func(model.EdgeID, []geo.Point) bool
}

func (b box) meets(c box) bool {
	return b.low.Lat <= c.high.Lat && c.low.Lat <= b.high.Lat && b.low.Lon <= c.high.Lon && c.low.Lon <= b.high.Lon
}

// visit draws box i of a level.
func (v *view) visit(level, i int) bool {
	b := v.g.box(v.levels.starts[level] + i)
	switch {
	case !b.meets(v.window):
		return true
	case v.small(b):
		v.line = append(v.line[:0], b.low, b.high)
		return v.yield(noEdge, v.line)
	case level == 0:
		return v.scan(i)
	}
	children := v.levels.starts[level] - v.levels.starts[level-1]
	for child := i * fanOut; child < min((i+1)*fanOut, children); child++ {
		if !v.visit(level-1, child) {
			return false
		}
	}
	return true
}

// small measures a box by halves, since the plane would take the short way round one that spans the Earth.
func (v *view) small(b box) bool {
	west, south := v.plane.XY(geo.Point{Lat: b.low.Lat / 2, Lon: b.low.Lon / 2})
	east, north := v.plane.XY(geo.Point{Lat: b.high.Lat / 2, Lon: b.high.Lon / 2})
	return 2*math.Hypot(east-west, north-south) < v.detail
}

// scan draws the edges of one block.
func (v *view) scan(block int) bool {
	first := model.EdgeID(block * fanOut)
	rest := v.g.blockFrom(first)
	for e := first; int(e) < min((block+1)*fanOut, v.g.indexed()); e++ {
		var deltas []byte
		deltas, rest = rest.cut()
		if v.g.marksOf(e)&acrossSquare != 0 { // the outline shows the square better than a web of lines
			continue
		}
		v.trace(v.g.segments(e, deltas))
		if len(v.line) > 1 && !v.yield(e, v.line) {
			return false
		}
	}
	return true
}

// trace sets the line to the known points of an edge.
func (v *view) trace(shape segments) {
	v.line = v.line[:0]
	for more := true; more; more = shape.next() {
		if shape.b != geo.Nowhere {
			v.line = append(v.line, shape.b)
		}
	}
}
