package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A link holds both arcs between a vertex and one neighbour: most footpaths are walked both ways.
type link struct {
	to model.VertexID
	// By side; model.Never where there is no arc. Unlike an array, two fields can stay in registers.
	out, in model.Seconds
}

func (k link) time(s side) model.Seconds {
	if s == out {
		return k.out
	}
	return k.in
}

// A linker builds the links of one vertex at a time, keeping the fastest of parallel arcs.
type linker struct {
	links []link
	slot  []int32 // by neighbour, its place in links; stale unless that link leads to it
}

func (l *linker) add(to model.VertexID, s side, time model.Seconds) {
	i := int(l.slot[to])
	if i >= len(l.links) || l.links[i].to != to {
		i = len(l.links)
		l.keep(link{to, model.Never, model.Never})
	}
	if k := &l.links[i]; s == out {
		k.out = min(k.out, time)
	} else {
		k.in = min(k.in, time)
	}
}

// keep adds a link to a neighbour that has none yet.
func (l *linker) keep(k link) {
	l.slot[k.to] = int32(len(l.links))
	l.links = append(l.links, k)
}

// linksOf returns the links of every vertex of g, and whether each takes the same time both ways.
func linksOf(g *graph.Graph) (links [][]link, symmetric bool) {
	graphs := [2]*graph.Graph{out: g, in: graph.Reverse(g)}
	all := model.Lists[link]{Items: make([]link, 0, len(g.Items))}
	l := linker{slot: make([]int32, g.Len())}
	for v := range g.Len() {
		l.links = l.links[:0]
		for s, arcs := range graphs {
			for _, arc := range arcs.At(v) {
				l.add(arc.To, side(s), arc.Time)
			}
		}
		all.Add(l.links...)
	}
	links = make([][]link, g.Len())
	for v := range links {
		links[v] = slices.Clip(all.At(v))
	}
	return links, !slices.ContainsFunc(all.Items, func(k link) bool { return k.out != k.in })
}
