// Package graph holds the directed walking graph and what Dijkstra's algorithm needs.
package graph

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Graph lists the arcs that leave each vertex.
type Graph = model.Lists[model.Arc]

// Walking returns the union of footpaths and transfers, without loops and with the fastest of parallel arcs.
func Walking(footpaths *model.Footpaths, transfers []model.Transfer) *Graph {
	all := model.Group(footpaths.Vertices, func(add func(int, model.Arc)) {
		for _, e := range footpaths.Edges {
			add(int(e.From), model.Arc{To: e.To, Time: e.Time})
			if !e.OneWay {
				add(int(e.To), model.Arc{To: e.From, Time: e.BackTime()})
			}
		}
		for _, t := range transfers {
			add(int(t.From), model.Arc{To: model.VertexID(t.To), Time: t.Time})
		}
	})
	g := &Graph{Ends: make([]uint32, 0, all.Len()), Items: all.Items[:0]}
	for v := range all.Len() {
		arcs := all.At(v)
		slices.SortFunc(arcs, func(a, b model.Arc) int { return cmp.Or(cmp.Compare(a.To, b.To), cmp.Compare(a.Time, b.Time)) })
		arcs = slices.CompactFunc(arcs, func(a, b model.Arc) bool { return a.To == b.To })
		g.Add(slices.DeleteFunc(arcs, func(a model.Arc) bool { return int(a.To) == v })...)
	}
	return g
}

// Reverse returns g with every arc turned round.
func Reverse(g *Graph) *Graph {
	reversed := model.Group(g.Len(), func(add func(int, model.Arc)) {
		for v := range g.Len() {
			for _, arc := range g.At(v) {
				add(int(arc.To), model.Arc{To: model.VertexID(v), Time: arc.Time})
			}
		}
	})
	return &reversed
}
