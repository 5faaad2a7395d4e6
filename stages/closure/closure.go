// Package closure computes the paper's transfer graph: the transitive closure of the feeds' transfers
// and of the short walks between stops. RAPTOR and CSA with restricted walking need it closed.
//
// It gathers the transfers that are stated (stated.go), those that rules for changing vouch for (ruled.go) and the
// short walks (short.go). It then lists the closure pair by pair, or labels it if that would be large (labels.go).
package closure

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Lists are quicker to follow than labels, and are kept as long as they add little to the artifact.
// At listedPerStop they take about a fifth of the room of the stops' hub labels.
const (
	listedPerStop = 16
	listedAnyway  = 100_000
)

// Options are the settings of the stage.
type Options struct {
	// Radius joins the pairs of stops within this walking time, ends included. It is negative for none.
	Radius model.Seconds
	// MaxEdges is the most transfers that may be listed.
	MaxEdges int
	// OnFoot is set if the footpaths are those of another traveller. A rule then adds a way only where none leads on foot
	// either: one that is known to have steps must not come back as a stated transfer.
	OnFoot *model.Footpaths
}

// Ranking lists the vertices of a graph, those that lie on most shortest paths between its first vertices,
// the stops, first. Any order gives the right times, and a good one gives small labels.
type Ranking func(ctx context.Context, g *graph.Graph, stops int) ([]model.VertexID, error)

// Build returns the transfer graph, however many pairs of stops it joins. Places.Transfers are edges of their
// stated times, in the walking graph too. Rules of types 1 and 2 are edges of the time that the walk takes.
func Build(ctx context.Context, footpaths *model.Footpaths, places *model.Places, rules []model.Rule,
	options Options, rank Ranking, progress model.Progress,
) (*model.TransferGraph, error) {
	t, stops := new(model.TransferGraph), len(places.Stops)
	direct, err := directTransfers(ctx, t, footpaths, places, rules, options)
	if err != nil {
		return nil, err
	}
	size, err := measure(ctx, direct, stops)
	if err != nil {
		return nil, err
	}
	t.Pairs, t.MostPairs = size.pairs, size.most
	if size.pairs <= min(options.MaxEdges, max(listedAnyway, listedPerStop*stops)) {
		t.Listed, err = list(ctx, direct, stops, size.pairs, progress)
		return t, err
	}
	order, err := rank(ctx, direct, stops)
	if err != nil {
		return nil, err
	}
	t.Out, t.In, err = label(ctx, direct, stops, order, progress)
	return t, err
}

// Run returns the shortest time from each stop to each other stop that a chain of transfers leads to,
// in order of From, then To. It knows no rules and no labels: past Options.MaxEdges it returns an error that names
// the largest cluster.
func Run(ctx context.Context, footpaths *model.Footpaths, places *model.Places, options Options, progress model.Progress) ([]model.Transfer, error) {
	direct, err := directTransfers(ctx, new(model.TransferGraph), footpaths, places, nil, options)
	if err != nil {
		return nil, err
	}
	size, err := measure(ctx, direct, len(places.Stops))
	if err != nil {
		return nil, err
	}
	if size.pairs > options.MaxEdges {
		return nil, overBudget(direct, size, places.Stops, options.MaxEdges)
	}
	return list(ctx, direct, len(places.Stops), size.pairs, progress)
}

// list closes the graph pair by pair.
func list(ctx context.Context, direct *graph.Graph, stops, pairs int, progress model.Progress) ([]model.Transfer, error) {
	closed := make([]model.Transfer, 0, pairs)
	s := graph.NewSearch(direct, nil)
	for from := range model.VertexID(stops) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.Start(from)
		reached := s.Within(model.MaxEdge)
		slices.Sort(reached)
		for _, to := range reached {
			if to != from && int(to) < stops {
				closed = append(closed, model.Transfer{From: model.StopID(from), To: model.StopID(to), Time: s.Time(to)})
			}
		}
		progress.Report(int64(from+1), int64(stops))
	}
	return closed, nil
}
