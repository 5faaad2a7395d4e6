package streets

import (
	"encoding/binary"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Pack returns the footpaths, and the stated transfers as one-way edges, in their stored form.
// Vertices keep their numbers. Edges are ordered by kind, then so that a block of them lies close together.
func Pack(footpaths *model.Footpaths, stated []model.Transfer) *Graph {
	edges := slices.Grow(slices.Clip(footpaths.Edges), len(stated))
	for _, t := range stated {
		edges = append(edges, model.Edge{
			From: model.VertexID(t.From), To: model.VertexID(t.To), Time: t.Time, Kind: model.TransferEdge, OneWay: true,
		})
	}
	order := model.Group(groups, func(add func(int, model.EdgeID)) {
		for i, e := range edges {
			add(groupOf(e), model.EdgeID(i))
		}
	})
	if len(footpaths.Points) > 0 {
		sortAlongCurve(order.At(int(model.StreetEdge)), footpaths)
		sortAlongCurve(order.At(int(model.IslandEdge)), footpaths)
	}
	sorted := make([]model.Edge, len(edges))
	for e, old := range order.Items {
		sorted[e] = edges[old]
	}

	g := &Graph{
		Vertices: footpaths.Vertices, Speed: footpaths.Speed,
		GroupEnds: narrow.Pack(order.Ends), BlockEnds: narrow.Pack[uint32](nil),
	}
	g.packEdges(sorted)
	if len(footpaths.Points) > 0 {
		g.packPoints(footpaths.Points)
		g.packShapes(order.Items, &footpaths.Shapes)
		g.packBoxes()
		if footpaths.Model == model.Rider {
			g.packMarks(sorted[:g.indexed()])
		}
	}
	if len(footpaths.Climbs) > 0 {
		g.packClimbs(order.Items, footpaths.Climbs)
	}
	if footpaths.Stretches.Len() > 0 {
		g.Gazetteer = packGazetteer(order.Items, footpaths)
	}
	return g
}

// packClimbs stores climbs in a new order. Edges past the last, the transfers, are flat.
func (g *Graph) packClimbs(order []model.EdgeID, climbs []model.Climb) {
	units := make([]uint32, 2*len(order))
	for e, old := range order {
		if int(old) < len(climbs) {
			units[2*e], units[2*e+1] = uint32(climbs[old].Ascent/climbUnit+0.5), uint32(climbs[old].Descent/climbUnit+0.5)
		}
	}
	g.Climbs = narrow.Pack(units)
}

func groupOf(e model.Edge) int {
	if e.OneWay {
		return kinds + int(e.Kind)
	}
	return int(e.Kind)
}

func (g *Graph) packEdges(edges []model.Edge) {
	tails, times := make([]model.VertexID, 2*len(edges)), make([]model.Seconds, len(edges))
	for i, e := range edges {
		tails[2*i], tails[2*i+1], times[i] = e.From, e.To, e.Time
	}
	leaving := model.Group(g.Vertices, func(add func(int, arc)) {
		for i, e := range edges {
			add(int(e.From), arc(2*i))
			if !e.OneWay {
				add(int(e.To), arc(2*i+1))
			}
		}
	})
	g.Tails, g.Times = narrow.Pack(tails), narrow.Pack(times)
	g.ArcEnds, g.Arcs = narrow.Pack(leaving.Ends), narrow.Pack(leaving.Items)
	if slices.ContainsFunc(edges, func(e model.Edge) bool { return e.ExtraBack != 0 }) {
		for i, e := range edges {
			times[i] = e.BackTime()
		}
		g.BackTimes = narrow.Pack(times)
	}
}

func (g *Graph) packMarks(edges []model.Edge) {
	all := make([]uint32, len(edges))
	for i, e := range edges {
		if e.Underground {
			all[i] |= uint32(underground)
		}
		if e.Overhead {
			all[i] |= uint32(overhead)
		}
		if e.AcrossSquare {
			all[i] |= uint32(acrossSquare)
		}
	}
	g.Marks = narrow.Pack(all)
}

func (g *Graph) packPoints(points []geo.Point) {
	bounds := emptyBox
	for _, p := range points {
		bounds = bounds.with(p)
	}
	corner := geo.Point{Lat: bounds.low.Lat - 1, Lon: bounds.low.Lon}
	offsets := make([]uint32, 2*len(points))
	for v, p := range points {
		if p != geo.Nowhere {
			offsets[2*v], offsets[2*v+1] = uint32(p.Lat-corner.Lat), uint32(p.Lon-corner.Lon)
		}
	}
	g.Points = append(appendPoint(nil, corner), narrow.Pack(offsets)...)
}

// packShapes stores shapes in a new order. Edges past the last shape, the transfers, are straight.
func (g *Graph) packShapes(order []model.EdgeID, shapes *model.Lists[geo.Point]) {
	ends := make([]uint32, blocks(len(order)))
	var deltas []byte
	for e, old := range order {
		deltas = deltas[:0]
		if int(old) < shapes.Len() {
			last := g.Point(g.tail(arc(2 * e)))
			for _, p := range shapes.At(int(old)) {
				deltas = binary.AppendVarint(deltas, int64(p.Lat-last.Lat))
				deltas = binary.AppendVarint(deltas, int64(p.Lon-last.Lon))
				last = p
			}
		}
		g.Shapes = append(binary.AppendUvarint(g.Shapes, uint64(len(deltas))), deltas...)
		ends[e/fanOut] = uint32(len(g.Shapes))
	}
	g.BlockEnds = narrow.Pack(ends)
}

// curveBits is the precision of the Hilbert curve along each axis.
const curveBits = 16

// sortAlongCurve orders edges by the place of their middle on a Hilbert curve, then by id.
func sortAlongCurve(edges []model.EdgeID, footpaths *model.Footpaths) {
	middles, bounds := make([]geo.Point, len(edges)), emptyBox
	for i, e := range edges {
		ends := emptyBox.with(footpaths.Points[footpaths.Edges[e].From]).with(footpaths.Points[footpaths.Edges[e].To])
		middles[i] = geo.Point{Lat: ends.low.Lat/2 + ends.high.Lat/2, Lon: ends.low.Lon/2 + ends.high.Lon/2}
		bounds = bounds.with(middles[i])
	}
	// One scale serves both axes, which keeps the blocks of a long, thin city square.
	step := max(uint32(bounds.high.Lat-bounds.low.Lat), uint32(bounds.high.Lon-bounds.low.Lon))>>curveBits + 1
	keys := make([]uint64, len(edges))
	for i, p := range middles {
		place := hilbert(uint32(p.Lon-bounds.low.Lon)/step, uint32(p.Lat-bounds.low.Lat)/step)
		keys[i] = uint64(place)<<32 | uint64(edges[i])
	}
	slices.Sort(keys)
	for i, key := range keys {
		edges[i] = model.EdgeID(uint32(key))
	}
}

// hilbert returns how far along the curve a cell lies.
func hilbert(x, y uint32) (place uint32) {
	for bit := curveBits - 1; bit >= 0; bit-- {
		right, up := x>>bit&1, y>>bit&1
		place = place<<2 | (3*right ^ up)
		// The lower quadrants hold the curve transposed, the right one also turned round.
		// Masks stand in for branches that no processor could predict.
		turn, swap := -(right &^ up), (x^y)&(up-1)
		x, y = x^swap^turn, y^swap^turn
	}
	return place
}
