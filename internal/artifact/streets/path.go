package streets

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Path appends the parts of a shortest walk, which it finds by A*, and of those one with the fewest stated transfers.
// They run from the very point to the very point. The time is model.Never if there is no walk.
//
// The potential, which may be nil, is a consistent lower bound on the time from a vertex to the anchor to,
// and model.Never if there is no way.
func (w *Walker) Path(dst []Part, from, to Anchor, potential func(model.VertexID) model.Seconds) ([]Part, model.Seconds) {
	var room [2]model.Arc
	ends := to.AppendApproaches(room[:0])
	// best is the walk to the anchor itself: its parent is the last vertex, and via is the end that this is.
	best := label{time: Direct(from, to), parent: noLabel}

	if v := ends[0].To; !to.onEdge && w.isClosed(v) {
		w.closed[v] = false
		defer func() { w.closed[v] = true }()
	}
	w.reset(potential)
	w.start(from, 0)
	for {
		l, more := w.settle(min(best.time, model.Never-1))
		if !more {
			break
		}
		for side, end := range ends {
			walk := label{time: l.time + end.Time, transfers: l.transfers, parent: w.index[l.vertex], via: arc(side)}
			if end.To == l.vertex && walk.beats(&best) {
				best = walk
			}
		}
	}
	switch {
	case best.time >= model.Never:
		return dst, model.Never
	case best.parent == noLabel:
		return w.g.appendDirect(dst, from, to), best.time
	}
	return w.trace(dst, from, to, best), best.time
}

// trace follows the parents from the end of a walk, and then turns the parts round.
func (w *Walker) trace(dst []Part, from, to Anchor, last label) []Part {
	n := len(dst)
	if to.onEdge {
		dst = append(dst, Line(to.foot, to.point), along(to.forward(), edgeEnds[last.via], to.offset()))
	}
	l := w.labels[last.parent]
	for ; l.parent != noLabel; l = w.labels[l.parent] {
		dst = append(dst, whole(l.via))
	}
	if from.onEdge {
		dst = append(dst, along(from.forward(), from.offset(), edgeEnds[l.via]), Line(from.point, from.foot))
	}
	slices.Reverse(dst[n:])
	return dst
}

func (a Anchor) forward() arc { return arc(2 * a.edge) }

func (a Anchor) offset() offset { return offset{a.foot, a.segment, a.share} }

// appendDirect appends the way that Direct times.
func (g *Graph) appendDirect(dst []Part, a, b Anchor) []Part {
	switch {
	case !a.onEdge:
		return append(dst, Line(g.Point(a.ends[0].To), g.Point(a.ends[0].To)))
	case a == b:
		return append(dst, Line(a.point, a.point))
	}
	return append(dst, Line(a.point, a.foot), along(a.forward(), a.offset(), b.offset()), Line(b.foot, b.point))
}

// appendArc appends the shape of an edge in the direction of an arc.
func (g *Graph) appendArc(dst []geo.Point, a arc) []geo.Point {
	return g.appendWalked(dst, whole(a))
}

// appendExit appends the way from an anchor to one of its ends: 0 for its edge's From, 1 for its To.
func (g *Graph) appendExit(dst []geo.Point, a Anchor, side arc) []geo.Point {
	if !a.onEdge {
		return append(dst, g.Point(a.ends[0].To))
	}
	return g.appendWalked(append(dst, a.point), along(a.forward(), a.offset(), edgeEnds[side]))
}
