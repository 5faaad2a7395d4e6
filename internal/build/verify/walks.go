package verify

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
)

const (
	// Dijkstra's algorithm settles about this many vertices in all, from at least minSources stops.
	vertexBudget           = 2_000_000
	minSources, maxSources = 4, 32
	// corners is the number of vertices, per source, whose labels are made as for a point and checked too.
	corners = 32
)

// labeling checks that lists are in order of time, and that the hubs' lists are the inverse of the stops'.
func labeling(name string, l *index.Labeling) error {
	for _, side := range []*index.Side{&l.Out, &l.In} {
		var byStop, byHub digest
		sorted := true
		for stop := range side.Hubs.Len() {
			label := side.Hubs.At(stop)
			sorted = sorted && slices.IsSortedFunc(label, func(a, b index.Hub) int { return cmp.Compare(a.Time, b.Time) })
			for _, hub := range label {
				byStop.add(int32(stop), int32(hub.ID), int32(hub.Time))
			}
		}
		for hub := range side.Stops.Len() {
			list := side.Stops.At(hub)
			sorted = sorted && slices.IsSortedFunc(list, func(a, b hublist.Block) int { return cmp.Compare(a.Time, b.Time) })
			for e := range hublist.Entries(list) {
				byHub.add(int32(e.Stop), int32(hub), int32(e.Time))
			}
		}
		if !sorted || byStop != byHub {
			return fmt.Errorf("its %s are out of order, or differ from their inverse", name)
		}
	}
	return nil
}

// sampleWalks compares the labels with Dijkstra's algorithm, from stops spread evenly over the network.
func sampleWalks(ctx context.Context, w *index.Walking, threads int) (searches, walks int, err error) {
	footpaths := model.Footpaths{Vertices: w.Streets.Vertices, Edges: make([]model.Edge, w.Streets.Edges())}
	for e := range footpaths.Edges {
		footpaths.Edges[e] = w.Streets.Edge(model.EdgeID(e))
	}
	for _, stop := range w.Terminals {
		footpaths.Terminals = append(footpaths.Terminals, model.StopID(w.StopVertex[stop]))
	}
	g, stops := graph.Walking(&footpaths, nil), len(w.StopVertex)
	searches = min(max(vertexBudget/max(g.Len(), 1), minSources), maxSources, stops)
	workers := min(max(threads, 1), minSources)
	compared, errs := make([]int, searches), make([]error, searches)
	var group sync.WaitGroup
	for first := range workers {
		group.Go(func() {
			planner, dijkstra, truth := access.NewPlanner(w), graph.NewSearch(g, footpaths.Terminals), make([]model.Seconds, g.Len())
			for i := first; i < searches && ctx.Err() == nil; i += workers {
				source := model.StopID((2*i + 1) * stops / (2 * searches))
				dijkstra.Start(w.StopVertex[source])
				dijkstra.Within(model.Never)
				for v := range truth {
					truth[v] = dijkstra.Time(model.VertexID(v))
				}
				compared[i], errs[i] = compareWalks(w, planner, source, truth)
			}
		})
	}
	group.Wait()
	for _, count := range compared {
		walks += count
	}
	return searches, walks, cmp.Or(append(errs, ctx.Err())...)
}

func compareWalks(w *index.Walking, planner *access.Planner, source model.StopID, truth []model.Seconds) (walks int, err error) {
	var from, to access.End
	planner.From(&from, access.Place{Stops: []model.StopID{source}})
	labeled, transfers := planner.Access(nil, &from, false, model.Never), planner.Access(nil, &from, true, model.Never)
	wrong := func(what string, v model.VertexID, time model.Seconds) error {
		return fmt.Errorf("from vertex %d to vertex %d its %s give %d s, and Dijkstra %d s", w.StopVertex[source], v, what, time, truth[v])
	}
	for stop, v := range w.StopVertex {
		if labeled[stop] != truth[v] {
			return 0, wrong("hub labels", v, labeled[stop])
		}
		// A chain of transfers may lead through a terminal, and so beat the walk.
		if transfers[stop] < truth[v] && len(w.Terminals) == 0 {
			return 0, wrong("transfers", v, transfers[stop])
		}
	}
	if !w.Streets.HasGeometry() {
		return len(w.StopVertex), nil
	}
	for i := range corners {
		v := model.VertexID((int(source) + i*len(truth)/corners) % len(truth))
		if int(v) < len(w.VertexStop) && slices.Contains(w.Terminals, w.VertexStop[v]) {
			continue // no point lies there
		}
		planner.To(&to, access.Place{Point: streets.AtVertex(v)})
		if time := planner.Direct(&from, &to, false); time != truth[v] {
			return 0, wrong("street labels", v, time)
		}
	}
	return len(w.StopVertex) + corners, nil
}
