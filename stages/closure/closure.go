// Package closure computes the paper's transfer graph: the transitive closure of the feeds' transfers
// and of the short walks between stops. RAPTOR and CSA with restricted walking need it closed.
package closure

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// firstRadius is the largest radius that is tried at once, about twice the paper's 75 m.
const firstRadius model.Seconds = 150

// Options are the settings of the stage.
type Options struct {
	// Radius joins the pairs of stops within this walking time, ends included. It is negative for none.
	Radius model.Seconds
	// MaxEdges is the most transfers that the closure may have.
	MaxEdges int
}

// Run returns the shortest time from each stop to each other stop that a chain of transfers leads to,
// in order of From, then To. Past Options.MaxEdges it returns an error that names the largest cluster.
func Run(ctx context.Context, footpaths *model.Footpaths, places *model.Places, options Options, progress model.Progress) ([]model.Transfer, error) {
	var streets *search
	if options.Radius >= 0 {
		streets = newSearch(graph.Walking(footpaths, nil))
	}
	// The closure only grows with the radius. Doubling up to it finds out early that a huge one is over budget.
	limit := min(options.Radius, model.MaxEdge)
	for radius := min(limit, firstRadius); ; radius = min(limit, 2*radius) {
		direct, err := directTransfers(ctx, streets, places, radius)
		if err != nil {
			return nil, err
		}
		size, err := measure(ctx, direct, places.Stops, options.MaxEdges)
		if err != nil {
			return nil, err
		}
		if radius == limit {
			return closeTransitively(ctx, direct, size, progress)
		}
	}
}

// directTransfers returns the graph on the stops that is to be closed.
func directTransfers(ctx context.Context, streets *search, places *model.Places, radius model.Seconds) (*graph.Graph, error) {
	transfers := slices.Clone(places.Transfers)
	stops := model.VertexID(len(places.Stops))
	for from := model.VertexID(0); from < stops && radius >= 0; from++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// A walk need not go on past another stop: the closure joins its two halves again.
		for _, v := range streets.run(from, radius, stops) {
			if v < stops {
				transfers = append(transfers, model.Transfer{From: model.StopID(from), To: model.StopID(v), Time: streets.time[v]})
			}
		}
	}
	return graph.Walking(&model.Footpaths{Vertices: int(stops)}, transfers), nil
}

func closeTransitively(ctx context.Context, direct *graph.Graph, size int, progress model.Progress) ([]model.Transfer, error) {
	closed := make([]model.Transfer, 0, size)
	s := newSearch(direct)
	for from := range direct.Len() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		reached := s.run(model.VertexID(from), model.MaxEdge, 0)
		slices.Sort(reached)
		for _, to := range reached {
			closed = append(closed, model.Transfer{From: model.StopID(from), To: model.StopID(to), Time: s.time[to]})
		}
		progress.Report(int64(from+1), int64(direct.Len()))
	}
	return closed, nil
}
