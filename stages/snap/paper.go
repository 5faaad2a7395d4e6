package snap

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// maxLinks is the number of nearest nodes to which the paper links a stop.
	maxLinks = 5
	// A component with fewer than islandNodes nodes is usually a platform or a yard that was drawn
	// without its way out. A stop that joined it would be stranded.
	islandNodes = 40
)

// paper snaps as the model Paper does.
type paper struct {
	*builder
	near []nearby // by anchor
}

func (p *paper) steps() []step {
	return []step{p.findIslands, p.findNodes, p.findSegments, p.chooseSnapping, p.attach, p.mergeChains, p.addPathways}
}

// nearby is what lies within reach of an anchor.
type nearby struct{ network, islands surroundings }

// surroundings is the nearest part of one class of streets.
type surroundings struct {
	nodes    []nearNode // up to maxLinks, nearest first
	crossing *crossing  // counts only if there are no nodes
}

type nearNode struct {
	node   model.NodeID
	metres float64
}

func (n *nearby) among(islands bool) *surroundings {
	if islands {
		return &n.islands
	}
	return &n.network
}

// chosen returns the streets that an anchor would join: islands are a last resort.
func (n *nearby) chosen() *surroundings { return n.among(n.network.snapping() == model.Isolated) }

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

func (p *paper) findIslands(ctx context.Context) error {
	component, err := p.components(ctx)
	size := make([]uint8, len(component))
	for _, c := range component {
		size[c] = min(size[c]+1, islandNodes)
	}
	p.island = make([]bool, len(component))
	for n, c := range component {
		p.island[n] = size[c] < islandNodes
	}
	return err
}

// unreached indexes the anchors that have no node of the network within reach so far.
func (p *paper) unreached() *anchorIndex {
	return p.index(reachMetres, func(v model.VertexID, a *anchor) bool {
		// An entrance without pathways leads nowhere, and its links would only be short cuts between streets.
		return (p.isStop(v) || a.entrance && a.pathways) && len(p.near[v].network.nodes) == 0
	})
}

// findNodes gives each anchor its nearest nodes. They come in order of id, so the first of a tie stays first.
func (p *paper) findNodes(ctx context.Context) error {
	p.near = make([]nearby, len(p.anchors))
	index := p.unreached()
	for n, point := range p.streets.Nodes {
		if err := poll(ctx, n); err != nil {
			return err
		}
		index.near(point, point, func(v model.VertexID) {
			metres := geo.Distance(p.anchors[v].point, point)
			s := p.near[v].among(p.island[n])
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
func (p *paper) findSegments(ctx context.Context) error {
	return p.eachCrossing(ctx, p.unreached(), func(v model.VertexID, c crossing) {
		if s := p.near[v].among(p.island[p.start(c.segment)]); s.crossing == nil || c.metres < s.crossing.metres {
			s.crossing = &c
		}
	})
}

// chooseSnapping decides how each stop joins the streets, and reports those that cannot.
func (p *paper) chooseSnapping(context.Context) error {
	entrances := p.anchorsWith(func(v model.VertexID, a *anchor) bool {
		return a.entrance && p.near[v].chosen().snapping() != model.Isolated
	})
	entered, left := p.flood(entrances, p.places.Pathways)
	p.out.Snapped = make([]model.Snapping, len(p.places.Stops))
	for s := range p.out.Snapped {
		if p.out.Snapped[s] = p.near[s].chosen().snapping(); entered[s] && left[s] {
			p.out.Snapped[s] = model.ByPathways
		}
	}
	return p.reportIsolated()
}

// attach joins the anchors to their nodes.
func (p *paper) attach(context.Context) error {
	p.addAnchors()
	snapping := slices.Clone(p.out.Snapped)
	for v := len(snapping); v < len(p.anchors); v++ {
		snapping = append(snapping, p.near[v].chosen().snapping())
	}
	// Nodes get their anchors before any link makes them vertices of their own.
	for v, how := range snapping {
		if how == model.Identified {
			p.identify(model.VertexID(v), p.near[v].chosen().nodes[0].node)
		}
	}
	for v, how := range snapping {
		switch near := p.near[v].chosen(); how {
		case model.Linked:
			for _, n := range near.nodes {
				p.link(model.VertexID(v), n.node, n.metres)
			}
		case model.Split:
			p.link(model.VertexID(v), p.split(*near.crossing), near.crossing.metres)
		}
	}
	return nil
}

// identify moves an anchor onto a node. The first one there stands for the node; others are 0 s from it.
func (p *paper) identify(v model.VertexID, n model.NodeID) {
	p.out.Points[v] = p.streets.Nodes[n]
	if p.vertex[n] == noVertex {
		p.vertex[n] = v
	} else {
		p.link(v, n, 0)
	}
}

func (p *paper) link(v model.VertexID, n model.NodeID, metres float64) {
	p.addEdge(model.Edge{From: v, To: p.keep(n), Time: p.walk(metres), Kind: model.LinkEdge})
}

func (p *paper) addPathways(context.Context) error {
	for _, pathway := range p.places.Pathways {
		p.addEdge(p.pathwayEdge(pathway))
	}
	return nil
}
