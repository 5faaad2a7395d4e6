package snap

import (
	"context"
	"slices"

	"github.com/tidwall/rtree"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// fellows is the most stops, and the most entrances, that a stop is joined to. Few real stations have more,
	// and one of thousands then costs in step with its size. A hall with more doors is taken to be a short cut.
	fellows = 64
	// rounding is what a walk may gain by a hall without being a short cut.
	rounding model.Seconds = 1
)

// findHalls lists the stations without pathways. Their stops and entrances are a straight walk apart.
func (r *rider) findHalls(context.Context) error {
	hasPathways := make([]bool, len(r.places.Stations))
	members := model.Group(len(hasPathways), func(add func(int, model.VertexID)) {
		for v, a := range r.anchors {
			if v := model.VertexID(v); a.station >= 0 && int(a.station) < len(hasPathways) && (a.entrance || r.isStop(v)) {
				if hasPathways[a.station] = hasPathways[a.station] || a.pathways; a.point != geo.Nowhere {
					add(int(a.station), v)
				}
			}
		}
	})
	r.inHall = make([]bool, len(r.anchors))
	for station := range members.Len() {
		if hall := members.At(station); !hasPathways[station] && len(hall) > 1 && r.isStop(hall[0]) {
			r.halls.Add(hall...)
		}
	}
	for _, v := range r.halls.Items {
		r.inHall[v] = true
	}
	return nil
}

func (r *rider) straight(a, b model.VertexID) model.Seconds {
	return r.walk(geo.Distance(r.out.Points[a], r.out.Points[b]))
}

// joinHalls adds the straight walks. Where one who only walks could gain by them, the stops become terminals.
// It measures them against the edges so far, so it comes before any that lead through a terminal.
func (r *rider) joinHalls(ctx context.Context) error {
	if r.halls.Len() == 0 {
		return nil
	}
	streets := graph.NewSearch(graph.Walking(&model.Footpaths{Vertices: len(r.out.Points), Edges: r.out.Edges}, nil), nil)
	for h := range r.halls.Len() {
		if err := ctx.Err(); err != nil {
			return err
		}
		hall := r.halls.At(h)
		open := slices.DeleteFunc(slices.Clone(hall), func(v model.VertexID) bool { return !r.hasDoor(v) })
		r.joinHall(hall, len(open) > fellows || r.hasBackDoor(hall, open) || r.cutsShort(open, streets))
	}
	return nil
}

// hasBackDoor reports whether one could get to a stop by an open member whose door it may not use.
func (r *rider) hasBackDoor(hall, open []model.VertexID) bool {
	return slices.ContainsFunc(hall, func(stop model.VertexID) bool {
		return r.isStop(stop) && slices.ContainsFunc(open, func(v model.VertexID) bool { return !r.mayLeaveBy(stop, v) })
	})
}

// cutsShort reports whether the doors of any two members are nearer through their hall than along the streets.
func (r *rider) cutsShort(open []model.VertexID, streets *graph.Search) bool {
	for _, a := range open {
		streets.Start(r.doors[a].To)
		for _, b := range open { // both ways, which may differ
			through := r.doors[a].Time + r.straight(a, b) + r.doors[b].Time
			if streets.TimeTo(r.doors[b].To, through+rounding) == model.Never {
				return true
			}
		}
	}
	return false
}

// joinHall adds the links and the straight walks of a hall. No walk passes through a terminal, so one of
// those is joined directly to the doors of the others.
func (r *rider) joinHall(hall []model.VertexID, terminals bool) {
	for _, v := range hall {
		if !terminals || r.isStop(v) {
			r.link(v)
		}
		if terminals && r.isStop(v) {
			r.out.Terminals = append(r.out.Terminals, model.StopID(v))
		}
	}
	for _, pair := range r.pairs(hall) {
		time := r.straight(pair[0], pair[1])
		if !terminals || r.isStop(pair[1]) {
			r.addWalk(model.Edge{From: pair[0], To: pair[1], Time: time})
		}
		for i, stop := range pair {
			if via := pair[1-i]; r.isStop(stop) && r.mayLeaveBy(stop, via) {
				if r.leadsOut(stop); terminals {
					r.addWalk(model.Edge{From: stop, To: r.doors[via].To, Time: time + r.doors[via].Time}, via)
				}
			}
		}
	}
}

// pairs returns each stop of a hall with its nearest other stops and entrances, the lower vertex first and each pair once.
func (r *rider) pairs(hall []model.VertexID) (pairs [][2]model.VertexID) {
	plane := geo.Around(r.out.Points[hall[0]])
	at := func(v model.VertexID) (xy [2]float64) {
		xy[0], xy[1] = plane.XY(r.out.Points[v])
		return xy
	}
	stops, _ := slices.BinarySearch(hall, model.VertexID(len(r.places.Stops)))
	for _, members := range [][]model.VertexID{hall[:stops], hall[stops:]} {
		var tree rtree.RTreeG[model.VertexID]
		for _, v := range members {
			tree.Insert(at(v), at(v), v)
		}
		for _, stop := range hall[:stops] {
			room := fellows
			tree.Nearby(rtree.BoxDist[float64, model.VertexID](at(stop), at(stop), nil), func(_, _ [2]float64, v model.VertexID, _ float64) bool {
				if v != stop {
					pairs, room = append(pairs, [2]model.VertexID{min(stop, v), max(stop, v)}), room-1
				}
				return room > 0
			})
		}
	}
	slices.SortFunc(pairs, func(a, b [2]model.VertexID) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(pairs)
}
