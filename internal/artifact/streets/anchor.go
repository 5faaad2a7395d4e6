package streets

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Anchor is where a walk starts or ends: a vertex, or a point joined to an edge. Anchors are comparable.
type Anchor struct {
	// ends are the edge's From and To, each with the time from the foot. A vertex uses only the first.
	ends [2]model.Arc
	// inward has the times the other way, from each end to the foot.
	inward [2]model.Seconds

	onEdge  bool
	edge    model.EdgeID
	segment int32         // the foot lies between this point of the edge's shape and the next
	share   float32       // of the edge's length, up to the foot
	point   geo.Point     // as it was asked for
	foot    geo.Point     // the nearest point of the edge
	access  model.Seconds // from the point to the foot
}

// AtVertex returns the anchor of a vertex.
func AtVertex(v model.VertexID) Anchor { return Anchor{ends: [2]model.Arc{{To: v}}} }

// AppendEnds appends the vertices that the anchor reaches directly:
// the vertex itself, or the From and the To of its edge. On a loop these are the same vertex.
func (a Anchor) AppendEnds(dst []model.Arc) []model.Arc {
	if !a.onEdge {
		return append(dst, a.ends[0])
	}
	for _, end := range a.ends {
		dst = append(dst, model.Arc{To: end.To, Time: a.access + end.Time})
	}
	return dst
}

// AppendApproaches is AppendEnds with the times from those vertices to the anchor.
func (a Anchor) AppendApproaches(dst []model.Arc) []model.Arc {
	a.ends[0].Time, a.ends[1].Time = a.inward[0], a.inward[1]
	return a.AppendEnds(dst)
}

// Direct returns the time from one anchor to another along their common edge, touching no vertex.
// It is 0 from a place to itself, and model.Never if they have no edge in common.
func Direct(a, b Anchor) model.Seconds {
	if a == b {
		return 0
	}
	if !a.onEdge || !b.onEdge || a.edge != b.edge {
		return model.Never
	}
	// One of the two is not positive, since both shares grow along the edge.
	forward, back := b.inward[0]-a.inward[0], a.ends[0].Time-b.ends[0].Time
	return a.access + max(forward, back) + b.access
}

// join anchors p to the edge that a search has found. Each direction of an edge is taken at an even pace.
func (g *Graph) join(p geo.Point, m match) Anchor {
	var before, length float64
	for s, i := g.segments(m.edge, g.deltas(m.edge)), int32(0); s.next(); i++ {
		if i == m.segment {
			before = length + geo.Distance(s.a, m.foot)
		}
		if s.known() {
			length += geo.Distance(s.a, s.b)
		}
	}
	edge := g.Edge(m.edge)
	share := func(whole model.Seconds) model.Seconds { return min(round(float64(whole)*before/length), whole) }
	forward, back := share(edge.Time), share(edge.BackTime())
	return Anchor{
		ends:   [2]model.Arc{{To: edge.From, Time: back}, {To: edge.To, Time: edge.Time - forward}},
		inward: [2]model.Seconds{forward, edge.BackTime() - back},
		onEdge: true, edge: m.edge, segment: m.segment, share: float32(before / max(length, math.SmallestNonzeroFloat64)),
		point: p, foot: m.foot, access: round(g.Speed.Seconds(m.metres)),
	}
}

// round returns whole seconds that are safe to add. Not a number, as from an edge of no length, is 0.
func round(seconds float64) model.Seconds {
	if seconds > 0 {
		return model.Seconds(math.Round(min(seconds, float64(model.MaxEdge))))
	}
	return 0
}
