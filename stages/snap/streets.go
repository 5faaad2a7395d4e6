package snap

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// segment is a step of a way, named by the index of its first node in Streets.Ways.Items.
type segment int

func (b *builder) start(s segment) model.NodeID { return b.streets.Ways.Items[s] }
func (b *builder) end(s segment) model.NodeID   { return b.streets.Ways.Items[s+1] }

// nodePair is a step between two nodes in either direction. The lower node comes first.
type nodePair [2]model.NodeID

func pairOf(a, b model.NodeID) nodePair { return nodePair{min(a, b), max(a, b)} }

func (b *builder) ends(s segment) nodePair { return pairOf(b.start(s), b.end(s)) }

// eachSegment visits the segments in ascending order, each with its way.
func (b *builder) eachSegment(ctx context.Context, visit func(segment, *model.Way)) error {
	var way model.Way
	for id := range b.streets.Ways.Len() {
		if err := poll(ctx, id); err != nil {
			return err
		}
		way = b.streets.Way(model.WayID(id))
		for i, first := 1, b.streets.Ways.Start(id); i < len(way.Nodes); i++ {
			visit(segment(first+i-1), &way)
		}
	}
	return nil
}

// components returns, for each node, the lowest node that it is connected to. It finds them by union-find.
func (b *builder) components(ctx context.Context) ([]model.NodeID, error) {
	parent := make([]model.NodeID, len(b.streets.Nodes))
	for n := range parent {
		parent[n] = model.NodeID(n)
	}
	root := func(n model.NodeID) model.NodeID {
		for parent[n] != n {
			parent[n] = parent[parent[n]]
			n = parent[n]
		}
		return n
	}
	err := b.eachSegment(ctx, func(s segment, _ *model.Way) {
		from, to := root(b.start(s)), root(b.end(s))
		parent[max(from, to)] = min(from, to)
	})
	for n := range parent {
		parent[n] = parent[parent[n]] // a parent comes before its children, so it already points at the root
	}
	return parent, err
}

// crossing is the point of a segment that is nearest to an anchor.
type crossing struct {
	segment segment
	way     model.WayTraits
	point   geo.Point
	metres  float64
}

// eachCrossing visits the segments within reach of each indexed anchor, in ascending order.
func (b *builder) eachCrossing(ctx context.Context, index *anchorIndex, visit func(model.VertexID, crossing)) error {
	return b.eachSegment(ctx, func(s segment, way *model.Way) {
		from, to := b.streets.Nodes[b.start(s)], b.streets.Nodes[b.end(s)]
		index.near(from, to, func(v model.VertexID) {
			plane := geo.Around(b.anchors[v].point)
			point := plane.Point(plane.Nearest(from, to))
			if metres := geo.Distance(b.anchors[v].point, point); metres <= reachMetres {
				visit(v, crossing{s, way.Traits, point, metres})
			}
		})
	})
}

// addAnchors makes the anchors the first vertices. No node is a vertex yet.
func (b *builder) addAnchors() {
	b.vertex = slices.Repeat([]model.VertexID{noVertex}, len(b.streets.Nodes))
	for _, a := range b.anchors {
		b.addVertex(a.point)
	}
}

// keep returns the vertex of a node, which it adds if there is none yet.
func (b *builder) keep(n model.NodeID) model.VertexID {
	if b.vertex[n] == noVertex {
		b.vertex[n] = b.addVertex(b.streets.Nodes[n])
	}
	return b.vertex[n]
}

// point returns the position of a node, which may be one that splits a segment.
func (b *builder) point(n model.NodeID) geo.Point {
	if int(n) < len(b.streets.Nodes) {
		return b.streets.Nodes[n]
	}
	return b.out.Points[b.vertex[n]]
}

// split is a new node on a segment.
type split struct {
	segment segment
	along   float64 // metres from the segment's start
	node    model.NodeID
}

// split adds a node, which is a vertex from the start.
func (b *builder) split(c crossing) model.NodeID {
	n, start := model.NodeID(len(b.vertex)), b.start(c.segment)
	b.vertex = append(b.vertex, b.addVertex(c.point))
	b.island = append(b.island, b.island[start])
	b.splits = append(b.splits, split{c.segment, geo.Distance(b.streets.Nodes[start], c.point), n})
	return n
}
