package streets

import (
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// choice is a class of edges that a point may join, if one is near enough.
type choice struct {
	kind   model.EdgeKind
	avoids marks
	within float64 // metres
}

const (
	// stopReach is how far a stop looks for a better way than the nearest, in metres.
	stopReach = 100
	// bridgeMargin is how much further than a bridge a way on the ground may be, and still be preferred, in metres.
	bridgeMargin = 15
)

var (
	paperChoices = []choice{{model.StreetEdge, 0, math.Inf(1)}, {model.IslandEdge, 0, math.Inf(1)}}
	// A point chooses as a bus stop does. Where that would be isolated, it looks further in the same order.
	riderChoices = slices.Concat([]choice{
		{model.StreetEdge, underground, stopReach}, {model.StreetEdge, 0, stopReach},
		{model.IslandEdge, underground, stopReach}, {model.IslandEdge, 0, stopReach},
		{model.StreetEdge, underground, math.Inf(1)},
	}, paperChoices)
)

// Locate joins p to the nearest segment of a two-way street within reach, in metres, or failing that of an island.
// In the model Rider it passes over tunnels, over bridges for a way on the ground that is nearly as close,
// and over islands only for a street within 100 m.
// Of edges equally near, it takes the first. If none is within reach, ok is false and metres says how far
// the nearest is, or is +Inf if the graph has none.
func (g *Graph) Locate(p geo.Point, reach float64) (anchor Anchor, metres float64, ok bool) {
	metres = math.Inf(1)
	if !g.HasGeometry() || p == geo.Nowhere || g.indexed() == 0 {
		return Anchor{}, metres, false
	}
	choices := paperChoices
	if g.hasMarks() {
		choices = riderChoices
	}
	s := search{g: g, levels: g.levels()}
	s.ruler.place(p, g.box(s.levels.boxes()-1))
	for _, c := range choices {
		c.within = min(c.within, reach)
		if m, found := s.nearest(c); found && m.metres <= c.within {
			m = s.belowBridge(m, c.kind, reach)
			return g.join(p, m), m.metres, true
		}
	}
	// Only a point that joins nothing pays for a search of the whole Earth.
	for _, c := range paperChoices {
		if m, found := s.nearest(c); found {
			metres = min(metres, m.metres)
		}
	}
	return Anchor{}, metres, false
}

// belowBridge returns a way on the ground in place of a match that is overhead, if one is nearly as close.
func (s *search) belowBridge(m match, kind model.EdgeKind, reach float64) match {
	if s.g.marksOf(m.edge)&overhead == 0 {
		return m
	}
	c := choice{kind, underground | overhead, min(m.metres+bridgeMargin, reach)}
	if below, found := s.nearest(c); found && below.metres <= c.within {
		return below
	}
	return m
}
