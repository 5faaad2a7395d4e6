package graph

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Search is Dijkstra's algorithm, for many runs on one graph. A run goes only as far as the questions asked of it need.
type Search struct {
	Graph *Graph

	terminal []bool
	time     []model.Seconds
	reached  []model.VertexID // the sources come first
	sources  int
	settled  []model.VertexID
	queue    Queue
}

// NewSearch returns a search that reaches the terminals, but passes through none that it did not start from.
func NewSearch(g *Graph, terminals []model.StopID) *Search {
	s := &Search{Graph: g, terminal: make([]bool, g.Len()), time: slices.Repeat([]model.Seconds{model.Never}, g.Len())}
	for _, stop := range terminals {
		s.terminal[stop] = true
	}
	return s
}

// Start begins a new run.
func (s *Search) Start(sources ...model.VertexID) {
	for _, v := range s.reached {
		s.time[v] = model.Never
	}
	s.reached, s.settled, s.queue = s.reached[:0], s.settled[:0], s.queue[:0]
	for _, v := range sources {
		s.relax(v, 0)
	}
	s.sources = len(s.reached)
}

func (s *Search) relax(v model.VertexID, time model.Seconds) {
	if s.time[v] == model.Never {
		s.reached = append(s.reached, v)
	}
	if time < s.time[v] {
		s.time[v] = time
		s.queue.Push(v, time)
	}
}

// Next settles the nearest vertex that is not settled yet, unless that is beyond limit.
func (s *Search) Next(limit model.Seconds) (model.VertexID, bool) {
	for len(s.queue) > 0 && s.queue.earliest() <= limit {
		v, time := s.queue.Pop()
		if time > s.time[v] {
			continue
		}
		if s.settled = append(s.settled, v); s.Passes(v) {
			for _, arc := range s.Graph.At(int(v)) {
				if arrival := time + arc.Time; arrival < s.time[arc.To] {
					s.relax(arc.To, arrival)
				}
			}
		}
		return v, true
	}
	return 0, false
}

// Passes reports whether this run may go on from a vertex.
func (s *Search) Passes(v model.VertexID) bool {
	return !s.terminal[v] || slices.Contains(s.reached[:s.sources], v)
}

// Time returns the best time to a vertex so far, or model.Never. It is final once the vertex is settled.
func (s *Search) Time(v model.VertexID) model.Seconds { return s.time[v] }

// Settled returns the vertices that are settled so far, the nearest first, in a slice that the next run reuses.
func (s *Search) Settled() []model.VertexID { return s.settled }

// Within settles every vertex up to limit, and returns Settled.
func (s *Search) Within(limit model.Seconds) []model.VertexID {
	for more := true; more; {
		_, more = s.Next(limit)
	}
	return s.settled
}

// TimeTo returns the shortest time to a vertex, or model.Never if that is beyond limit.
func (s *Search) TimeTo(target model.VertexID, limit model.Seconds) model.Seconds {
	for more := true; more; {
		_, more = s.Next(min(limit, s.time[target]-1))
	}
	if s.time[target] > limit {
		return model.Never
	}
	return s.time[target]
}
