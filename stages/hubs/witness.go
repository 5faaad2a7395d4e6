package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/graph"
	"github.com/hubwalk/hubwalk/internal/model"
)

// A shortcut stands for a path through a contracted vertex.
type shortcut struct {
	from, to model.VertexID
	time     model.Seconds
}

// A witness finds which paths through a vertex have an alternative that is no slower, and so need no shortcut.
type witness struct {
	*contraction
	time    []model.Seconds
	reached []model.VertexID
	queue   graph.Queue
	// detours[i*degree+j] is the best time found from neighbour i to neighbour j, around the vertex.
	detours   []model.Seconds
	shortcuts []shortcut
}

// simulate returns the shortcuts that contracting v needs, looking at about effort arcs from each neighbour.
// On a symmetric graph a shortcut stands for both directions. The result lasts until the next call.
func (w *witness) simulate(v model.VertexID, effort int) []shortcut {
	links := w.links[v]
	n := len(links)
	w.shortcuts = w.shortcuts[:0]
	w.detours = slices.Grow(w.detours[:0], n*n)[:n*n]
	for i, from := range links {
		first := 0
		if w.symmetric {
			first = i + 1
		}
		w.search(v, from, links[first:], effort)
		for j := first; j < n; j++ {
			to := links[j]
			detour := w.time[to.to]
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

// search is Dijkstra's algorithm from one neighbour of v, until the way through v is beaten or proved best for all
// targets. It avoids the whole batch: two vertices that go together must not each be the other's alternative.
func (w *witness) search(v model.VertexID, from link, targets []link, effort int) {
	for _, u := range w.reached {
		w.time[u] = model.Never
	}
	w.reached, w.queue = append(w.reached[:0], from.to), w.queue[:0]
	w.time[from.to] = 0
	w.queue.Push(from.to, 0)
	for len(w.queue) > 0 && effort > 0 {
		u, time := w.queue.Pop()
		if time > w.time[u] {
			continue
		}
		limit := w.horizon(from, targets)
		if time > limit {
			return
		}
		links := w.links[u]
		for _, k := range links[:min(len(links), effort)] {
			arrival := time + k.time[out]
			if arrival > limit || arrival >= w.time[k.to] || k.to == v || w.contracted[k.to] {
				continue
			}
			if w.time[k.to] == model.Never {
				w.reached = append(w.reached, k.to)
			}
			w.time[k.to] = arrival
			w.queue.Push(k.to, arrival)
		}
		effort -= len(links)
	}
}

// horizon returns the longest of the paths through the vertex that have no witness yet, or -1.
func (w *witness) horizon(from link, targets []link) model.Seconds {
	limit := model.Seconds(-1)
	for _, to := range targets {
		if through := from.time[in] + to.time[out]; through < w.time[to.to] {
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
