package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A shortcut stands for a path through a contracted vertex.
type shortcut struct {
	from, to model.VertexID
	time     model.Seconds
}

// A witness finds which paths through a vertex have an alternative that is no slower, and so need no shortcut.
type witness struct {
	*contraction
	ball *ball
	// detours[i*degree+j] is the best time found from neighbour i to neighbour j, around the vertex.
	detours   []model.Seconds
	shortcuts []shortcut
}

// simulate returns the shortcuts that contracting v needs.
// On a symmetric graph a shortcut stands for both directions. The result lasts until the next call.
func (w *witness) simulate(v model.VertexID) []shortcut {
	links := w.links[v]
	n := len(links)
	w.shortcuts = w.shortcuts[:0]
	w.detours = slices.Grow(w.detours[:0], n*n)[:n*n]
	for i, from := range links {
		first := 0
		if w.symmetric {
			first = i + 1
		}
		w.search(from, links[first:])
		for j := first; j < n; j++ {
			to := links[j]
			detour := w.ball.at[to.to]
			w.detours[i*n+j] = detour
			if w.symmetric {
				w.detours[j*n+i] = detour
			}
			if through := from.in + to.out; through < detour {
				w.shortcuts = append(w.shortcuts, shortcut{from.to, to.to, through})
			}
		}
	}
	return w.shortcuts
}

// search is Dijkstra's algorithm from one neighbour of a vertex, until the way through it is beaten or proved best
// for all targets. It avoids the whole batch: two vertices that go together must not each be the other's alternative.
func (w *witness) search(from link, targets []link) {
	b := w.ball
	b.start(from.to)
	limit, furthest := w.horizon(from, targets)
	for effort := witnessArcs; effort > 0; {
		u, time := b.nearest()
		if b.at[furthest] <= limit { // only then can the horizon have moved
			limit, furthest = w.horizon(from, targets)
		}
		if time > limit {
			return
		}
		b.relax(w.firstLinks(u), time, limit)
		effort -= len(w.links[u])
	}
}

// horizon returns the longest of the paths through the vertex that have no witness yet, or -1, and where it ends.
func (w *witness) horizon(from link, targets []link) (limit model.Seconds, furthest model.VertexID) {
	limit = -1
	for _, to := range targets {
		if through := from.in + to.out; through < w.ball.at[to.to] && through > limit {
			limit, furthest = through, to.to
		}
	}
	return limit, furthest
}

// firstLinks keeps a vertex of huge degree from slowing down all its neighbours. A missed witness costs a shortcut.
func (c *contraction) firstLinks(u model.VertexID) []link {
	return c.links[u][:min(len(c.links[u]), witnessArcs)]
}

// upward returns the arcs on one side of v, the vertex last simulated, without those that another arc and a
// detour can replace.
func (w *witness) upward(v model.VertexID, s side) []model.Arc {
	links := w.links[v]
	n := len(links)
	arcs := make([]model.Arc, n)
	for i, k := range links {
		arcs[i] = model.Arc{To: k.to, Time: k.time(s)}
	}
	for j := range arcs {
		for i := range arcs {
			detour := w.detours[i*n+j]
			if s == in {
				detour = w.detours[j*n+i]
			}
			if i != j && arcs[i].Time+detour <= arcs[j].Time {
				arcs[j].Time = model.Never
				break
			}
		}
	}
	return slices.DeleteFunc(arcs, func(arc model.Arc) bool { return arc.Time == model.Never })
}
