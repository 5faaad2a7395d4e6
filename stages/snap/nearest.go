package snap

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// anchor is a stop or a location of a station, with what lies within its reach.
type anchor struct {
	point   geo.Point
	outdoor bool // it may be joined to the streets
	network surroundings
	islands surroundings
}

// surroundings is the nearest part of one class of streets.
type surroundings struct {
	nodes    []nearNode // up to maxLinks, nearest first
	crossing *crossing  // counts only if there are no nodes
}

type nearNode struct {
	node   model.NodeID
	metres float64
}

// crossing is the point of a segment that is nearest to an anchor.
type crossing struct {
	segment segment
	point   geo.Point
	metres  float64
}

func anchorsOf(places *model.Places) []anchor {
	anchors := make([]anchor, 0, len(places.Stops)+len(places.Locations))
	for _, stop := range places.Stops {
		anchors = append(anchors, anchor{point: stop.Point, outdoor: stop.Point != geo.Nowhere})
	}
	for _, location := range places.Locations {
		anchors = append(anchors, anchor{point: location.Point})
	}
	// An entrance without pathways leads nowhere, and its links would only be short cuts between streets.
	for _, p := range places.Pathways {
		for _, v := range [...]model.VertexID{p.From, p.To} {
			if i := int(v) - len(places.Stops); i >= 0 {
				anchors[v].outdoor = places.Locations[i].Entrance && anchors[v].point != geo.Nowhere
			}
		}
	}
	return anchors
}

func (a *anchor) among(islands bool) *surroundings {
	if islands {
		return &a.islands
	}
	return &a.network
}

// chosen returns the streets that a would join: islands are a last resort.
func (a *anchor) chosen() *surroundings { return a.among(a.network.snapping() == model.Isolated) }

func (s *surroundings) snapping() model.Snapping {
	switch {
	case len(s.nodes) > 0 && s.nodes[0].metres < identifyMetres:
		return model.Identified
	case len(s.nodes) > 0:
		return model.Linked
	case s.crossing != nil:
		return model.Split
	}
	return model.Isolated
}

// unreached indexes the anchors that have no node of the network within reach so far.
func (b *builder) unreached() *anchorIndex {
	index := new(anchorIndex)
	for i := range b.anchors {
		if a := &b.anchors[i]; a.outdoor && len(a.network.nodes) == 0 {
			index.insert(a)
		}
	}
	return index
}

// findNodes gives each anchor its nearest nodes. They come in order of id, so the first of a tie stays first.
func (b *builder) findNodes(ctx context.Context) error {
	index := b.unreached()
	for n, point := range b.streets.Nodes {
		if err := poll(ctx, n); err != nil {
			return err
		}
		index.near(point, point, func(a *anchor) {
			metres := geo.Distance(a.point, point)
			s := a.among(b.island[n])
			rank := len(s.nodes)
			for rank > 0 && metres < s.nodes[rank-1].metres {
				rank--
			}
			if metres <= reachMetres && rank < maxLinks {
				s.nodes = slices.Insert(s.nodes[:min(len(s.nodes), maxLinks-1)], rank, nearNode{model.NodeID(n), metres})
			}
		})
	}
	return nil
}

// findSegments gives the remaining anchors their nearest segment, the first of a tie.
func (b *builder) findSegments(ctx context.Context) error {
	index := b.unreached()
	return b.eachSegment(ctx, func(seg segment) {
		from, to := b.streets.Nodes[b.start(seg)], b.streets.Nodes[b.end(seg)]
		index.near(from, to, func(a *anchor) {
			plane := geo.Around(a.point)
			point := plane.Point(plane.Nearest(from, to))
			metres := geo.Distance(a.point, point)
			if s := a.among(b.island[b.start(seg)]); metres <= reachMetres && (s.crossing == nil || metres < s.crossing.metres) {
				s.crossing = &crossing{seg, point, metres}
			}
		})
	})
}
