// Package indexer lays the stages' values out as an index.Network, for searches to read in place.
package indexer

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Walking packs the part of a network that is the same for all dates. The transfers have joined the footpaths.
func Walking(footpaths *model.Footpaths, transfers *model.TransferGraph, labels *model.Labels) *index.Walking {
	return WalkingInOrder(orderStops(labels), footpaths, transfers, labels)
}

// WalkingInOrder is Walking for a further traveller, who shares the timetable and so the first one's StopVertex.
func WalkingInOrder(stopVertex []model.VertexID, footpaths *model.Footpaths, transfers *model.TransferGraph, labels *model.Labels) *index.Walking {
	w := &index.Walking{StopVertex: stopVertex}
	w.VertexStop, w.Snapped = make([]model.StopID, len(w.StopVertex)), make([]model.Snapping, len(w.StopVertex))
	for stop, v := range w.StopVertex {
		w.VertexStop[v], w.Snapped[stop] = model.StopID(stop), footpaths.Snapped[v]
		if footpaths.IsTerminal(v) {
			w.Terminals = append(w.Terminals, model.StopID(stop))
		}
	}

	var edges int
	var group sync.WaitGroup
	group.Go(func() {
		w.Streets = *streets.Pack(footpaths, nil)
		edges = len(graph.Walking(footpaths, transfers.Listed).Items)
	})
	hubs, vertexHub := numberHubs(w.StopVertex, labels)
	w.HubVertex = narrow.Pack(hubs)
	group.Go(func() { w.Unrestricted.In = hubSide(w.StopVertex, &labels.In, vertexHub, len(hubs)) })
	w.Unrestricted.Out = hubSide(w.StopVertex, &labels.Out, vertexHub, len(hubs))
	if transfers.IsLabeled() {
		w.Restricted = index.Labeling{Out: transferSide(w.VertexStop, &transfers.Out), In: transferSide(w.VertexStop, &transfers.In)}
	} else {
		w.Restricted = transferLabeling(w.VertexStop, transfers.Listed)
		w.Transfers = transferLists(&w.Restricted)
	}
	hubOf, upOut, upIn := vertexHub, &labels.UpOut, &labels.UpIn
	if len(footpaths.Points) == 0 {
		hubOf, upOut, upIn = nil, &graph.Graph{}, &graph.Graph{}
	}
	w.VertexHub, w.UpOut, w.UpIn = narrow.Pack(hubOf), upward(upOut), upward(upIn)
	group.Wait()

	w.Counts = countWalking(w)
	w.Counts.Edges, w.Counts.Transfers, w.Counts.MaxTransfers = edges, transfers.Pairs, transfers.MostPairs
	if len(footpaths.Climbs) > 0 {
		w.Counts.StreetMetres, w.Counts.MetresWithHeights = int(footpaths.Metres), int(footpaths.MetresWithHeights)
	}
	return w
}

// orderStops puts stops that share hubs next to each other, without needing coordinates. Going down
// the order of importance, the hub nearest to a stop so far changes a few times. That sequence is the
// stop's address in nested Voronoi cells, and stops are sorted by address.
func orderStops(labels *model.Labels) []model.VertexID {
	rank := make([]int32, len(labels.Order))
	for r, v := range labels.Order {
		rank[v] = int32(r)
	}
	order, addresses := make([]model.VertexID, labels.Out.Len()), make([][]int32, labels.Out.Len())
	var label []model.Arc
	for v := range order {
		order[v], label = model.VertexID(v), append(label[:0], labels.Out.At(v)...)
		slices.SortFunc(label, func(a, b model.Arc) int { return cmp.Compare(rank[a.To], rank[b.To]) })
		nearest := model.Never
		for _, hub := range label {
			if hub.Time < nearest {
				nearest, addresses[v] = hub.Time, append(addresses[v], rank[hub.To])
			}
		}
	}
	slices.SortStableFunc(order, func(a, b model.VertexID) int { return slices.Compare(addresses[a], addresses[b]) })
	return order
}

