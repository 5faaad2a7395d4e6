package snap

import (
	"context"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// maxStationWalks bounds the edges of terminals along pathways, which grow with the square of a station's size.
const maxStationWalks = 5_000_000

// interior is the pathways that are open to the traveller.
type interior struct {
	*rider
	public            model.Lists[model.Edge]     // by From: the pathways that are no gates
	guarded           []bool                      // by anchor: a gate or a boarding area is there
	spots             model.Lists[model.VertexID] // by stop: itself and its boarding areas
	boards            []model.VertexID            // by anchor: the stop that one boards there, or noVertex
	forward, backward *graph.Search
	walks             int // that terminals have taken so far
}

// joinPathways adds the stations that have pathways, each piece of connected ones on its own.
func (r *rider) joinPathways(ctx context.Context) error {
	pathways := slices.DeleteFunc(slices.Clone(r.places.Pathways), r.isClosed)
	in, pieces := r.newInterior(pathways), graph.NewSearch(r.connections(pathways, false), nil)
	done := make([]bool, len(r.anchors))
	for _, v := range r.anchorsWith(func(_ model.VertexID, a *anchor) bool { return a.pathways }) {
		if done[v] {
			continue
		}
		piece := reach(pieces, v)
		for _, member := range piece {
			done[member] = true
		}
		if err := in.join(ctx, piece); err != nil {
			return err
		}
	}
	return nil
}

func (r *rider) newInterior(pathways []model.Pathway) *interior {
	n := len(r.anchors)
	in := &interior{rider: r, guarded: make([]bool, n), boards: slices.Repeat([]model.VertexID{noVertex}, n)}
	for stop := range model.VertexID(len(r.places.Stops)) {
		in.boards[stop] = stop
	}
	all := model.Footpaths{Vertices: n}
	var public []model.Edge
	for _, p := range pathways {
		switch p.Mode {
		case model.Boarding:
			if r.isStop(p.To) {
				in.boards[p.From], in.guarded[p.From] = p.To, true
			}
		case model.FareGate, model.ExitGate:
			all.Edges, in.guarded[p.From] = append(all.Edges, r.pathwayEdge(p)), true
		default:
			edge := r.pathwayEdge(p)
			all.Edges, public = append(all.Edges, edge), append(public, edge)
		}
	}
	in.public = model.Group(n, func(add func(int, model.Edge)) {
		for _, e := range public {
			add(int(e.From), e)
		}
	})
	in.spots = model.Group(len(r.places.Stops), func(add func(int, model.VertexID)) {
		for v, stop := range in.boards {
			if stop != noVertex {
				add(int(stop), model.VertexID(v))
			}
		}
	})
	g := graph.Walking(&all, nil)
	in.forward, in.backward = graph.NewSearch(g, nil), graph.NewSearch(graph.Reverse(g), nil)
	return in
}

// join adds one piece. If it has a gate, a boarding area or a stop's own link to lead from one street to another,
// its stops become terminals with edges of their own, and only the rest of it is open to those who pass by.
func (in *interior) join(ctx context.Context, piece []model.VertexID) error {
	doors := slices.DeleteFunc(slices.Clone(piece), func(v model.VertexID) bool { return !in.hasDoor(v) })
	stops := slices.DeleteFunc(slices.Clone(piece), func(v model.VertexID) bool { return !in.isStop(v) })
	guarded := slices.ContainsFunc(piece, func(v model.VertexID) bool { return in.guarded[v] }) ||
		len(doors) > 1 && slices.ContainsFunc(doors, in.isStop)
	if !guarded {
		in.addPublic(piece, nil)
		for _, search := range []*graph.Search{in.forward, in.backward} {
			for _, v := range reach(search, doors...) {
				if in.isStop(v) {
					in.leadsOut(v)
				}
			}
		}
		return nil
	}
	if in.walks += len(stops) * (len(stops) + 2*len(doors)); in.walks > maxStationWalks {
		return fmt.Errorf("with the %d stops that pathways join to %q, the walks behind gates pass the limit of %d: use the model paper",
			len(stops), in.anchors[piece[0]].id, maxStationWalks)
	}
	// A passage may lead along a platform, so a twin stands in for each terminal.
	twins := map[model.VertexID]model.VertexID{}
	for _, stop := range stops {
		if err := ctx.Err(); err != nil {
			return err
		}
		twins[stop] = in.addVertex(in.out.Points[stop])
		in.addTerminal(stop)
	}
	in.addPublic(piece, twins)
	return nil
}

// addPublic adds the links and the pathways that anyone may take.
func (in *interior) addPublic(piece []model.VertexID, twins map[model.VertexID]model.VertexID) {
	public := func(v model.VertexID) model.VertexID {
		if twin, ok := twins[v]; ok {
			return twin
		}
		return v
	}
	for _, v := range piece {
		in.link(v)
		for _, e := range in.public.At(int(v)) {
			e.From, e.To = public(e.From), public(e.To)
			in.addEdge(e)
		}
	}
}

// addTerminal gives a stop its shortest walks to the other stops, and to and from each door.
// They start and end at whichever of its boarding areas is best. Its own door is left to its link.
func (in *interior) addTerminal(stop model.VertexID) {
	in.out.Terminals = append(in.out.Terminals, model.StopID(stop))
	spots := in.spots.At(int(stop))
	ahead, behind := reach(in.forward, spots...), reach(in.backward, spots...)
	onward, inward := in.forward.Tree(), in.backward.Tree()
	addOnward := func(via model.VertexID, end model.Arc) {
		path := onward.Back(via)
		slices.Reverse(path)
		in.addWalk(model.Edge{From: stop, To: end.To, Time: in.forward.Time(via) + end.Time, OneWay: true}, path...)
	}
	joined := map[model.VertexID]bool{stop: true, noVertex: true}
	for _, v := range ahead {
		if other := in.boards[v]; !joined[other] {
			joined[other] = true
			addOnward(v, model.Arc{To: other})
		}
		if v != stop && in.mayLeaveBy(stop, v) {
			in.leadsOut(stop)
			addOnward(v, in.doors[v])
		}
	}
	for _, v := range behind {
		if d := in.doors[v]; v != stop && in.mayLeaveBy(stop, v) {
			in.leadsOut(stop)
			in.addWalk(model.Edge{From: d.To, To: stop, Time: d.Time + in.backward.Time(v), OneWay: true}, inward.Back(v)...)
		}
	}
}
