package snap

import (
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// visibility is the visibility graph of a square. A shortest walk inside a polygon is straight except where
// it bends round a corner, so it follows the lines between corners that see each other.
type visibility struct {
	nodes   []model.NodeID // ascending; a vertex of the graph is an index into them
	corners []corner
	shape   geo.Polygon // of the corners' doubled points
}

// corner is a node of the outline, or an entry inside it.
type corner struct {
	x, y float64 // in metres
	// doubled is twice the offset from the first corner, so that the middle between two corners is exact.
	doubled geo.Point
	beside  []geo.Point // the doubled points before and after it on the outline
	entry   bool
}

func newVisibility(points []geo.Point, sides []nodePair, entries []model.NodeID) *visibility {
	g := &visibility{nodes: nodesOf(sides, entries...)}
	origin := points[g.nodes[0]]
	doubled := func(n model.NodeID) geo.Point {
		return geo.Point{Lat: 2 * (points[n].Lat - origin.Lat), Lon: 2 * (points[n].Lon - origin.Lon)}
	}
	g.shape = polygonOf(sides, doubled)
	plane := geo.Around(origin)
	for _, n := range g.nodes {
		x, y := plane.XY(points[n])
		g.corners = append(g.corners, corner{x: x, y: y, doubled: doubled(n)})
	}
	for _, n := range entries {
		g.corners[g.vertex(n)].entry = true
	}
	for _, side := range sides {
		for i, n := range side {
			c := &g.corners[g.vertex(n)]
			c.beside = append(c.beside, doubled(side[1-i]))
		}
	}
	return g
}

// nodesOf returns the ends of some sides and some more nodes, in order and each once.
func nodesOf(sides []nodePair, more ...model.NodeID) []model.NodeID {
	nodes := slices.Clone(more)
	for _, side := range sides {
		nodes = append(nodes, side[:]...)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

func polygonOf(sides []nodePair, at func(model.NodeID) geo.Point) geo.Polygon {
	segments := make([]geo.Segment, len(sides))
	for i, side := range sides {
		segments[i] = geo.Segment{A: at(side[0]), B: at(side[1])}
	}
	return geo.PolygonOf(segments)
}

func (g *visibility) vertex(n model.NodeID) model.VertexID {
	v, _ := slices.BinarySearch(g.nodes, n)
	return model.VertexID(v)
}

// line has a length of at least 1, so that a walk can be traced back by its lengths.
func (g *visibility) line(a, b model.VertexID) line {
	metres := math.Hypot(g.corners[a].x-g.corners[b].x, g.corners[a].y-g.corners[b].y)
	return line{min(a, b), max(a, b), max(length(math.Round(100*metres)), 1)}
}

// visibleLines returns the lines inside the square that a shortest walk might take.
func (g *visibility) visibleLines(ctx context.Context) (lines []line, err error) {
	for i, a := range g.corners {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j, b := range g.corners[:i] {
			s := geo.Segment{A: a.doubled, B: b.doubled}
			middle := geo.Point{Lat: s.A.Lat/2 + s.B.Lat/2, Lon: s.A.Lon/2 + s.B.Lon/2}
			if a.admits(s) && b.admits(s) && g.shape.Contains(middle) && !g.shape.Obstructs(s) {
				lines = append(lines, g.line(model.VertexID(i), model.VertexID(j)))
			}
		}
	}
	return lines, nil
}

// admits reports whether a shortest walk may come to the corner along s: to end there, or to graze the outline.
func (c *corner) admits(s geo.Segment) bool {
	return c.entry || len(c.beside) != 2 || s.Side(c.beside[0])*s.Side(c.beside[1]) >= 0
}
