package demo

import (
	"math"
	"os"
	"path/filepath"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/input/srtm"
)

// The town lies on a plain, but for the round hill under its abbey. These are in metres.
const plainHeight, hillHeight, hillRadius = 140, 45, 600

func writeHeights(dir string) error {
	top := spot{5, 5}.point()
	topLat, topLon := top.Degrees()
	east, north := geo.Around(top).Scale()
	name, tile := srtm.Generate(int(topLat), int(topLon), func(lat, lon float64) float64 {
		x, y := (lon-topLon)*1e7*east/hillRadius, (lat-topLat)*1e7*north/hillRadius
		if x*x+y*y >= 1 {
			return plainHeight
		}
		return plainHeight + hillHeight*(1+math.Cos(math.Pi*math.Hypot(x, y)))/2
	})
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, name), tile, 0o644)
}
