package batch

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// Matrix writes a row for each origin of the output's shard and each destination, with the travel times
// over the matrix's window. The pattern gives all of a query but its places.
func Matrix(ctx context.Context, n *request.Network, m *render.Matrix, pattern transit.Query, out Output) error {
	targets, err := n.Targets(m.Destinations.Places)
	if err != nil {
		return err
	}
	taken := 0
	next := func() (int, bool) {
		taken++
		return taken - 1, taken <= len(m.Origins.Places)
	}
	return inOrder(ctx, out, m.Header(), next, func(ctx context.Context, origin int, c *chunk) error {
		q := pattern
		q.From = m.Origins.Places[origin]
		times, err := targets.TravelTimes(ctx, q, m.Window)
		if err == nil {
			c.text = m.AppendRows(c.text, origin, times)
		}
		return err
	})
}
