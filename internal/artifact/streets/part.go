package streets

import (
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// Part is a piece of a walk: an edge, some of one, or a straight line.
type Part struct {
	arc arc // offStreet for a line
	// first and last are in the order of the edge, whichever way it is walked.
	first, last offset
}

const offStreet arc = math.MaxUint32

// offset is a place along an edge.
type offset struct {
	point   geo.Point // geo.Nowhere at an end of the edge
	segment int32
	share   float32 // of the edge's length
}

// edgeEnds are the offsets of an edge's From and its To. They lie before and after all others.
var edgeEnds = [2]offset{{point: geo.Nowhere, segment: -1}, {point: geo.Nowhere, segment: math.MaxInt32, share: 1}}

// Line returns a part that follows no street.
func Line(from, to geo.Point) Part {
	return Part{arc: offStreet, first: offset{point: from}, last: offset{point: to}}
}

// along returns the part of an edge from one offset to another.
func along(forward arc, from, to offset) Part {
	if to.segment < from.segment || to.segment == from.segment && to.share < from.share {
		return Part{forward ^ 1, to, from}
	}
	return Part{forward, from, to}
}

func whole(a arc) Part { return Part{a, edgeEnds[0], edgeEnds[1]} }

// appendWalked appends the points of a part, as they are walked. They are at least two.
func (g *Graph) appendWalked(dst []geo.Point, p Part) []geo.Point {
	if p.arc == offStreet {
		return append(dst, p.first.point, p.last.point)
	}
	n := len(dst)
	dst = g.AppendShape(dst, p.arc.edge())
	if p.last.point != geo.Nowhere {
		dst = append(dst[:n+int(p.last.segment)+1], p.last.point)
	}
	if p.first.point != geo.Nowhere {
		dst = slices.Replace(dst, n, n+int(p.first.segment)+1, p.first.point)
	}
	if p.backward() {
		slices.Reverse(dst[n:])
	}
	return dst
}

func (p Part) backward() bool { return p.arc != offStreet && p.arc.backward() }

// AppendPath appends the points of a walk to an empty list. It leaves out unknown positions and never has one twice
// in a row, so it has a single point if the walk goes nowhere, and none without geometry.
func (g *Graph) AppendPath(empty []geo.Point, walk []Part) []geo.Point {
	if !g.HasGeometry() {
		return empty
	}
	path := empty
	for _, part := range walk {
		path = g.appendWalked(path, part)
	}
	return slices.Compact(slices.DeleteFunc(path, func(p geo.Point) bool { return p == geo.Nowhere }))
}
