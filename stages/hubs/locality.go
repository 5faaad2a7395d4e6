package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// patchSize is how many vertices one breadth-first search numbers: a patch of map that fits in the cache.
const patchSize = 256

// A numbering renames the vertices so that neighbours on the map are neighbours in memory.
// Every step works on these local ids; only the result has the original ones.
type numbering struct {
	local, original []model.VertexID
}

func newNumbering(g *graph.Graph) numbering {
	n := numbering{local: slices.Repeat([]model.VertexID{-1}, g.Len()), original: make([]model.VertexID, 0, g.Len())}
	var seeds, queue []model.VertexID
	for v := range g.Len() {
		for seeds = append(seeds, model.VertexID(v)); len(seeds) > 0; {
			queue, seeds = append(queue[:0], seeds[len(seeds)-1]), seeds[:len(seeds)-1]
			next := 0
			for full := len(n.original) + patchSize; next < len(queue) && len(n.original) < full; next++ {
				u := queue[next]
				if n.local[u] >= 0 {
					continue
				}
				n.local[u], n.original = model.VertexID(len(n.original)), append(n.original, u)
				for _, arc := range g.At(int(u)) {
					queue = append(queue, arc.To)
				}
			}
			seeds = append(seeds, queue[next:]...)
		}
	}
	return n
}

// apply returns g under its local ids, without loops and arcs that are too slow to count.
func (n numbering) apply(g *graph.Graph) *graph.Graph {
	renamed := &graph.Graph{Ends: make([]uint32, 0, g.Len()), Items: make([]model.Arc, 0, len(g.Items))}
	for _, v := range n.original {
		for _, arc := range g.At(int(v)) {
			if arc.To != v && arc.Time < model.Never {
				renamed.Items = append(renamed.Items, model.Arc{To: n.local[arc.To], Time: arc.Time})
			}
		}
		renamed.Add()
	}
	return renamed
}
