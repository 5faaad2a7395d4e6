package hubs

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A member is a vertex of a region.
type member struct {
	vertex model.VertexID
	time   model.Seconds
	top    int32 // the rank of the most important hub between it and the root
	window
}

// A window is the stretch of a label that holds the hubs that the root may pass.
type window struct{ first, end int32 }

// A region holds the vertices on one side of a root whose shortest paths no hub before a rank covers. That is the
// tree of a pruned search. But finished labels give every distance, so the vertices can be tried in any order.
type region struct {
	*labeling
	side      side
	rootLabel *timeTable
	members   []member
	queue     []model.VertexID
	queued    []uint8 // by vertex, 1 or 0
}

func newRegion(l *labeling, s side) *region {
	n := len(l.vertices)
	return &region{labeling: l, side: s, rootLabel: newTimeTable(n), queue: make([]model.VertexID, n+1), queued: make([]uint8, n)}
}

// flood finds the members, breadth first. The root is always one. Its label must be loaded.
func (r *region) flood(root model.VertexID, rank int32) []member {
	labels, arcs, queue, queued := r.labels[r.side.opposite()], r.arcs[r.side], r.queue, r.queued
	r.members, queue[0], queued[root] = r.members[:0], root, 1
	end := 1
	for next := 0; next < end; next++ {
		v := queue[next]
		m, covered := r.measure(labels[v], rank, r.rank[root])
		if covered && v != root {
			continue
		}
		m.vertex = v
		r.members = append(r.members, m)
		for _, arc := range arcs.At(int(v)) {
			queue[end] = arc.To
			end += int(1 - queued[arc.To])
			queued[arc.To] = 1
		}
	}
	for _, v := range queue[:end] {
		queued[v] = 0
	}
	return r.members
}

// measure joins a label to the root's, whose hubs from the rank first to the rank last may be passed.
func (r *region) measure(label []model.Arc, first, last int32) (m member, covered bool) {
	at, rank := r.rootLabel.at, r.rank[:len(r.rootLabel.at)]
	i, high := 0, model.Never
	for ; i < len(label) && rank[label[i].To] < first; i++ {
		high = min(high, at[label[i].To]+label[i].Time)
	}
	m.first = int32(i)
	best := uint64(model.Never) << 32
	for ; uint(i) < uint(len(label)) && rank[label[i].To] <= last; i++ {
		best = min(best, uint64(at[label[i].To]+label[i].Time)<<32|uint64(rank[label[i].To]))
	}
	m.end, m.time, m.top = int32(i), model.Seconds(best>>32), int32(best)
	return m, high <= m.time
}
