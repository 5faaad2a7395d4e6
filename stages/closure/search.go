package closure

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// search is Dijkstra's algorithm, for many short runs on one graph.
type search struct {
	graph   *graph.Graph
	time    []model.Seconds // of the last run; model.Never where it did not go
	reached []model.VertexID
	queue   graph.Queue
}

func newSearch(g *graph.Graph) *search {
	return &search{graph: g, time: slices.Repeat([]model.Seconds{model.Never}, g.Len())}
}

// run returns the other vertices within limit of source, in a slice that the next run reuses.
// It reaches vertices below firstThrough, but does not pass through them.
func (s *search) run(source model.VertexID, limit model.Seconds, firstThrough model.VertexID) []model.VertexID {
	for _, v := range s.reached {
		s.time[v] = model.Never
	}
	s.reached = append(s.reached[:0], source)
	s.time[source] = 0
	for s.queue.Push(source, 0); len(s.queue) > 0; {
		v, time := s.queue.Pop()
		if time > s.time[v] || v < firstThrough && v != source {
			continue
		}
		for _, arc := range s.graph.At(int(v)) {
			if arrival := time + arc.Time; arrival <= limit && arrival < s.time[arc.To] {
				if s.time[arc.To] == model.Never {
					s.reached = append(s.reached, arc.To)
				}
				s.time[arc.To] = arrival
				s.queue.Push(arc.To, arrival)
			}
		}
	}
	return s.reached[1:]
}
