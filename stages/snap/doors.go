package snap

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A component with less than islandMetres of ways is usually a platform or an estate that was drawn without
// its way out. Counting nodes would miss those that are drawn in detail.
const islandMetres = 2000

func (r *rider) findIslands(ctx context.Context) (err error) {
	if r.component, err = r.components(ctx); err != nil {
		return err
	}
	metres := make([]float32, len(r.component))
	err = r.eachSegment(ctx, func(s segment, _ model.WayTraits) {
		if length := &metres[r.component[r.start(s)]]; *length < islandMetres {
			*length += float32(geo.Distance(r.streets.Nodes[r.start(s)], r.streets.Nodes[r.end(s)]))
		}
	})
	r.island = make([]bool, len(r.component))
	for n, c := range r.component {
		r.island[n] = metres[c] < islandMetres
	}
	return err
}

// foothold is where an anchor would join the streets.
type foothold struct {
	crossing
	node nearNode // the nearest under identifyMetres; its metres are that limit if there is none
	// aside is how far the node's segment is. It tells the copies of a barrier apart.
	aside float64
}

func (f *foothold) identifies() bool { return f.node.metres < identifyMetres }

// rank orders the ways that an anchor may join, the most eligible first. To be stranded on an island is
// worse than to be on the wrong level.
func (r *rider) rank(v model.VertexID, s segment, way model.WayTraits) (rank int) {
	var vehicles model.Vehicles
	if r.isStop(v) {
		vehicles = r.places.Stops[v].Vehicles
	}
	anyLevel := vehicles&model.ByRail != 0 ||
		vehicles&model.ByBus != 0 && way&model.BusPlatform != 0 || vehicles&model.ByTram != 0 && way&model.TramPlatform != 0
	if way&model.Underground != 0 && !anyLevel {
		rank++
	}
	if r.island[r.start(s)] {
		rank += 2
	}
	return rank
}

// findFootholds gives each stop, and each entrance that leads somewhere, the nearest of its most eligible ways.
func (r *rider) findFootholds(ctx context.Context) error {
	index := r.index(reachMetres, func(v model.VertexID, a *anchor) bool {
		return r.isStop(v) || a.entrance && (a.pathways || r.inHall[v])
	})
	r.footholds = make([]*foothold, len(r.anchors))
	ranks := make([]int, len(r.anchors))
	return r.eachCrossing(ctx, index, func(v model.VertexID, c crossing, way model.WayTraits) {
		f, rank := r.footholds[v], r.rank(v, c.segment, way)
		switch {
		case f == nil || rank < ranks[v]:
			f = &foothold{crossing: c, node: nearNode{metres: identifyMetres}}
			r.footholds[v], ranks[v] = f, rank
		case rank > ranks[v]:
			return
		case c.metres < f.metres:
			f.crossing = c
		}
		if c.metres <= identifyMetres {
			r.offerNode(v, r.start(c.segment), c.metres)
			r.offerNode(v, r.end(c.segment), c.metres)
		}
	})
}

// offerNode keeps the nearer node, or of two equally near ones the first. Of the copies of a barrier,
// it keeps that on the anchor's side.
func (r *rider) offerNode(v model.VertexID, n model.NodeID, aside float64) {
	f, point := r.footholds[v], r.streets.Nodes[n]
	metres := geo.Distance(r.anchors[v].point, point)
	better := metres < f.node.metres
	if metres == f.node.metres && f.identifies() {
		if better = n < f.node.node; point == r.streets.Nodes[f.node.node] && aside != f.aside {
			better = aside < f.aside
		}
	}
	if better {
		f.node, f.aside = nearNode{n, metres}, aside
	}
}

// joins reports whether an anchor gets a door.
func (r *rider) joins(v model.VertexID) bool {
	closed := r.Traveller == model.Wheelchair && r.anchors[v].entrance && r.anchors[v].wheelchair == model.Inaccessible
	return r.footholds[v] != nil && !r.sheltered[v] && !closed
}

// findDeserted makes islands of the components that no stop joins, so that points pass over them too.
func (r *rider) findDeserted(context.Context) error {
	joined := make([]bool, len(r.component))
	for v, f := range r.footholds {
		switch {
		case !r.joins(model.VertexID(v)):
		case f.identifies():
			joined[r.component[f.node.node]] = true
		default:
			joined[r.component[r.start(f.segment)]] = true
		}
	}
	for n, c := range r.component {
		r.island[n] = r.island[n] || !joined[c]
	}
	return nil
}

// door is the vertex at which an anchor meets the streets, with the time of the link between the two.
type door = model.Arc

func (r *rider) hasDoor(v model.VertexID) bool { return r.doors[v].To != noVertex }

// isAlone reports whether an anchor is a stop with nothing but its door, through which no short cut can lead.
func (r *rider) isAlone(v model.VertexID) bool {
	return r.isStop(v) && !r.inHall[v] && !r.anchors[v].pathways
}

// addDoors makes the doors vertices, and links the stops that are alone. The links of the others
// depend on their station.
func (r *rider) addDoors(context.Context) error {
	r.addAnchors()
	r.doors, r.out.Snapped = make([]door, len(r.anchors)), make([]model.Snapping, len(r.places.Stops))
	// Nodes get their stops before any link makes them vertices of their own.
	for v, f := range r.footholds {
		if v := model.VertexID(v); r.joins(v) && r.isAlone(v) && f.identifies() && r.vertex[f.node.node] == noVertex {
			r.vertex[f.node.node] = v
		}
	}
	for v := range model.VertexID(len(r.anchors)) {
		if !r.joins(v) {
			r.doors[v].To = noVertex
			continue
		}
		if how := r.addDoor(v, r.footholds[v]); r.isStop(v) {
			r.out.Snapped[v] = how
		}
		if r.isAlone(v) {
			r.link(v)
		}
	}
	return nil
}

func (r *rider) addDoor(v model.VertexID, f *foothold) model.Snapping {
	if f.identifies() {
		r.out.Points[v], r.doors[v] = r.streets.Nodes[f.node.node], door{To: r.keep(f.node.node)}
		return model.Identified
	}
	for _, n := range [...]model.NodeID{r.start(f.segment), r.end(f.segment)} {
		if r.streets.Nodes[n] == f.point {
			r.doors[v] = door{To: r.keep(n), Time: r.walk(f.metres)}
			return model.Linked
		}
	}
	r.doors[v] = door{To: r.keep(r.split(f.crossing)), Time: r.walk(f.metres)}
	return model.Split
}

// link adds the edge between an anchor and its door, if it has one.
func (r *rider) link(v model.VertexID) {
	if d := r.doors[v]; r.hasDoor(v) && d.To != v {
		r.addEdge(model.Edge{From: v, To: d.To, Time: d.Time, Kind: model.LinkEdge})
	}
}
