package request

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/runner/render"
	"github.com/hubwalk/hubwalk/internal/runner/tile"
)

// Streets answers with a picture of the streets on the request's Tile.
func Streets(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	return tile.Draw(ctx, n.Network, r.Tile)
}

// Names answers with the names of streets and stations to write on the request's Tile.
func Names(ctx context.Context, n *Network, r *Request) ([]byte, error) {
	stations, err := n.stations()
	if err != nil {
		return nil, err
	}
	streets, err := tile.Stretches(ctx, n.Network, r.Tile)
	if err != nil {
		return nil, err
	}
	return render.Names(streets, stations.On(r.Tile))
}
