package batch

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// Matrix writes the rows of each search of the output's shard, with the travel times over the matrix's window.
// The pattern gives all of a query but its places.
func Matrix(ctx context.Context, n *request.Network, m *render.Matrix, pattern transit.Query, out Output) error {
	searched, others := m.Sides()
	targets, err := n.LenientTargets(others.Places)
	if err != nil {
		return err
	}
	return inOrder(ctx, out, m.Header(), counting(len(searched.Places)), func(ctx context.Context, i int, c *chunk) error {
		times, err := targets.TravelTimes(ctx, at(pattern, searched.Places[i]), m.Window)
		if err == nil {
			c.text = m.AppendRows(c.text, i, times)
		}
		return err
	})
}

// at returns the query of a search between one place and all targets, in either direction.
func at(pattern transit.Query, place transit.Place) transit.Query {
	pattern.From, pattern.To = place, place
	return pattern
}

// counting supplies the numbers from 0 to before n.
func counting(n int) func() (int, bool) {
	taken := 0
	return func() (int, bool) {
		taken++
		return taken - 1, taken <= n
	}
}
