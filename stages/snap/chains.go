package snap

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// mergeChains turns each run of shape nodes between two vertices into one edge.
// A shape node has exactly two neighbours and no anchor, wherever the OSM ways happen to end.
func (b *builder) mergeChains(ctx context.Context) error {
	neighbours, err := b.neighbours(ctx)
	if err != nil {
		return err
	}
	for n := range b.streets.Nodes {
		if len(neighbours.At(n)) != 2 {
			b.keep(model.NodeID(n))
		}
	}
	b.reserve(len(neighbours.Items) / 2)
	t := tracer{builder: b, neighbours: neighbours, merged: make([]bool, len(b.vertex))}
	for n, v := range b.vertex {
		if err := poll(ctx, n); err != nil {
			return err
		}
		if v != noVertex {
			t.traceFrom(model.NodeID(n))
		}
	}
	// What is left are rings without any vertex. They stay, because a journey may start on one.
	for n := range b.streets.Nodes {
		if b.vertex[n] == noVertex && !t.merged[n] {
			b.keep(model.NodeID(n))
			t.traceFrom(model.NodeID(n))
		}
	}
	return nil
}

// reserve makes room for the edges that a number of segments merge into. Each shape node saves one.
func (b *builder) reserve(segments int) {
	shapeNodes := 0
	for _, v := range b.vertex {
		if v == noVertex {
			shapeNodes++
		}
	}
	b.out.Edges = slices.Grow(b.out.Edges, segments-shapeNodes+len(b.places.Pathways))
	b.out.Shapes.Items = slices.Grow(b.out.Shapes.Items, shapeNodes)
}

// neighbours lists the nodes next to each node, once each even where ways overlap.
func (b *builder) neighbours(ctx context.Context) (*model.Lists[model.NodeID], error) {
	// If the context ends, the lists are incomplete. They are still safe to fill, since it cannot start again.
	all := model.Group(len(b.vertex), func(add func(int, model.NodeID)) {
		splits := b.splits
		join := func(from, to model.NodeID) {
			if from != to {
				add(int(from), to)
				add(int(to), from)
			}
		}
		_ = b.eachSegment(ctx, func(s segment) {
			from := b.start(s)
			for ; len(splits) > 0 && splits[0].segment == s; splits = splits[1:] {
				join(from, splits[0].node)
				from = splits[0].node
			}
			join(from, b.end(s))
		})
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	distinct := &model.Lists[model.NodeID]{Ends: make([]uint32, 0, all.Len()), Items: all.Items[:0]}
	for n := range all.Len() {
		list := all.At(n)
		slices.Sort(list)
		distinct.Add(slices.Compact(list)...)
	}
	return distinct, nil
}

// tracer follows chains of shape nodes.
type tracer struct {
	*builder
	neighbours *model.Lists[model.NodeID]
	merged     []bool // by node: it is in the shape of an edge
	shape      []geo.Point
}

// traceFrom adds the edges at a vertex that their other end has not added.
func (t *tracer) traceFrom(start model.NodeID) {
	for _, next := range t.neighbours.At(int(start)) {
		if !t.merged[next] && (t.vertex[next] == noVertex || start < next) {
			t.trace(start, next)
		}
	}
}

func (t *tracer) trace(start, n model.NodeID) {
	edge := model.Edge{From: t.vertex[start], Kind: model.StreetEdge}
	if t.island[start] {
		edge.Kind = model.IslandEdge
	}
	t.shape = t.shape[:0]
	at, metres := t.out.Points[edge.From], 0.0
	for previous := start; t.vertex[n] == noVertex; {
		t.merged[n] = true
		metres += geo.Distance(at, t.streets.Nodes[n])
		at = t.streets.Nodes[n]
		t.shape = append(t.shape, at)
		pair := t.neighbours.At(int(n))
		previous, n = n, pair[0]^pair[1]^previous // the one that we did not come from
	}
	edge.To = t.vertex[n]
	edge.Time = t.walk(metres + geo.Distance(at, t.out.Points[edge.To]))
	t.addEdge(edge, t.shape...)
}