// numberHubs returns each hub's vertex, and each vertex's hub plus 1. A search scans the lists of hubs in the order of
// their numbers, so those of one length go together, and the processor foresees where each ends. Among them, hubs are
// numbered as the stops first meet them.
func numberHubs(stops []model.VertexID, labels *model.Labels) (hubs []model.VertexID, vertexHub []index.HubID) {
	type list struct{ blocks, last int32 } // last is 1 more than the block that was last counted
	lists := make([]list, len(labels.Order))
	for stop, v := range stops {
		for _, label := range [][]model.Arc{labels.Out.At(int(v)), labels.In.At(int(v))} {
			for _, hub := range label {
				l := &lists[hub.To]
				if l.blocks == 0 {
					hubs = append(hubs, hub.To)
				}
				if block := int32(stop/hublist.Lanes + 1); l.last != block {
					*l = list{l.blocks + 1, block}
				}
			}
		}
	}
	slices.SortStableFunc(hubs, func(a, b model.VertexID) int { return cmp.Compare(lists[a].blocks, lists[b].blocks) })
	vertexHub = make([]index.HubID, len(labels.Order))
	for i, v := range hubs {
		vertexHub[v] = index.HubID(i + 1)
	}
	return hubs, vertexHub
}

func hubSide(stops []model.VertexID, labels *model.Lists[model.Arc], vertexHub []index.HubID, hubs int) index.Side {
	return side(len(stops), hubs, func(add func(int, index.Hub)) {
		for stop, v := range stops {
			for _, hub := range labels.At(int(v)) {
				add(stop, index.Hub{ID: vertexHub[hub.To] - 1, Time: hub.Time})
			}
		}
	})
}

func transferSide(vertexStop []model.StopID, labels *model.Lists[model.Arc]) index.Side {
	return side(len(vertexStop), len(vertexStop), func(add func(int, index.Hub)) {
		for v, stop := range vertexStop {
			for _, hub := range labels.At(v) {
				add(int(stop), index.Hub{ID: index.HubID(vertexStop[hub.To]), Time: hub.Time})
			}
		}
	})
}

func transferLabeling(vertexStop []model.StopID, closed []model.Transfer) index.Labeling {
	stops := len(vertexStop)
	selves := func(add func(int, index.Hub)) {
		for stop := range stops {
			add(stop, index.Hub{ID: index.HubID(stop)})
		}
	}
	return index.Labeling{Out: side(stops, stops, selves), In: side(stops, stops, func(add func(int, index.Hub)) {
		selves(add)
		for _, t := range closed {
			add(int(vertexStop[t.To]), index.Hub{ID: index.HubID(vertexStop[t.From]), Time: t.Time})
		}
	})}
}

func transferLists(restricted *index.Labeling) (lists model.Lists[hublist.Entry]) {
	var list []hublist.Entry
	for stop := range restricted.Hubs() {
		list = slices.AppendSeq(list[:0], hublist.Entries(restricted.In.Stops.At(stop)))
		if len(list) > 1 {
			list = slices.DeleteFunc(list, func(e hublist.Entry) bool { return int(e.Stop) == stop })
		}
		lists.Add(list...)
	}
	return lists
}

// side sorts the labels that each yields, and inverts them.
func side(stops, hubs int, each func(add func(stop int, hub index.Hub))) index.Side {
	s := index.Side{Hubs: model.Group(stops, each)}
	for stop := range stops {
		slices.SortFunc(s.Hubs.At(stop), func(a, b index.Hub) int { return cmp.Or(cmp.Compare(a.Time, b.Time), cmp.Compare(a.ID, b.ID)) })
	}
	inverse := model.Group(hubs, func(add func(int, hublist.Entry)) {
		each(func(stop int, hub index.Hub) {
			add(int(hub.ID), hublist.Entry{Stop: model.StopID(stop), Time: hub.Time})
		})
	})
	var list []hublist.Block
	for hub := range hubs {
		list = hublist.Append(list[:0], inverse.At(hub))
		s.Stops.Add(list...)
	}
	return s
}

func upward(arcs *graph.Graph) index.Upward {
	to, times := make([]model.VertexID, len(arcs.Items)), make([]model.Seconds, len(arcs.Items))
	for i, arc := range arcs.Items {
		to[i], times[i] = arc.To, arc.Time
	}
	return index.Upward{Ends: narrow.Pack(arcs.Ends), To: narrow.Pack(to), Time: narrow.Pack(times)}
}

func countWalking(w *index.Walking) index.Counts {
	out, in := &w.Unrestricted.Out.Hubs, &w.Unrestricted.In.Hubs
	c := index.Counts{
		Stops: len(w.StopVertex), Vertices: w.Streets.Vertices,
		Hubs: w.Unrestricted.Hubs(), OutHubEntries: len(out.Items), InHubEntries: len(in.Items),
	}
	for stop, how := range w.Snapped {
		c.MaxOutHubs, c.MaxInHubs = max(c.MaxOutHubs, len(out.At(stop))), max(c.MaxInHubs, len(in.At(stop)))
		if how != model.Isolated {
			c.Snapped++
		}
	}
	return c
}
