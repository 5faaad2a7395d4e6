package hubs

import (
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A visit is a vertex of a shortest-path tree.
type visit struct {
	vertex model.VertexID
	parent int32 // an earlier visit; -1 for the root
	time   model.Seconds
}

// A prunedSearch is Dijkstra's algorithm on the core, cut off wherever the labels already give the distance.
type prunedSearch struct {
	*labeling
	rootLabel *timeTable
	times     *timeTable
	parent    []int32
	queue     graph.Queue
	visits    []visit
}

func newPrunedSearch(l *labeling) *prunedSearch {
	n := len(l.vertices)
	return &prunedSearch{labeling: l, rootLabel: newTimeTable(n), times: newTimeTable(n), parent: make([]int32, n)}
}

// run returns the tree of the shortest paths on one side of root that no hub of the labels covers, and that meet
// no vertex before a rank. The result lasts until the next call.
func (p *prunedSearch) run(root model.VertexID, s side, rank int32) []visit {
	labels, arcs := p.labels[s.opposite()], p.arcs[s]
	p.rootLabel.load(p.labels[s][root])
	p.times.reset()
	p.times.improve(root, 0)
	p.queue.Push(root, 0)
	p.visits, p.parent[root] = p.visits[:0], -1
	for len(p.queue) > 0 {
		v, time := p.queue.Pop()
		if time > p.times.at[v] || v != root && p.rootLabel.covers(labels[v], time) {
			continue
		}
		parent := int32(len(p.visits))
		p.visits = append(p.visits, visit{v, p.parent[v], time})
		for _, arc := range arcs.At(int(v)) {
			if p.times.improve(arc.To, time+arc.Time) && p.rank[arc.To] >= rank {
				p.parent[arc.To] = parent
				p.queue.Push(arc.To, time+arc.Time)
			}
		}
	}
	return p.visits
}
