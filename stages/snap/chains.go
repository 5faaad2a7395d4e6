package snap

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// mergeChains turns each run of shape nodes between two vertices into one edge.
// A shape node has exactly two neighbours and no anchor, and the same edgeTraits on both sides, wherever the OSM ways happen to end.
func (b *builder) mergeChains(ctx context.Context) error {
	slices.SortStableFunc(b.splits, func(x, y split) int {
		return cmp.Or(cmp.Compare(x.segment, y.segment), cmp.Compare(x.along, y.along))
	})
	traits := b.stepTraits(ctx)
	neighbours, err := b.neighbours(ctx)
	if err != nil {
		return err
	}
	t := tracer{builder: b, neighbours: neighbours, steps: traits, merged: make([]bool, len(b.vertex))}
	for n := range model.NodeID(len(b.streets.Nodes)) {
		switch next := neighbours.At(int(n)); {
		case len(next) == 0: // only closed ways lead there
			t.merged[n] = true
		case len(next) != 2 || traits.of(n, next[0]) != traits.of(n, next[1]):
			b.keep(n)
		}
	}
	b.reserve(len(neighbours.Items) / 2)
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
	b.out.Shapes.Items = slices.Grow(b.out.Shapes.Items, shapeNodes)
}

// eachStep visits the segments, those that are split piece by piece, until the context ends.
func (b *builder) eachStep(ctx context.Context, visit func(from, to model.NodeID, way model.WayTraits)) {
	splits := b.splits
	_ = b.eachSegment(ctx, func(s segment, way model.WayTraits) {
		from := b.start(s)
		for ; len(splits) > 0 && splits[0].segment == s; splits = splits[1:] {
			visit(from, splits[0].node, way)
			from = splits[0].node
		}
		visit(from, b.end(s), way)
	})
}

// edgeTraits are those that an edge keeps. It ends where they change.
const edgeTraits = model.Underground | model.Overhead | model.AcrossSquare

// stepTraits holds the steps that have any edgeTraits.
type stepTraits struct {
	steps map[nodePair]model.WayTraits
	at    []bool // by node: one of them ends there, which spares most looks at the map
}

func (t stepTraits) of(a, b model.NodeID) model.WayTraits {
	if !t.at[a] {
		return 0
	}
	return t.steps[pairOf(a, b)]
}

// stepTraits finds none in the model Paper, which ignores levels.
func (b *builder) stepTraits(ctx context.Context) stepTraits {
	t := stepTraits{steps: map[nodePair]model.WayTraits{}, at: make([]bool, len(b.vertex))}
	if b.Model == model.Rider {
		b.eachStep(ctx, func(from, to model.NodeID, way model.WayTraits) {
			if way&edgeTraits != 0 {
				t.steps[pairOf(from, to)] |= way & edgeTraits
				t.at[from], t.at[to] = true, true
			}
		})
	}
	return t
}

// neighbours lists the nodes next to each node, once each even where ways overlap.
func (b *builder) neighbours(ctx context.Context) (*model.Lists[model.NodeID], error) {
	// If the context ends, the lists are incomplete. They are still safe to fill, since it cannot start again.
	all := model.Group(len(b.vertex), func(add func(int, model.NodeID)) {
		b.eachStep(ctx, func(from, to model.NodeID, _ model.WayTraits) {
			if from != to {
				add(int(from), to)
				add(int(to), from)
			}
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
	steps      stepTraits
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
	way := t.steps.of(start, n)
	edge := model.Edge{
		From: t.vertex[start], Kind: model.StreetEdge,
		Underground: way&model.Underground != 0, Overhead: way&model.Overhead != 0, AcrossSquare: way&model.AcrossSquare != 0,
	}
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
