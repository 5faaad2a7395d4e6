package snap

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// rider snaps as the model Rider does.
type rider struct {
	*builder
	halls     model.Lists[model.VertexID] // the stations without pathways: their stops, then their entrances
	inHall    []bool                      // by anchor
	component []model.NodeID              // by node

	// These are by anchor.
	footholds []*crossing // where it would join the streets, or nil
	sheltered []bool      // it is a stop that is reached only by the entrances of its station
	doors     []door
}

func (r *rider) steps() []step {
	// Which stops lie behind entrances is a fact about the station, so it is settled on foot for everyone.
	steps := []step{r.findHalls, r.findIslands, r.findFootholds, r.findSheltered}
	if r.mapped && len(r.streets.Squares) > 0 {
		steps = append(steps, r.crossSquares, r.findIslands, r.findMissingFootholds)
	}
	switch {
	case r.stepFree:
		// Its stops choose by the islands on foot. A platform that only stairs lead to is no fault of the map,
		// and its stop must not pass over it to the street.
		steps = append(steps, r.removeClosed, r.findFootholds, r.findIslands)
	case r.isRestricted():
		steps = append(steps, r.removeClosed, r.findIslands, r.findFootholds)
	}
	return append(steps, r.findDeserted, r.addDoors, r.mergeChains, r.joinHalls, r.joinPathways, r.finish)
}

// findSheltered marks the stops that get no link of their own.
func (r *rider) findSheltered(context.Context) error {
	isEntrance := func(v model.VertexID) bool { return r.anchors[v].entrance && r.footholds[v] != nil }
	entrances := r.anchorsWith(func(v model.VertexID, _ *anchor) bool { return isEntrance(v) })
	r.sheltered = r.servedBy(entrances)
	for h := range r.halls.Len() {
		if hall := r.halls.At(h); slices.ContainsFunc(hall, isEntrance) {
			for _, v := range hall {
				r.sheltered[v] = r.isStop(v) && r.places.Stops[v].Approach == model.FromEntrances
			}
		}
	}
	return nil
}

// mayLeaveBy reports whether a stop may use the door of an anchor in its station.
func (r *rider) mayLeaveBy(stop, v model.VertexID) bool {
	onlyEntrances := r.sheltered[stop] && r.places.Stops[stop].Approach == model.FromEntrances
	return r.hasDoor(v) && (r.anchors[v].entrance || !onlyEntrances)
}

// addWalk adds an edge that stands for a walk by way of some anchors.
func (r *rider) addWalk(edge model.Edge, via ...model.VertexID) {
	shape := make([]geo.Point, 0, len(via))
	for _, v := range via {
		if p := r.out.Points[v]; p != geo.Nowhere {
			shape = append(shape, p)
		}
	}
	edge.Time, edge.Kind = min(edge.Time, model.MaxEdge), model.PathwayEdge
	r.addEdge(edge, shape...)
}

// leadsOut records that a stop gets to the streets through its station, unless it has a door of its own.
func (r *rider) leadsOut(stop model.VertexID) {
	if r.out.Snapped[stop] == model.Isolated {
		r.out.Snapped[stop] = model.ByPathways
	}
}

func (r *rider) finish(context.Context) error {
	slices.Sort(r.out.Terminals)
	if r.isRestricted() {
		return nil // a stop that it cannot get to is no fault of the input
	}
	return r.reportIsolated()
}
