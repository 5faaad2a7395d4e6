package snap

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// split is a new node on a segment.
type split struct {
	segment segment
	along   float64 // metres from the segment's start
	node    model.NodeID
}

// chooseSnapping decides how each stop joins the streets, and reports those that cannot.
func (b *builder) chooseSnapping(context.Context) error {
	entered, left := b.throughEntrances()
	b.out.Snapped = make([]model.Snapping, len(b.places.Stops))
	for s := range b.out.Snapped {
		if entered[s] && left[s] {
			b.out.Snapped[s] = model.ByPathways
		} else {
			b.out.Snapped[s] = b.anchors[s].chosen().snapping()
		}
	}
	return b.reportIsolated()
}

// attach makes the anchors the first vertices and joins them to their nodes.
func (b *builder) attach(context.Context) error {
	b.vertex = slices.Repeat([]model.VertexID{noVertex}, len(b.streets.Nodes))
	snapping := slices.Clone(b.out.Snapped)
	for v := range b.anchors {
		b.addVertex(b.anchors[v].point)
		if v >= len(snapping) {
			snapping = append(snapping, b.anchors[v].chosen().snapping())
		}
	}
	// Nodes get their anchors before any link makes them vertices of their own.
	for v, how := range snapping {
		if how == model.Identified {
			b.identify(model.VertexID(v), b.anchors[v].chosen().nodes[0].node)
		}
	}
	for v, how := range snapping {
		switch near := b.anchors[v].chosen(); how {
		case model.Linked:
			for _, n := range near.nodes {
				b.link(model.VertexID(v), n.node, n.metres)
			}
		case model.Split:
			b.link(model.VertexID(v), b.split(near.crossing), near.crossing.metres)
		}
	}
	slices.SortStableFunc(b.splits, func(x, y split) int {
		return cmp.Or(cmp.Compare(x.segment, y.segment), cmp.Compare(x.along, y.along))
	})
	return nil
}

// identify moves an anchor onto a node. The first one there stands for the node; others are 0 s from it.
func (b *builder) identify(v model.VertexID, n model.NodeID) {
	b.out.Points[v] = b.streets.Nodes[n]
	if b.vertex[n] == noVertex {
		b.vertex[n] = v
	} else {
		b.link(v, n, 0)
	}
}

func (b *builder) link(v model.VertexID, n model.NodeID, metres float64) {
	b.addEdge(model.Edge{From: v, To: b.keep(n), Time: b.walk(metres), Kind: model.LinkEdge})
}

// keep returns the vertex of a node, which it adds if there is none yet.
func (b *builder) keep(n model.NodeID) model.VertexID {
	if b.vertex[n] == noVertex {
		b.vertex[n] = b.addVertex(b.streets.Nodes[n])
	}
	return b.vertex[n]
}

// split adds a node, which is a vertex from the start.
func (b *builder) split(c *crossing) model.NodeID {
	n, start := model.NodeID(len(b.vertex)), b.start(c.segment)
	b.vertex = append(b.vertex, b.addVertex(c.point))
	b.island = append(b.island, b.island[start])
	b.splits = append(b.splits, split{c.segment, geo.Distance(b.streets.Nodes[start], c.point), n})
	return n
}
