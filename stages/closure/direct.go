package closure

import (
	"context"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// crowd is the most stops that are joined to each other edge by edge. Each of n stops would search through
	// n² edges, so larger groups meet at inner vertices, which give the same times with fewer.
	crowd = 100
	// maxShortWalks bounds the memory that a huge radius takes.
	maxShortWalks = 20_000_000
)

// sketch is a graph that is being drawn. Its first vertices are the stops.
type sketch struct{ model.Footpaths }

func newSketch(vertices int) *sketch { return &sketch{model.Footpaths{Vertices: vertices}} }

func (s *sketch) addVertex() model.VertexID {
	s.Vertices++
	return model.VertexID(s.Vertices - 1)
}

func (s *sketch) addEdge(from, to model.VertexID, time model.Seconds) {
	s.Edges = append(s.Edges, model.Edge{From: from, To: to, Time: time, Kind: model.TransferEdge, OneWay: true})
}

// directTransfers returns the graph that is to be closed, and sets the stated edges of t.
func directTransfers(ctx context.Context, t *model.TransferGraph, footpaths *model.Footpaths, places *model.Places,
	rules []model.Rule, options Options,
) (*graph.Graph, error) {
	stations, streets := stopsByStation(places), graph.Walking(footpaths, nil)
	direct, stated := newSketch(len(places.Stops)), newSketch(footpaths.Vertices)
	direct.addTransfers(places.Transfers, places.Stops, stations)
	stated.addTransfers(places.Transfers, places.Stops, stations)
	t.Stated, t.Concourses = stated.Edges, stated.Vertices-footpaths.Vertices
	if ways := vouchedWays(rules, stations); len(ways) > 0 {
		known := newReach(streets, footpaths)
		if options.OnFoot != nil {
			known = newReach(graph.Walking(options.OnFoot, nil), options.OnFoot)
		}
		missing, err := missingWays(ctx, ways, known, places, footpaths.Speed)
		if err != nil {
			return nil, err
		}
		stated.addTransfers(missing, places.Stops, stations)
		t.Stated, t.Concourses = stated.Edges, stated.Vertices-footpaths.Vertices
		walking := graph.NewSearch(graph.Walking(t.Join(footpaths), nil), footpaths.Terminals)
		if err := direct.addWays(ctx, ways, walking, len(places.Stops)); err != nil {
			return nil, err
		}
	}
	if err := direct.addShortWalks(ctx, streets, len(places.Stops), min(options.Radius, model.MaxEdge)); err != nil {
		return nil, err
	}
	return graph.Walking(&direct.Footpaths, nil), nil
}

// addShortWalks joins the stops within a radius of each other.
func (s *sketch) addShortWalks(ctx context.Context, streets *graph.Graph, stops int, radius model.Seconds) error {
	all := make([]model.StopID, stops)
	for stop := range all {
		all[stop] = model.StopID(stop)
	}
	// A walk need not go on past another stop: the closure joins its two halves again.
	search, crowded := graph.NewSearch(streets, all), s.newLayer(all, radius)
	before := len(s.Edges)
	var near []model.VertexID
	for from := range model.VertexID(stops) {
		if err := ctx.Err(); err != nil {
			return err
		}
		search.Start(from)
		passed := search.Within(radius)
		near = slices.DeleteFunc(append(near[:0], passed...), func(v model.VertexID) bool { return v == from || int(v) >= stops })
		// A copy of the streets is smaller only where the stops outnumber their junctions.
		if len(near) > max(crowd, len(passed)/2) {
			crowded.add(search)
		} else {
			for _, to := range near {
				s.addEdge(from, to, search.Time(to))
			}
		}
		if len(s.Edges)-before > maxShortWalks {
			return fmt.Errorf("there are more short walks between stops than the limit of %d: lower transfers.radius in the city file", maxShortWalks)
		}
	}
	return nil
}
