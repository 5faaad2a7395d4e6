package batch

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// Matrix writes a row for each origin and destination, with the seconds from the pattern's time to the earliest
// arrival. It makes one search per origin.
func Matrix(ctx context.Context, n *request.Network, origins, destinations Places, pattern transit.Query, out Output) error {
	targets, err := n.Targets(destinations.places)
	if err != nil {
		return err
	}
	taken := 0
	next := func() (int, bool) {
		taken++
		return taken - 1, taken <= origins.Len()
	}
	return inOrder(ctx, out, "source,destination,seconds\n", next, func(ctx context.Context, origin int, c *chunk) error {
		q := pattern
		q.From = origins.places[origin]
		arrivals, err := targets.Arrivals(ctx, q)
		for i, arrival := range arrivals {
			c.text = append(append(c.text, origins.labels[origin]...), ',')
			c.text = append(append(c.text, destinations.labels[i]...), ',')
			c.text = append(render.AppendSeconds(c.text, q.At, arrival), '\n')
		}
		return err
	})
}
