package request

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// Departures answers with the next vehicles from a place.
func Departures(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	q, err := r.query(n)
	if err != nil {
		return nil, err
	}
	count := r.Limit.or(shortList)
	if r.Limit == noLimit {
		count = transit.MaxDepartures
	}
	departures, err := n.Departures(ctx, q, count)
	if err != nil {
		return nil, err
	}
	return render.Board{Query: q, Departures: departures}.Render(r.Format)
}
