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
	err = r.eachSegment(ctx, func(s segment, _ *model.Way) {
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

// rank orders the ways that an anchor may join, the most eligible first. To be stranded on an island is
// worse than to be on the wrong level.
func (r *rider) rank(v model.VertexID, c crossing) (rank int) {
	var vehicles model.Vehicles
	if r.isStop(v) {
		vehicles = r.places.Stops[v].Vehicles
	}
	anyLevel := vehicles&model.ByRail != 0 ||
		vehicles&model.ByBus != 0 && c.way&model.BusPlatform != 0 || vehicles&model.ByTram != 0 && c.way&model.TramPlatform != 0
	if c.way&model.Underground != 0 && !anyLevel {
		rank++
	}
	if r.island[r.start(c.segment)] {
		rank += 2
	}
	return rank
}

// seeksFoothold reports whether an anchor is a stop, or an entrance that leads somewhere.
func (r *rider) seeksFoothold(v model.VertexID, a *anchor) bool {
	return r.isStop(v) || a.entrance && (a.pathways || r.inHall[v])
}

func (r *rider) findFootholds(ctx context.Context) error {
	r.footholds = make([]*crossing, len(r.anchors))
	return r.findMissingFootholds(ctx)
}

// findMissingFootholds gives each anchor that seeks one, and has none, the nearest of its most eligible ways.
func (r *rider) findMissingFootholds(ctx context.Context) error {
	index := r.index(reachMetres, func(v model.VertexID, a *anchor) bool { return r.footholds[v] == nil && r.seeksFoothold(v, a) })
	ranks := make([]int, len(r.anchors))
	return r.eachCrossing(ctx, index, func(v model.VertexID, c crossing) {
		// A line across a square is only for those that it was drawn from. Others may be below the square.
		// And nobody waits where one may not be on foot.
		if c.way&model.AcrossSquare != 0 && c.metres > 0 || c.way&model.NoFoot != 0 {
			return
		}
		best, rank := r.footholds[v], r.rank(v, c)
		if best == nil || rank < ranks[v] || rank == ranks[v] && c.metres < best.metres {
			r.footholds[v], ranks[v] = &c, rank
		}
	})
}

// nearestEnd returns the nearer end of an anchor's segment, and whether the anchor is identified with it.
// No other node counts: one a few metres away may be on a bridge above, or behind a wall.
func (r *rider) nearestEnd(v model.VertexID) (n model.NodeID, identified bool) {
	s := r.footholds[v].segment
	metres := func(n model.NodeID) float64 { return geo.Distance(r.anchors[v].point, r.streets.Nodes[n]) }
	if n = min(r.start(s), r.end(s)); metres(max(r.start(s), r.end(s))) < metres(n) {
		n = max(r.start(s), r.end(s))
	}
	return n, metres(n) < identifyMetres
}

// joins reports whether an anchor gets a door.
func (r *rider) joins(v model.VertexID) bool {
	closed := r.stepFree && r.anchors[v].entrance && r.anchors[v].wheelchair == model.Inaccessible
	return r.footholds[v] != nil && !r.sheltered[v] && !closed
}

// findDeserted makes islands of the components that no stop joins, so that points pass over them too.
func (r *rider) findDeserted(context.Context) error {
	joined := make([]bool, len(r.component))
	for v, f := range r.footholds {
		if r.joins(model.VertexID(v)) {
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
	for _, v := range r.anchorsWith(func(v model.VertexID, _ *anchor) bool { return r.joins(v) && r.isAlone(v) }) {
		if n, identified := r.nearestEnd(v); identified && r.vertex[n] == noVertex {
			r.vertex[n] = v
		}
	}
	for v := range model.VertexID(len(r.anchors)) {
		if !r.joins(v) {
			r.doors[v].To = noVertex
			continue
		}
		if how := r.addDoor(v); r.isStop(v) {
			r.out.Snapped[v] = how
		}
		if r.isAlone(v) {
			r.link(v)
		}
	}
	return nil
}

func (r *rider) addDoor(v model.VertexID) model.Snapping {
	f := r.footholds[v]
	switch n, identified := r.nearestEnd(v); {
	case identified:
		r.out.Points[v], r.doors[v] = r.streets.Nodes[n], door{To: r.keep(n)}
		return model.Identified
	case r.streets.Nodes[n] == f.point:
		r.doors[v] = door{To: r.keep(n), Time: r.walk(f.metres)}
		return model.Linked
	}
	r.doors[v] = door{To: r.keep(r.split(*f)), Time: r.walk(f.metres)}
	return model.Split
}

// link adds the edge between an anchor and its door, if it has one.
func (r *rider) link(v model.VertexID) {
	if d := r.doors[v]; r.hasDoor(v) && d.To != v {
		r.addEdge(model.Edge{From: v, To: d.To, Time: d.Time, Kind: model.LinkEdge})
	}
}
