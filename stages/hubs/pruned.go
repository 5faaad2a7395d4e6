package hubs

import (
	"github.com/hubwalk/hubwalk/internal/graph"
	"github.com/hubwalk/hubwalk/internal/model"
)

// A labeling holds the labels of the core for the hubs chosen so far.
type labeling struct {
	*core
	order  []model.VertexID // the hubs, most important first
	chosen []bool
	labels sidedLists // an entry names its hub by rank: its place in order
}

func newLabeling(k *core) *labeling {
	n := len(k.vertices)
	return &labeling{core: k, chosen: make([]bool, n), labels: newSidedLists(n, k.symmetric)}
}

// addHub makes v the next hub, and adds it to the label of each vertex whose path to or from it no hub covers yet.
func (l *labeling) addHub(v model.VertexID, p *prunedSearch) {
	rank := model.VertexID(len(l.order))
	l.order, l.chosen[v] = append(l.order, v), true
	for _, s := range sides(l.symmetric) {
		labels := l.labels[s.opposite()]
		for _, visit := range p.run(v, s) {
			labels[visit.vertex] = append(labels[visit.vertex], model.Arc{To: rank, Time: visit.time})
		}
	}
}

// A visit is a vertex of a shortest-path tree.
type visit struct {
	vertex model.VertexID
	parent int32 // an earlier visit; -1 for the root
	time   model.Seconds
}

// A prunedSearch is Dijkstra's algorithm on the core, cut off wherever the labels already give the distance.
type prunedSearch struct {
	*labeling
	viaHub  hubTimes // the root's label
	time    []model.Seconds
	parent  []int32
	reached []model.VertexID
	queue   graph.Queue
	visits  []visit
}

func newPrunedSearch(l *labeling) *prunedSearch {
	n := len(l.vertices)
	return &prunedSearch{labeling: l, viaHub: unreached(n), time: unreached(n), parent: make([]int32, n)}
}

// run returns the tree of the shortest paths on one side of root that no hub covers. It lasts until the next call.
func (p *prunedSearch) run(root model.VertexID, s side) []visit {
	p.viaHub.set(p.labels[s][root])
	p.visits = p.visits[:0]
	p.reach(root, -1, 0)
	for len(p.queue) > 0 {
		v, time := p.queue.Pop()
		if time > p.time[v] || v != root && p.viaHub.covers(p.labels[s.opposite()][v], time) {
			continue
		}
		parent := int32(len(p.visits))
		p.visits = append(p.visits, visit{v, p.parent[v], time})
		for _, arc := range p.arcs[s].At(int(v)) {
			if time+arc.Time < p.time[arc.To] && !p.chosen[arc.To] {
				p.reach(arc.To, parent, time+arc.Time)
			}
		}
	}
	for _, v := range p.reached {
		p.time[v] = model.Never
	}
	p.reached = p.reached[:0]
	p.viaHub.unset(p.labels[s][root])
	return p.visits
}

func (p *prunedSearch) reach(v model.VertexID, parent int32, time model.Seconds) {
	p.time[v], p.parent[v] = time, parent
	p.reached = append(p.reached, v)
	p.queue.Push(v, time)
}

// hubTimes is one label spread out by hub, with model.Never for the hubs that it lacks.
type hubTimes []model.Seconds

func (t hubTimes) set(label []model.Arc) {
	for _, entry := range label {
		t[entry.To] = entry.Time
	}
}

func (t hubTimes) unset(label []model.Arc) {
	for _, entry := range label {
		t[entry.To] = model.Never
	}
}

// covers reports whether a hub shared with the other label gives a path that takes no longer than time.
func (t hubTimes) covers(other []model.Arc, time model.Seconds) bool {
	// The latest hubs are the nearest, and the likeliest to be on the path.
	for i := len(other) - 1; i >= 0; i-- {
		if t[other[i].To]+other[i].Time <= time {
			return true
		}
	}
	return false
}
