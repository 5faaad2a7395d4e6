package hubs

import (
	"math"
	"slices"
	"sort"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// unranked is the rank of a vertex that is not a hub yet.
const unranked = math.MaxInt32

// A labeling holds the labels of the core for the hubs chosen so far. A vertex has a hub if and only if nothing on
// any shortest path between the two is more important than the hub; and a hub always has itself.
type labeling struct {
	*core
	order  []model.VertexID // the hubs, most important first
	rank   []int            // by vertex, its place in order
	labels sidedLists       // each sorted by rank
}

func newLabeling(k *core) *labeling {
	n := len(k.vertices)
	return &labeling{core: k, rank: slices.Repeat([]int{unranked}, n), labels: newSidedLists(n, k.symmetric)}
}

// addHub makes v the next hub, and adds it to the label of each vertex whose path to or from it no hub covers yet.
func (l *labeling) addHub(v model.VertexID, p *prunedSearch) {
	rank := len(l.order)
	l.order, l.rank[v] = append(l.order, v), rank
	for _, s := range sides(l.symmetric) {
		labels := l.labels[s.opposite()]
		for _, visit := range p.run(v, s, rank) {
			labels[visit.vertex] = append(labels[visit.vertex], model.Arc{To: v, Time: visit.time})
		}
	}
}

// split cuts a label into the hubs before a rank and the rest.
func (l *labeling) split(label []model.Arc, rank int) (before, rest []model.Arc) {
	i := len(label)
	if i > 0 && l.rank[label[i-1].To] >= rank {
		i = sort.Search(i, func(i int) bool { return l.rank[label[i].To] >= rank })
	}
	return label[:i], label[i:]
}

// A visit is a vertex of a shortest-path tree.
type visit struct {
	vertex model.VertexID
	parent int32 // an earlier visit; -1 for the root
	time   model.Seconds
	tried  int32 // the first hubs of its label, which do not cover it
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

// run returns the tree of the shortest paths on one side of root that no hub before a rank covers.
// The result lasts until the next call.
func (p *prunedSearch) run(root model.VertexID, s side, rank int) []visit {
	hubs, _ := p.split(p.labels[s][root], rank)
	p.rootLabel.load(hubs)
	p.times.reset()
	p.times.improve(root, 0)
	p.queue.Push(root, 0)
	p.visits, p.parent[root] = p.visits[:0], -1
	for len(p.queue) > 0 {
		v, time := p.queue.Pop()
		if time > p.times.at[v] {
			continue
		}
		hubs, _ := p.split(p.labels[s.opposite()][v], rank)
		if v != root && p.rootLabel.covers(hubs, time) {
			continue
		}
		parent := int32(len(p.visits))
		p.visits = append(p.visits, visit{v, p.parent[v], time, int32(len(hubs))})
		for _, arc := range p.arcs[s][v] {
			if p.times.improve(arc.To, time+arc.Time) && p.rank[arc.To] >= rank {
				p.parent[arc.To] = parent
				p.queue.Push(arc.To, time+arc.Time)
			}
		}
	}
	return p.visits
}
