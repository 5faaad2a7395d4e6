package closure

import (
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// layer stands for the walks among a crowd of stops by a copy of the streets that they take.
type layer struct {
	*sketch
	isTarget map[model.VertexID]bool
	radius   model.Seconds // the longest walk, or model.Never
	copies   map[visit]*copied
}

// visit is a vertex of the streets, and how long a walk has taken to get there if that matters.
type visit struct {
	vertex  model.VertexID
	elapsed model.Seconds
}

type copied struct {
	vertex   model.VertexID
	hasEdges bool
}

func (s *sketch) newLayer(targets []model.StopID, radius model.Seconds) *layer {
	l := &layer{sketch: s, isTarget: map[model.VertexID]bool{}, radius: radius, copies: map[visit]*copied{}}
	for _, stop := range targets {
		l.isTarget[model.VertexID(stop)] = true
	}
	return l
}

// add joins the source of a search to the targets that the search has found.
func (l *layer) add(search *graph.Search) {
	source := search.Settled()[0]
	l.addEdges(search, source, source)
	for _, v := range search.Settled()[1:] {
		if !search.Passes(v) {
			continue
		}
		if c := l.copyOf(v, search.Time(v)); !c.hasEdges {
			c.hasEdges = true
			l.addEdges(search, v, c.vertex)
		}
	}
}

// addEdges copies the arcs that leave a vertex of the streets.
func (l *layer) addEdges(search *graph.Search, v, from model.VertexID) {
	for _, arc := range search.Graph.At(int(v)) {
		elapsed := search.Time(v) + arc.Time
		if elapsed > l.radius {
			continue
		}
		if l.isTarget[arc.To] {
			l.addEdge(from, arc.To, arc.Time)
		}
		if search.Passes(arc.To) {
			l.addEdge(from, l.copyOf(arc.To, elapsed).vertex, arc.Time)
		}
	}
}

func (l *layer) copyOf(v model.VertexID, elapsed model.Seconds) *copied {
	if l.radius == model.Never {
		elapsed = 0
	}
	c := l.copies[visit{v, elapsed}]
	if c == nil {
		c = &copied{vertex: l.addVertex()}
		l.copies[visit{v, elapsed}] = c
	}
	return c
}
