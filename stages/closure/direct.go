package closure

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// crowd is the most stops that are joined to each other edge by edge. Each of n stops would search through
// n² edges, so larger groups meet at inner vertices, which give the same times with fewer.
const crowd = 100

// sketch is a graph that is being drawn. Its first vertices are the stops.
type sketch struct {
	model.Footpaths
	layers map[model.VertexID][]*layer // those that lead from a stop to all their targets, by the shortest walks
}

func newSketch(vertices int) *sketch {
	return &sketch{model.Footpaths{Vertices: vertices}, map[model.VertexID][]*layer{}}
}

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
