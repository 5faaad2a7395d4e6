// Package tile draws a network's streets as the square pictures that web maps are made of, and chooses the names for them.
// A tile costs about the same at every zoom, whatever the size of the network.
package tile

import (
	"fmt"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/transit"
)

const (
	// Size is the side of a tile, in pixels.
	Size = 512
	// MaxZoom has pixels of 15 cm at the equator.
	MaxZoom = 19

	radian = 180 / math.Pi // in degrees
)

// Tile is a square of the Web Mercator map, which has 2^Zoom of them along each side, counted from the north-west.
type Tile struct{ Zoom, X, Y int }

// String returns "zoom/x/y".
func (t Tile) String() string { return fmt.Sprintf("%d/%d/%d", t.Zoom, t.X, t.Y) }

// UnmarshalText reads "zoom/x/y".
func (t *Tile) UnmarshalText(text []byte) error {
	switch _, err := fmt.Sscanf(string(text), "%d/%d/%d", &t.Zoom, &t.X, &t.Y); {
	case err != nil || t.String() != string(text):
		return fmt.Errorf("%q is not a tile: write zoom/x/y, as in 12/1950/1533", text)
	case t.Zoom < 0 || t.Zoom > MaxZoom:
		return fmt.Errorf("the zoom %d is not from 0 to %d", t.Zoom, MaxZoom)
	case min(t.X, t.Y) < 0 || max(t.X, t.Y) >= 1<<t.Zoom:
		return fmt.Errorf("at zoom %d, x and y are from 0 to %d", t.Zoom, 1<<t.Zoom-1)
	}
	return nil
}

// pixel is a place on a tile, from its north-west corner.
type pixel struct{ x, y float64 }

// world returns the side of the whole map, in pixels.
func (t Tile) world() float64 { return float64(int(Size) << t.Zoom) }

func (t Tile) project(p transit.Position) pixel {
	const nearPole = 0.9999 // the poles are endlessly far away
	north := math.Atanh(min(max(math.Sin(p.Lat/radian), -nearPole), nearPole))
	return pixel{(0.5+p.Lon/360)*t.world() - float64(t.X*Size), (0.5-north/(2*math.Pi))*t.world() - float64(t.Y*Size)}
}

// position is the inverse of project. It stops at the antimeridian.
func (t Tile) position(p pixel) transit.Position {
	east, south := (float64(t.X*Size)+p.x)/t.world()-0.5, (float64(t.Y*Size)+p.y)/t.world()-0.5
	return transit.Position{Lat: math.Atan(math.Sinh(-2*math.Pi*south)) * radian, Lon: min(max(360*east, -180), 180)}
}

// box returns the tile with a margin of some pixels.
func (t Tile) box(margin float64) transit.Box {
	return transit.Box{SouthWest: t.position(pixel{-margin, Size + margin}), NorthEast: t.position(pixel{Size + margin, -margin})}
}

// metresPerPixel returns the scale in the middle of the tile.
func (t Tile) metresPerPixel() float64 {
	return 2 * math.Pi * geo.EarthRadius * math.Cos(t.position(pixel{Size / 2, Size / 2}).Lat/radian) / t.world()
}
