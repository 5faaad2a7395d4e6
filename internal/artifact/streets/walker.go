package streets

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// noLabel is the parent of a label at which a walk starts.
const noLabel = -1

// label is the best walk found so far to a vertex.
type label struct {
	vertex    model.VertexID
	time      model.Seconds
	transfers int32         // the number of TransferEdges walked, which breaks ties
	potential model.Seconds // asked for once, since it may be costly
	parent    int32         // an index into Walker.labels
	via       arc           // from the parent; at a start, which end of the anchor this is
	queued    bool
	settled   bool
}

func (l *label) beats(other *label) bool {
	return l.time < other.time || l.time == other.time && l.transfers < other.transfers
}

// Walker is the scratch memory of searches on a graph. It serves one goroutine at a time.
type Walker struct {
	g *Graph
	// index and labels are a sparse set, which needs no clearing: an entry of index counts only if
	// its label points back. A search touches 4 bytes per vertex beyond the labels that it makes.
	index  []int32
	labels []label
	queue  graph.Queue

	potential func(model.VertexID) model.Seconds
	// closed marks the terminals, which a search enters only if it ends there. It stops after the last one.
	closed []bool
}

// NewWalker returns a walker on g, whose walks pass through none of the terminals.
func (g *Graph) NewWalker(terminals ...model.VertexID) *Walker {
	w := &Walker{g: g, index: make([]int32, g.Vertices)}
	if len(terminals) > 0 {
		w.closed = make([]bool, slices.Max(terminals)+1)
	}
	for _, v := range terminals {
		w.closed[v] = true
	}
	return w
}

func (w *Walker) isClosed(v model.VertexID) bool { return int(v) < len(w.closed) && w.closed[v] }

func (w *Walker) reset(potential func(model.VertexID) model.Seconds) {
	w.labels, w.queue, w.potential = w.labels[:0], w.queue[:0], potential
}

// label returns nil for a vertex that the search has not met.
func (w *Walker) label(v model.VertexID) *label {
	if i := int(w.index[v]); i < len(w.labels) && w.labels[i].vertex == v {
		return &w.labels[i]
	}
	return nil
}

// start queues the ends of an anchor that is left at some time.
func (w *Walker) start(a Anchor, time model.Seconds) {
	var room [2]model.Arc
	for side, end := range a.AppendEnds(room[:0]) {
		w.offer(label{vertex: end.To, time: time + end.Time, parent: noLabel, via: arc(side)})
	}
}

// offer keeps a walk, and queues its vertex, if it is the best so far.
func (w *Walker) offer(l label) {
	switch old := w.label(l.vertex); {
	case l.time >= model.Never:
		return
	case old == nil:
		// A closed vertex is a start, and its labels do not know its arcs to other terminals.
		if w.potential != nil && !w.isClosed(l.vertex) {
			l.potential = min(max(w.potential(l.vertex), 0), model.Never)
		}
		l.queued, w.index[l.vertex] = true, int32(len(w.labels))
		w.labels = append(w.labels, l)
	case !l.beats(old):
		return
	case old.settled && l.time < old.time:
		// Only an inconsistent potential, from damaged labels, gets here. Going back could take for ever.
		return
	default:
		l.potential, l.queued, l.settled = old.potential, true, old.settled
		*old = l
	}
	w.queue.Push(l.vertex, l.time+l.potential)
}

// settle takes the next vertex whose key is at most limit, and relaxes its arcs. It returns false if there is none.
// A vertex comes again if a walk of the same time with fewer transfers turns up.
func (w *Walker) settle(limit model.Seconds) (label, bool) {
	for len(w.queue) > 0 {
		v, key := w.queue.Pop()
		if key > limit {
			break
		}
		if l := w.label(v); l.queued {
			l.queued, l.settled = false, true
			settled := *l
			w.relax(settled)
			return settled, true
		}
	}
	return label{}, false
}

func (w *Walker) relax(from label) {
	g := w.g
	firstTransfer := g.firstTransfer()
	start, end := g.ArcEnds.Span(int(from.vertex))
	for i := start; i < end; i++ {
		a := arc(g.Arcs.At(i))
		to := label{
			vertex: g.head(a), time: from.time + g.time(a), transfers: from.transfers,
			parent: w.index[from.vertex], via: a,
		}
		if a.edge() >= firstTransfer {
			to.transfers++
		}
		if !w.isClosed(to.vertex) {
			w.offer(to)
		}
	}
}
