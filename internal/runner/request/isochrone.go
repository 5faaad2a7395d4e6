package request

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// defaultWithin bounds the areas of an isochrone that names no times.
var defaultWithin = Within{15 * time.Minute, 30 * time.Minute, 45 * time.Minute, time.Hour}

// Isochrone answers with areas in GeoJSON, and otherwise with the travel time of each stop.
// With ArriveBy, the request's From is the place to arrive at.
func Isochrone(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	window, err := r.Window.Settle()
	if err != nil {
		return nil, fmt.Errorf("%w: %w", transit.ErrInvalidQuery, err)
	}
	q, err := r.query(n)
	if err != nil {
		return nil, err
	}
	q.To = q.From
	when := render.When{At: q.At, ArriveBy: q.ArriveBy, Window: window}
	if r.Format == render.GeoJSON {
		return r.areas(ctx, n, q, when)
	}
	stops, err := n.AllStops()
	if err != nil {
		return nil, err
	}
	if len(r.Within) > 0 {
		q.Options.MaxDuration = min(q.Options.MaxDuration, max(slices.Max(r.Within), time.Nanosecond))
	}
	times, err := stops.Targets.TravelTimes(ctx, q, window)
	if err != nil {
		return nil, err
	}
	reach := render.Reach{Start: n.Info.Start, When: when, Times: make([][]time.Duration, len(times))}
	for i, stop := range stops.Places {
		if len(r.Within) > 0 && !slices.ContainsFunc(times, func(column []time.Duration) bool { return column[i] != transit.Endless }) {
			continue
		}
		reach.Stops = append(reach.Stops, stop)
		for column := range times {
			reach.Times[column] = append(reach.Times[column], times[column][i])
		}
	}
	return reach.Render(r.Format)
}

func (r *Request) areas(ctx context.Context, n *Network, q transit.Query, when render.When) ([]byte, error) {
	within := r.Within
	if len(within) == 0 {
		within = defaultWithin
	}
	areas, err := n.WindowAreas(ctx, q, when.Window, slices.Compact(slices.Sorted(slices.Values(within))))
	if err != nil {
		return nil, err
	}
	return render.Areas(ctx, areas, when)
}
