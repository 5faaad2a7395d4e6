package streets

import (
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// flatRange is how far a flat map is trusted, in metres, at the equator. It shrinks towards the poles,
// so that the map's error stays well under a metre.
const flatRange = 2000

// choice is a class of edges that a point may join, if one is near enough.
type choice struct {
	kind    model.EdgeKind
	surface bool    // underground edges are passed over
	within  float64 // metres
}

// stopReach is how far a stop looks for a better way than the nearest, in metres.
const stopReach = 100

var (
	paperChoices = []choice{{model.StreetEdge, false, math.Inf(1)}, {model.IslandEdge, false, math.Inf(1)}}
	// A point chooses as a bus stop does. Where that would be isolated, it looks further in the same order.
	riderChoices = slices.Concat([]choice{
		{model.StreetEdge, true, stopReach}, {model.StreetEdge, false, stopReach},
		{model.IslandEdge, true, stopReach}, {model.IslandEdge, false, stopReach},
		{model.StreetEdge, true, math.Inf(1)},
	}, paperChoices)
)

// Locate joins p to the nearest segment of a two-way street within reach, in metres, or failing that of an island.
// In the model Rider it passes over tunnels, and over islands only for a street within 100 m.
// Of edges equally near, it takes the first. If none is within reach, ok is false and metres says how far
// the nearest is, or is +Inf if the graph has none.
func (g *Graph) Locate(p geo.Point, reach float64) (anchor Anchor, metres float64, ok bool) {
	metres = math.Inf(1)
	if !g.HasGeometry() || p == geo.Nowhere {
		return Anchor{}, metres, false
	}
	choices := paperChoices
	if g.hasLevels() {
		choices = riderChoices
	}
	for _, c := range choices {
		m, found := g.nearest(p, c)
		if !found {
			continue
		}
		if m.metres <= min(reach, c.within) {
			return g.join(p, m), m.metres, true
		}
		metres = min(metres, m.metres)
	}
	return Anchor{}, metres, false
}

// match is the point of an edge that is nearest to some other point.
type match struct {
	edge    model.EdgeID
	segment int32
	foot    geo.Point
	metres  float64
}

// nearest finds the nearest two-way edge of a class. It may miss one that is too far to be chosen.
func (g *Graph) nearest(p geo.Point, c choice) (match, bool) {
	s := search{g: g, levels: g.levels(), ruler: ruler{origin: p, plane: geo.Around(p)}, surface: c.surface}
	if s.first, s.end = g.GroupEnds.Span(int(c.kind)); s.first == s.end {
		return match{}, false
	}
	flat, wanted := flatRange*flatRange*math.Cos(geo.Radians(p.Lat)), (c.within+1)*(c.within+1)
	s.best = min(flat, wanted)
	s.visit(s.levels.count-1, 0)
	if !s.found && flat < wanted {
		s.best, s.ruler.curved = math.MaxFloat64, true
		s.visit(s.levels.count-1, 0)
	}
	foot := s.ruler.foot(s.a, s.b)
	return match{edge: s.edge, segment: s.segment, foot: foot, metres: geo.Distance(p, foot)}, s.found
}

// search is a descent of the index, nearest box first, for the nearest of the edges from first to end.
type search struct {
	g          *Graph
	levels     levels
	ruler      ruler
	first, end int
	surface    bool

	best    float64 // squared metres
	found   bool
	edge    model.EdgeID
	segment int32
	a, b    geo.Point
}

// visit searches box i of a level.
func (s *search) visit(level, i int) {
	// Its children are edges or boxes, and only some of them may hold edges that are wanted.
	shift := level * fanOutBits
	first, end := max(i*fanOut, s.first>>shift), min((i+1)*fanOut, (s.end-1)>>shift+1)
	if level == 0 {
		s.scan(model.EdgeID(first), model.EdgeID(end))
		return
	}
	var room [fanOut]float64
	distances := room[:end-first]
	for child := range distances {
		distances[child] = s.ruler.toBox(s.g.box(s.levels.starts[level-1] + first + child))
	}
	for {
		next, least := -1, s.best
		for child, d := range distances {
			if d <= least {
				next, least = child, d
			}
		}
		if next < 0 {
			return
		}
		distances[next] = math.Inf(1)
		s.visit(level-1, first+next)
	}
}

// scan measures every segment of some edges of one block.
func (s *search) scan(first, end model.EdgeID) {
	rest := s.g.blockFrom(first)
	for e := first; e < end; e++ {
		var deltas []byte
		deltas, rest = rest.cut()
		if s.surface && s.g.isUnderground(e) {
			continue
		}
		shape := s.g.segments(e, deltas)
		for i := int32(0); shape.next(); i++ {
			if !shape.known() {
				continue
			}
			if d := s.ruler.toSegment(shape.a, shape.b); d < s.best || d == s.best && e < s.edge {
				s.best, s.found, s.edge, s.segment, s.a, s.b = d, true, e, i, shape.a, shape.b
			}
		}
	}
}
