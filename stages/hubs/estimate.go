package hubs

import "github.com/hubwalk/hubwalk/internal/base/model"

// An estimator guesses how many shortcuts a vertex needs, from witnesses of one or two links.
type estimator struct {
	*contraction
	around [][]link        // the links of each neighbour
	at     []model.Seconds // by vertex, the time from one neighbour; model.Never between uses
}

// shortcuts returns how many pairs of v's neighbours have no such witness.
func (e *estimator) shortcuts(v model.VertexID) (pairs int) {
	links, at := e.links[v], e.at
	e.around = e.around[:0]
	for _, k := range links {
		e.around = append(e.around, e.firstLinks(k.to))
	}
	for i, from := range links[:max(len(links)-1, 0)] {
		for _, k := range e.around[i] {
			at[k.to] = k.out
		}
		at[v] = model.Never
		for j := i + 1; j < len(links); j++ {
			if through := from.in + links[j].out; at[links[j].to] > through && !arrives(at, e.around[j], through) {
				pairs++
			}
		}
		for _, k := range e.around[i] {
			at[k.to] = model.Never
		}
	}
	return pairs
}

// arrives reports whether one of a vertex's links leads into it by a time.
func arrives(at []model.Seconds, links []link, time model.Seconds) bool {
	for i := range links {
		if at[links[i].to]+links[i].in <= time {
			return true
		}
	}
	return false
}
