package render

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/runner/tile"
	"github.com/hubwalk/hubwalk/transit"
)

type stretch struct {
	Name string        `json:"name"`
	Main bool          `json:"main"`
	Path [2]coordinate `json:"path"`
}

// Names writes those of a tile of the map as JSON.
func Names(streets []tile.Stretch, stations []transit.Place) ([]byte, error) {
	rounded := func(p transit.Position) coordinate {
		return coordinate{math.Round(1e6*p.Lon) / 1e6, math.Round(1e6*p.Lat) / 1e6}
	}
	stretchOf := func(s tile.Stretch) stretch {
		return stretch{s.Name, s.Main, [2]coordinate{rounded(s.From), rounded(s.To)}}
	}
	return Marshal(map[string]any{"streets": each(streets, stretchOf), "stations": Places(stations)})
}
