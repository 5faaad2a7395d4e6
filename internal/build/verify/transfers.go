package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
)

// closureSources is the number of stops from which chains of transfers are followed.
const closureSources = 64

// transfers checks their labeling, and that their lists, if there are any, hold the same walks between different stops.
func transfers(ctx context.Context, w *index.Walking) error {
	var listed, labeled digest
	for stop := range model.StopID(w.Transfers.Len()) {
		for _, to := range w.Transfers.At(int(stop)) {
			if to.Stop != stop {
				listed.add(int32(stop), int32(to.Stop), int32(to.Time))
			}
		}
	}
	var hops []model.Transfer
	for stop := range model.StopID(len(w.StopVertex)) {
		in, out, self := w.Restricted.In.Hubs.At(int(stop)), w.Restricted.Out.Hubs.At(int(stop)), index.Hub{ID: index.HubID(stop)}
		if !slices.Contains(in, self) || !slices.Contains(out, self) {
			return fmt.Errorf("in its transfers, stop %d is not its own hub", stop)
		}
		for _, hub := range in {
			hops = append(hops, model.Transfer{From: model.StopID(hub.ID), To: stop, Time: hub.Time})
		}
		for _, hub := range out {
			hops = append(hops, model.Transfer{From: stop, To: model.StopID(hub.ID), Time: hub.Time})
		}
	}
	for _, hop := range hops {
		if hop.From != hop.To {
			labeled.add(int32(hop.From), int32(hop.To), int32(hop.Time))
		}
	}
	if w.Transfers.Len() > 0 && listed != labeled {
		return errors.New("its lists of transfers differ from their labels")
	}
	if err := labeling("transfers", &w.Restricted); err != nil {
		return err
	}
	return closed(ctx, w, graph.Walking(&model.Footpaths{Vertices: len(w.StopVertex)}, hops))
}

// closed checks, from stops spread evenly over the network, that no chain of hops beats the two of a transfer.
func closed(ctx context.Context, w *index.Walking, hops *graph.Graph) error {
	dijkstra, planner, stops := graph.NewSearch(hops, nil), access.NewPlanner(w), hops.Len()
	var from access.End
	var times []model.Seconds
	for source := 0; source < stops; source += stops/closureSources + 1 {
		if err := ctx.Err(); err != nil {
			return err
		}
		planner.From(&from, access.Place{Stops: []model.StopID{model.StopID(source)}})
		times = planner.Access(times, &from, true, model.Never)
		dijkstra.Start(model.VertexID(source))
		for _, stop := range dijkstra.Within(model.MaxEdge) {
			if chain := dijkstra.Time(stop); times[stop] != chain {
				return fmt.Errorf("its transfers are not closed: from stop %d to stop %d they give %d s, and a chain of them %d s", source, stop, times[stop], chain)
			}
		}
	}
	return nil
}
