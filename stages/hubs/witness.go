package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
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
	times *timeTable
	queue graph.Queue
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
			detour := w.times.at[to.to]
			w.detours[i*n+j] = detour
			if w.symmetric {
				w.detours[j*n+i] = detour
			}
			if through := from.time[in] + to.time[out]; through < detour {
				w.shortcuts = append(w.shortcuts, shortcut{from.to, to.to, through})
			}
		}
	}
	return w.shortcuts
}

// search is Dijkstra's algorithm from one neighbour of a vertex, until the way through it is beaten or proved best
// for all targets. It avoids the whole batch: two vertices that go together must not each be the other's alternative.
func (w *witness) search(from link, targets []link) {
	w.times.reset()
	w.times.improve(from.to, 0)
	w.queue = w.queue[:0]
	w.queue.Push(from.to, 0)
	for effort := witnessArcs; len(w.queue) > 0 && effort > 0; {
		u, time := w.queue.Pop()
		if time > w.times.at[u] {
			continue
		}
		limit := w.horizon(from, targets)
		if time > limit {
			return
		}
		for _, k := range w.firstLinks(u) {
			if arrival := time + k.time[out]; arrival <= limit && !w.contracted[k.to] && w.times.improve(k.to, arrival) {
				w.queue.Push(k.to, arrival)
			}
		}
		effort -= len(w.links[u])
	}
}

// firstLinks keeps a vertex of huge degree from slowing down all its neighbours. A missed witness costs a shortcut.
func (w *witness) firstLinks(u model.VertexID) []link {
	return w.links[u][:min(len(w.links[u]), witnessArcs)]
}

// estimate guesses how many pairs of v's neighbours need a shortcut, from witnesses of one or two links.
func (w *witness) estimate(v model.VertexID) (pairs int) {
	links := w.links[v]
	for i, from := range links[:max(len(links)-1, 0)] {
		w.times.reset()
		for _, k := range w.firstLinks(from.to) {
			if k.to != v {
				w.times.improve(k.to, k.time[out])
			}
		}
		at := w.times.at
		for _, to := range links[i+1:] {
			through := from.time[in] + to.time[out]
			if at[to.to] > through && !slices.ContainsFunc(w.firstLinks(to.to), func(k link) bool { return at[k.to]+k.time[in] <= through }) {
				pairs++
			}
		}
	}
	return pairs
}

// horizon returns the longest of the paths through the vertex that have no witness yet, or -1.
func (w *witness) horizon(from link, targets []link) model.Seconds {
	limit := model.Seconds(-1)
	for _, to := range targets {
		if through := from.time[in] + to.time[out]; through < w.times.at[to.to] {
			limit = max(limit, through)
		}
	}
	return limit
}

// upward returns the arcs on one side of v, the vertex last simulated, without those that another arc and a
// detour can replace.
func (w *witness) upward(v model.VertexID, s side) []model.Arc {
	links := w.links[v]
	n := len(links)
	arcs := make([]model.Arc, n)
	for i, k := range links {
		arcs[i] = model.Arc{To: k.to, Time: k.time[s]}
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
