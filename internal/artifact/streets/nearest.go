package streets

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// match is the point of an edge that is nearest to some other point.
type match struct {
	edge    model.EdgeID
	segment int32
	foot    geo.Point
	metres  float64
}

// search is a descent of the index, nearest box first, for the nearest of the edges from first to end.
type search struct {
	g          *Graph
	levels     levels
	ruler      ruler
	first, end int
	avoids     marks

	best    float64 // squared metres
	found   bool
	edge    model.EdgeID
	segment int32
	a, b    geo.Point
}

// nearest finds the nearest two-way edge of a class. It may miss one that is too far to be chosen.
func (s *search) nearest(c choice) (match, bool) {
	if s.first, s.end = s.g.GroupEnds.Span(int(c.kind)); s.first == s.end {
		return match{}, false
	}
	s.avoids, s.found, s.edge, s.ruler.curved = c.avoids, false, 0, false
	flat, wanted := s.ruler.flatRange(), (c.within+1)*(c.within+1)
	s.descend(min(flat, wanted))
	if !s.found && flat < wanted {
		s.ruler.curved = true
		s.descend(math.MaxFloat64)
	}
	if !s.found {
		return match{}, false
	}
	foot := s.ruler.foot(s.a, s.b)
	return match{edge: s.edge, segment: s.segment, foot: foot, metres: geo.Distance(s.ruler.origin, foot)}, true
}

func (s *search) descend(within float64) {
	s.best = within
	s.visit(s.levels.count-1, 0)
}

// visit searches box i of a level.
func (s *search) visit(level, i int) {
	// Its children are edges or boxes, and only some of them may hold edges that are wanted.
	shift := uint(level*fanOutBits) % 64
	first, end := max(i*fanOut, s.first>>shift), min((i+1)*fanOut, (s.end-1)>>shift+1)
	var near ranking
	switch {
	case level > 0:
		start := s.levels.starts[level-1]
		near.addBoxes(&s.ruler, s.g.Boxes[(start+first)*boxSize:(start+end)*boxSize], s.best)
	case s.ruler.isPlain() && len(s.g.Cells) > 0:
		near.addCells(&s.ruler, s.g.box(i), s.g.Cells[first*cellsSize:end*cellsSize], s.best)
	default:
		s.scan(model.EdgeID(first), model.EdgeID(end))
	}
	for near.count > 0 {
		next := near.pop()
		if !next.within(s.best) {
			return
		}
		if child := first + next.child(); level > 0 {
			s.visit(level-1, child)
		} else {
			s.scan(model.EdgeID(child), model.EdgeID(child+1))
		}
	}
}

// scan measures every segment of some edges of one block.
func (s *search) scan(first, end model.EdgeID) {
	rest := s.g.blockFrom(first)
	for e := first; e < end; e++ {
		var deltas []byte
		deltas, rest = rest.cut()
		if s.avoids != 0 && s.avoids&s.g.marksOf(e) != 0 {
			continue
		}
		shape := s.g.segments(e, deltas)
		for i := int32(0); shape.next(); i++ {
			if s.ruler.isBeyond(shape.a, shape.b, s.best) || !shape.known() {
				continue
			}
			if d := s.ruler.toSegment(shape.a, shape.b); d < s.best || d == s.best && e < s.edge {
				s.best, s.found, s.edge, s.segment, s.a, s.b = d, true, e, i, shape.a, shape.b
			}
		}
	}
}
