package request

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/transit"
)

// Departures answers with the next vehicles from a place, or to it.
func Departures(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	q, err := r.query(n)
	if err != nil {
		return nil, err
	}
	count := r.Limit.or(shortList)
	if r.Limit == noLimit {
		count = transit.MaxDepartures
	}
	departures, err := n.Board(ctx, q, transit.Board{Count: count, Arrivals: r.Arrivals, Cancelled: r.Cancelled})
	if err != nil {
		return nil, err
	}
	return render.Board{Query: q, Arrivals: r.Arrivals, Departures: departures}.Render(r.Format)
}
