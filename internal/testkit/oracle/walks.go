package oracle

import (
	"container/heap"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// graph finds the shortest walks from a vertex when it is first asked for one.
type graph struct {
	arcs      [][]model.Arc
	terminals []model.StopID // no walk passes through these
	times     [][]model.Seconds
}

func newGraph(vertices int) *graph {
	return &graph{arcs: make([][]model.Arc, vertices), times: make([][]model.Seconds, vertices)}
}

func (o *Oracle) mapWalks() {
	places, vertices := &o.Timetable.Places, o.Footpaths.Vertices
	o.footpaths, o.walking, o.transfers = newGraph(vertices), newGraph(vertices), newGraph(len(places.Stops))
	for _, g := range []*graph{o.footpaths, o.walking} {
		g.terminals = o.Footpaths.Terminals
		for _, e := range o.Footpaths.Edges {
			if g.add(e.From, e.To, e.Time); !e.OneWay {
				g.add(e.To, e.From, e.BackTime())
			}
		}
	}
	for _, t := range places.Transfers {
		o.walking.add(model.VertexID(t.From), model.VertexID(t.To), t.Time)
		o.transfers.add(model.VertexID(t.From), model.VertexID(t.To), t.Time)
	}
	for a := range model.VertexID(len(places.Stops)) {
		for b, walk := range o.footpaths.dijkstra(a, o.Radius)[:len(places.Stops)] {
			if walk <= o.Radius {
				o.transfers.add(a, model.VertexID(b), walk)
			}
		}
	}
}

func (g *graph) add(from, to model.VertexID, time model.Seconds) {
	g.arcs[from] = append(g.arcs[from], model.Arc{To: to, Time: time})
}

// time returns that of the shortest walk, or model.Never.
func (g *graph) time(from, to model.VertexID) model.Seconds {
	if g.times[from] == nil {
		g.times[from] = g.dijkstra(from, model.Never)
	}
	return g.times[from][to]
}

// dijkstra returns the time to each vertex. Those up to the limit are exact.
func (g *graph) dijkstra(from model.VertexID, limit model.Seconds) []model.Seconds {
	times := slices.Repeat([]model.Seconds{model.Never}, len(g.arcs))
	times[from] = 0
	for q := (&queue{{To: from}}); q.Len() > 0; {
		at, _ := heap.Pop(q).(model.Arc)
		if _, terminal := slices.BinarySearch(g.terminals, model.StopID(at.To)); at.Time > min(times[at.To], limit) || terminal && at.To != from {
			continue
		}
		for _, arc := range g.arcs[at.To] {
			if arc.Time += at.Time; arc.Time < times[arc.To] {
				times[arc.To] = arc.Time
				heap.Push(q, arc)
			}
		}
	}
	return times
}

// queue is a heap of vertices by time.
type queue []model.Arc

func (q *queue) Len() int           { return len(*q) }
func (q *queue) Less(i, j int) bool { return (*q)[i].Time < (*q)[j].Time }
func (q *queue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

func (q *queue) Push(x any) {
	arc, _ := x.(model.Arc)
	*q = append(*q, arc)
}

func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
