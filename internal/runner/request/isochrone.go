package request

import (
	"context"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// defaultWithin bounds the areas of an isochrone that names no times.
var defaultWithin = Within{15 * time.Minute, 30 * time.Minute, 45 * time.Minute, time.Hour}

// Isochrone answers with areas in GeoJSON, and otherwise with the arrival at each stop.
func Isochrone(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	q, err := r.query(n)
	if err != nil {
		return nil, err
	}
	if r.Format == render.GeoJSON {
		return r.areas(ctx, n, q)
	}
	stops, err := n.AllStops()
	if err != nil {
		return nil, err
	}
	arrivals, err := stops.Targets.Arrivals(ctx, q)
	if err != nil {
		return nil, err
	}
	reach := render.Reach{Start: n.Info.Start, Departure: q.At}
	for i, at := range arrivals {
		if len(r.Within) == 0 || !at.IsZero() && at.Sub(q.At) <= slices.Max(r.Within) {
			reach.Arrivals = append(reach.Arrivals, render.Arrival{Stop: stops.Places[i], At: at})
		}
	}
	return reach.Render(r.Format)
}

func (r *Request) areas(ctx context.Context, n *Network, q transit.Query) ([]byte, error) {
	within := r.Within
	if len(within) == 0 {
		within = defaultWithin
	}
	areas, err := n.Areas(ctx, q, slices.Compact(slices.Sorted(slices.Values(within))))
	if err != nil {
		return nil, err
	}
	return render.Areas(ctx, areas, q.At)
}
