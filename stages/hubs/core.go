package hubs

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A core is the graph that contraction leaves, with its vertices numbered from 0.
type core struct {
	symmetric bool
	vertices  []model.VertexID // their ids in the whole graph
	weight    []uint32         // how much the paths that start or end at each one count
	arcs      [2]*graph.Graph  // by side
}

func newCore(j *job, c *contraction) (*core, error) {
	n := len(c.remaining)
	k := &core{symmetric: c.symmetric, vertices: c.remaining}
	arcs := newSidedLists(n, c.symmetric)
	place := make([]model.VertexID, len(c.links))
	for i, v := range k.vertices {
		place[v] = model.VertexID(i)
		k.weight = append(k.weight, c.weight[v]+floorWeight)
	}
	tables := perThread(j, func() *timeTable { return newTimeTable(len(c.links)) })
	err := j.each(n, func(t, i int) {
		for _, s := range sides(c.symmetric) {
			for _, l := range c.essential(k.vertices[i], s, tables[t]) {
				arcs[s][i] = append(arcs[s][i], model.Arc{To: place[l.to], Time: l.time(s)})
			}
		}
	})
	for _, s := range sides(c.symmetric) {
		k.arcs[s] = &graph.Graph{}
		for _, list := range arcs[s] {
			k.arcs[s].Add(list...)
		}
	}
	if c.symmetric {
		k.arcs[in] = k.arcs[out]
	}
	return k, err
}

// essential returns the links on one side of v that no two faster ones can replace. That speeds up every search,
// and on a tie it gives the vertex in between the credit for the path.
func (c *contraction) essential(v model.VertexID, s side, detours *timeTable) []link {
	links := slices.Clone(c.links[v])
	slices.SortStableFunc(links, func(a, b link) int { return cmp.Compare(a.time(s), b.time(s)) })
	detours.reset()
	kept := links[:0]
	for _, first := range links {
		if first.time(s) >= detours.at[first.to] {
			continue
		}
		kept = append(kept, first)
		for _, second := range c.links[first.to] {
			if first.time(s) > 0 && second.time(s) > 0 {
				detours.improve(second.to, first.time(s)+second.time(s))
			}
		}
	}
	return kept
}
