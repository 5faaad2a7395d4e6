package snap

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// mergeChains turns each run of shape nodes between two vertices into one edge, or into several where the pace changes.
// A shape node has exactly two neighbours and no anchor, and an edge of one class on both sides, wherever the OSM ways happen to end.
func (b *builder) mergeChains(ctx context.Context) error {
	slices.SortStableFunc(b.splits, func(x, y split) int {
		return cmp.Or(cmp.Compare(x.segment, y.segment), cmp.Compare(x.along, y.along))
	})
	sides, err := b.sides(ctx)
	if err != nil {
		return err
	}
	t := tracer{builder: b, sides: sides, merged: make([]bool, len(b.vertex))}
	if b.Heights != nil {
		if t.heights, err = b.nodeHeights(ctx, sides); err != nil {
			return err
		}
	}
	for n := range model.NodeID(len(b.streets.Nodes)) {
		switch next := sides.At(int(n)); {
		case len(next) == 0: // only closed ways lead there
			t.merged[n] = true
		case len(next) != 2 || b.classOf(next[0].reversed()) != b.classOf(next[1]):
			b.keep(n)
		}
	}
	b.reserve(len(sides.Items) / 2)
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
	b.out.Edges = slices.Grow(b.out.Edges, max(segments-shapeNodes, 0)+len(b.places.Pathways))
	b.out.Stretches.Items = slices.Grow(b.out.Stretches.Items, cap(b.out.Edges)+cap(b.out.Edges)/8)
	b.out.Shapes.Items = slices.Grow(b.out.Shapes.Items, shapeNodes)
}

// tracer follows chains of shape nodes.
type tracer struct {
	*builder
	sides   *model.Lists[side]
	merged  []bool    // by node: it is inside a chain
	heights []float32 // by node, if there are any

	chain []bend
	shape []geo.Point
}

// bend is a node of a chain.
type bend struct {
	point geo.Point
	way   model.Description // that leads to it
	sum   effort            // from the start of the chain
}

// traceFrom adds the edges at a vertex that their other end does not add.
func (t *tracer) traceFrom(start model.NodeID) {
	for _, s := range t.sides.At(int(start)) {
		open := t.classOf(s).open
		if !t.merged[s.to] && open&model.RideForward != 0 && (t.vertex[s.to] == noVertex || start < s.to || open != model.RideBothWays) {
			t.trace(start, s)
		}
	}
}

func (t *tracer) trace(start model.NodeID, s side) {
	class := t.classOf(s)
	edge := model.Edge{
		From: t.vertex[start], Kind: model.StreetEdge, OneWay: class.open != model.RideBothWays,
		Underground: class.traits&model.Underground != 0, Overhead: class.traits&model.Overhead != 0, AcrossSquare: class.traits&model.AcrossSquare != 0,
	}
	if t.island[start] {
		edge.Kind = model.IslandEdge
	}
	t.chain = append(t.chain[:0], bend{point: t.point(start)})
	for from := start; ; {
		next := bend{point: t.point(s.to), way: model.Description{Name: s.name, Kind: s.kind}, sum: t.chain[len(t.chain)-1].sum}
		t.addEffort(&next.sum, from, s)
		if t.chain = append(t.chain, next); t.vertex[s.to] != noVertex {
			break
		}
		t.merged[s.to] = true
		pair := t.sides.At(int(s.to))
		onward := pair[0]
		if onward.to == from {
			onward = pair[1]
		}
		from, s = s.to, onward
	}
	edge.To = t.vertex[s.to]
	t.addChain(edge, t.chain)
}

// addChain adds a chain as one edge, unless that would mistime a point on it.
func (t *tracer) addChain(edge model.Edge, chain []bend) {
	for len(chain) > 1 {
		end, part := t.evenUntil(chain), edge
		if end < len(chain)-1 {
			part.To = t.addVertex(chain[end].point)
		}
		t.addStreet(part, chain[:end+1])
		edge.From, chain = part.To, chain[end:]
	}
}

func (t *tracer) addStreet(edge model.Edge, chain []bend) {
	first, last := &chain[0].sum, &chain[len(chain)-1].sum
	if edge.Time = t.walk(last.forward - first.forward); !edge.OneWay {
		edge.ExtraBack = t.walk(last.back-first.back) - edge.Time
	}
	t.shape = t.shape[:0]
	for _, b := range chain[1 : len(chain)-1] {
		t.shape = append(t.shape, b.point)
	}
	stretches := &t.out.Stretches.Items
	for i, b := range chain[1:] {
		if i == 0 || b.way != chain[i].way {
			*stretches = append(*stretches, model.Stretch{Description: b.way})
		}
		(*stretches)[len(*stretches)-1].Segments++
	}
	t.addEdge(edge, t.shape...)
	if t.Heights != nil {
		t.out.Climbs[len(t.out.Climbs)-1] = model.Climb{Ascent: float32(last.ascent - first.ascent), Descent: float32(last.descent - first.descent)}
	}
}
