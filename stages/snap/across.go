package snap

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A line is left out if others join its ends within stretch times its length, plus slack. That spares most of the
// lines between the many nodes that a square shares with its neighbours. The slack is what rounding to seconds may cost anyway.
const (
	stretch        = 1.01
	slack   length = 50
)

// length is in centimetres. It has the type of a time, so that graph.Search can add it up.
type length = model.Seconds

// line joins two corners.
type line struct {
	from, to model.VertexID
	length   length
}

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

// linesAcross returns the lines that, with the sides of a square, give the shortest walks inside it between its entries,
// to within stretch and slack.
func linesAcross(ctx context.Context, points []geo.Point, sides []nodePair, entries []model.NodeID) ([]nodePair, error) {
	if len(entries) < 2 {
		return nil, nil
	}
	g := newVisibility(points, sides, entries)
	var outline []line
	for _, side := range sides {
		outline = append(outline, g.line(g.vertex(side[0]), g.vertex(side[1])))
	}
	visible, err := g.visibleLines(ctx)
	if err != nil {
		return nil, err
	}
	shortest, err := g.onShortestWalks(ctx, visible)
	if err != nil {
		return nil, err
	}
	var pairs []nodePair
	for _, l := range g.spanner(outline, shortest) {
		pairs = append(pairs, nodePair{g.nodes[l.from], g.nodes[l.to]})
	}
	return pairs, nil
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

func (g *visibility) graphOf(lines []line) *graph.Graph {
	all := model.Group(len(g.corners), func(add func(int, model.Arc)) {
		for _, l := range lines {
			add(int(l.from), model.Arc{To: l.to, Time: l.length})
			add(int(l.to), model.Arc{To: l.from, Time: l.length})
		}
	})
	return &all
}

// onShortestWalks returns the lines that the shortest walks between entries take, the shortest line first.
func (g *visibility) onShortestWalks(ctx context.Context, lines []line) (taken []line, err error) {
	search := graph.NewSearch(g.graphOf(lines), nil)
	for source := range model.VertexID(len(g.corners)) {
		if !g.corners[source].entry {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// From the furthest corner back to the source, each that leads to an entry takes its line to the one before.
		leadsToEntry := make([]bool, len(g.corners))
		for _, v := range slices.Backward(reach(search, source)[1:]) {
			if leadsToEntry[v] || g.corners[v].entry && v > source {
				arcs := search.Graph.At(int(v))
				back := arcs[slices.IndexFunc(arcs, func(a model.Arc) bool { return search.Time(a.To)+a.Time == search.Time(v) })]
				taken, leadsToEntry[back.To] = append(taken, line{min(v, back.To), max(v, back.To), back.Time}), true
			}
		}
	}
	slices.SortFunc(taken, func(a, b line) int {
		return cmp.Or(cmp.Compare(a.length, b.length), cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to))
	})
	return slices.Compact(taken), nil
}

// spanner takes the lines in turn, and keeps each unless the outline and those kept so far are nearly as short.
// This is the greedy spanner of Althöfer and others.
func (g *visibility) spanner(outline, lines []line) (kept []line) {
	closed := slices.Clone(lines)
	for i := range closed {
		closed[i].length = model.Never
	}
	search := graph.NewSearch(g.graphOf(slices.Concat(closed, outline)), nil)
	open := func(from, to model.VertexID, l length) {
		arcs := search.Graph.At(int(from))
		arcs[slices.Index(arcs, model.Arc{To: to, Time: model.Never})].Time = l
	}
	for _, l := range lines {
		search.Start(l.from)
		if search.TimeTo(l.to, length(stretch*float64(l.length))+slack) == model.Never {
			open(l.from, l.to, l.length)
			open(l.to, l.from, l.length)
			kept = append(kept, l)
		}
	}
	return kept
}
