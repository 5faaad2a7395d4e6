package closure

import (
	"context"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// maxShortWalks bounds the memory that a huge radius takes.
const maxShortWalks = 20_000_000

var errTooManyShortWalks = fmt.Errorf("there are more short walks between stops than the limit of %d: lower transfers.radius in the city file", maxShortWalks)

// shortWalks joins the stops within a radius of each other.
type shortWalks struct {
	*sketch
	search *graph.Search
	stops  []model.StopID
	radius model.Seconds
	near   []model.VertexID
}

func (s *sketch) addShortWalks(ctx context.Context, streets *graph.Graph, stops int, radius model.Seconds) error {
	w := shortWalks{sketch: s, stops: make([]model.StopID, stops), radius: radius}
	for stop := range w.stops {
		w.stops[stop] = model.StopID(stop)
	}
	// A walk need not go on past another stop: the closure joins its two halves again.
	w.search = graph.NewSearch(streets, w.stops)
	sparse, crowded, err := w.count(ctx)
	if err != nil {
		return err
	}
	layered, err := w.tryLayer(ctx, crowded.stops, min(crowded.pairs, maxShortWalks-sparse.pairs))
	switch {
	case err != nil:
		return err
	case layered:
		return w.addPairs(ctx, sparse.stops)
	case sparse.pairs+crowded.pairs > maxShortWalks:
		return errTooManyShortWalks
	}
	return w.addPairs(ctx, append(sparse.stops, crowded.stops...))
}

// sources is some stops, and the number of short walks from them.
type sources struct {
	stops []model.VertexID
	pairs int
}

// count sets apart the stops for which a copy of the streets may be smaller than their pairs: those around which
// the stops outnumber their junctions.
func (w *shortWalks) count(ctx context.Context) (sparse, crowded sources, _ error) {
	for from := range model.VertexID(len(w.stops)) {
		if err := w.look(ctx, from); err != nil {
			return sparse, crowded, err
		}
		kind := &sparse
		if len(w.near) > max(crowd, len(w.search.Settled())/2) {
			kind = &crowded
		}
		if kind.stops, kind.pairs = append(kind.stops, from), kind.pairs+len(w.near); sparse.pairs > maxShortWalks {
			return sparse, crowded, errTooManyShortWalks
		}
	}
	return sparse, crowded, nil
}

// look finds the stops near one, but for those to which a rule's layer leads it already.
func (w *shortWalks) look(ctx context.Context, from model.VertexID) error {
	w.search.Start(from)
	w.near = slices.DeleteFunc(append(w.near[:0], w.search.Within(w.radius)...), func(v model.VertexID) bool {
		return v == from || int(v) >= len(w.stops) || slices.ContainsFunc(w.layers[from], func(l *layer) bool { return l.isTarget[v] })
	})
	return ctx.Err()
}

func (w *shortWalks) addPairs(ctx context.Context, stops []model.VertexID) error {
	for _, from := range stops {
		if err := w.look(ctx, from); err != nil {
			return err
		}
		for _, to := range w.near {
			w.addEdge(from, to, w.search.Time(to))
		}
	}
	return nil
}

// tryLayer joins crowded stops through a copy of the streets, unless that takes more than a number of edges.
func (w *shortWalks) tryLayer(ctx context.Context, crowded []model.VertexID, edges int) (done bool, _ error) {
	before, l := w.Footpaths, w.newLayer(w.stops, w.radius)
	for _, from := range crowded {
		if err := w.look(ctx, from); err != nil {
			return false, err
		}
		if l.add(w.search); len(w.Edges)-len(before.Edges) > edges {
			w.Footpaths = before
			return false, nil
		}
	}
	return true, nil
}
