package streets

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Path finds a shortest walk by A*, and of those one with the fewest stated transfers. The potential, which may be nil,
// is a consistent lower bound on the time from a vertex to the anchor to, and model.Never if there is no way.
//
// The path runs from the very point to the very point. It leaves out unknown positions and never has one twice
// in a row, so it has a single point if the walk goes nowhere, and none without geometry.
func (w *Walker) Path(from, to Anchor, potential func(model.VertexID) model.Seconds) (path []geo.Point, time model.Seconds, ok bool) {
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
	if best.time >= model.Never {
		return nil, model.Never, false
	}
	if w.g.HasGeometry() {
		path = w.trace(from, to, best)
	}
	return path, best.time, true
}

// trace follows the parents from the end of a walk, and then turns the points round.
func (w *Walker) trace(from, to Anchor, last label) []geo.Point {
	points := w.shape[:0]
	if last.parent == noLabel {
		points = w.g.appendDirect(points, to, from)
	} else {
		points = w.g.appendExit(points, to, last.via)
		l := w.labels[last.parent]
		for ; l.parent != noLabel; l = w.labels[l.parent] {
			points = w.g.appendArc(points, l.via^1)
		}
		n := len(points)
		points = w.g.appendExit(points, from, l.via)
		slices.Reverse(points[n:])
	}
	w.shape = points
	slices.Reverse(points)
	return slices.Clone(slices.Compact(slices.DeleteFunc(points, func(p geo.Point) bool { return p == geo.Nowhere })))
}

// appendArc appends the shape of an edge in the direction of an arc.
func (g *Graph) appendArc(dst []geo.Point, a arc) []geo.Point {
	n := len(dst)
	dst = g.AppendShape(dst, a.edge())
	if a.backward() {
		slices.Reverse(dst[n:])
	}
	return dst
}

// appendExit appends the way from an anchor to one of its ends: 0 for its edge's From, 1 for its To.
func (g *Graph) appendExit(dst []geo.Point, a Anchor, side arc) []geo.Point {
	if !a.onEdge {
		return append(dst, g.Point(a.ends[0].To))
	}
	dst = append(dst, a.point, a.foot)
	n := len(dst)
	dst = g.AppendShape(dst, a.edge)
	past := n + int(a.segment) + 1
	if side == 1 {
		return slices.Delete(dst, n, past)
	}
	slices.Reverse(dst[n:past])
	return dst[:past]
}

// appendDirect appends the way that Direct times.
func (g *Graph) appendDirect(dst []geo.Point, a, b Anchor) []geo.Point {
	switch {
	case !a.onEdge:
		return g.appendExit(dst, a, 0)
	case a == b:
		return append(dst, a.point)
	}
	side, between := arc(1), int(b.segment-a.segment)
	if between < 0 {
		side, between = 0, -between
	}
	// Head for the end that lies beyond b, and stop after a's point, its foot and the corners in between.
	return append(g.appendExit(dst, a, side)[:len(dst)+2+between], b.foot, b.point)
}
