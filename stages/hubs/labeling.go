package hubs

import (
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// unranked is the rank of a vertex that is not a hub yet.
const unranked = math.MaxInt32

// A labeling holds the labels of the core for the hubs chosen so far. A vertex has a hub if and only if nothing on
// any shortest path between the two is more important than the hub; and a hub always has itself.
type labeling struct {
	*core
	order  []model.VertexID // the hubs, most important first
	rank   []int32          // by vertex, its place in order
	labels sidedLists       // each sorted by rank
}

func newLabeling(k *core) *labeling {
	n := len(k.vertices)
	return &labeling{core: k, rank: slices.Repeat([]int32{unranked}, n), labels: newSidedLists(n, k.symmetric)}
}

// choose makes v the next hub. The labels lack it until addHubs.
func (l *labeling) choose(v model.VertexID) {
	l.order, l.rank[v] = append(l.order, v), int32(len(l.order))
}

// addHubs adds each hub from a rank on to the label of every vertex whose path to or from it no earlier hub covers.
// The hubs of a batch search at once. They cannot prune each other then, so enter does that afterwards.
func (l *labeling) addHubs(j *job, first int, searches []*prunedSearch) error {
	sides := sides(l.symmetric)
	l.gather(orderingRoom)
	for first < len(l.order) {
		batch := l.order[first:min(len(l.order), first+hubBatchSize(first))]
		trees := make([][]visit, len(batch)*len(sides))
		err := j.each(len(trees), func(t, i int) {
			hub := batch[i/len(sides)]
			trees[i] = slices.Clone(searches[t].run(hub, sides[i%len(sides)], l.rank[hub]))
		})
		if err != nil {
			return err
		}
		for i, tree := range trees {
			l.enter(tree, sides[i%len(sides)], int32(first), searches[0].rootLabel)
		}
		first += len(batch)
		j.report(ordering, first, len(l.vertices))
	}
	return nil
}

// enter adds the root of a tree to the labels of those of its vertices that no hub from a rank on covers.
func (l *labeling) enter(tree []visit, s side, rank int32, rivals *timeTable) {
	hub, labels := tree[0].vertex, l.labels[s.opposite()]
	rivals.load(l.tail(l.labels[s][hub], rank))
	for _, x := range tree {
		if x.vertex == hub || len(rivals.set) == 0 || !rivals.covers(l.tail(labels[x.vertex], rank), x.time) {
			labels[x.vertex] = append(labels[x.vertex], model.Arc{To: hub, Time: x.time})
		}
	}
}

// tail returns the hubs of a label from a rank on.
func (l *labeling) tail(label []model.Arc, rank int32) []model.Arc {
	i := len(label)
	for i > 0 && l.rank[label[i-1].To] >= rank {
		i--
	}
	return label[i:]
}

// gather moves the labels of a side into one array, each with room for more entries. Labels that have grown one by
// one lie all over the heap, and a search would touch a page of memory for each.
func (l *labeling) gather(room int) {
	for _, s := range sides(l.symmetric) {
		total := 0
		for _, label := range l.labels[s] {
			total += len(label) + room
		}
		free := make([]model.Arc, total)
		for v, label := range l.labels[s] {
			size := len(label) + room
			l.labels[s][v], free = append(free[:0:size], label...), free[size:]
		}
	}
}
