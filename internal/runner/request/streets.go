package request

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/runner/tile"
)

// Streets answers with a picture of the streets on the request's Tile.
func Streets(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	return tile.Draw(ctx, n.Network, r.Tile)
}
