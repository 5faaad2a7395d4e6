package snap

import (
	"cmp"
	"context"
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
