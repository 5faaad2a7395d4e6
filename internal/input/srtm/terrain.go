package srtm

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// No land lies outside these heights, in metres. SRTM marks a void with -32768, and other rasters with -9999.
const lowest, highest = -500, 9000

// Terrain gives the height of any point. It reads a tile when it first needs it, and serves one goroutine at a time.
type Terrain struct {
	tiles map[corner]*tile
	last  *tile

	notes model.Notes
	err   error
}

type tile struct {
	file
	heights []byte // nil until they are read, and if they cannot be
	side    int
	noted   bool
}

// Open lists the tiles of some sources. Where two have one name, the first counts.
func Open(sources ...Source) (*Terrain, error) {
	t := &Terrain{tiles: map[corner]*tile{}}
	for _, source := range sources {
		files, err := source.files()
		if err != nil {
			return nil, err
		}
		for _, f := range files {
			t.tiles[f.corner] = cmp.Or(t.tiles[f.corner], &tile{file: f})
		}
	}
	return t, nil
}

// Notes names the tiles that At has missed so far, or found void.
func (t *Terrain) Notes() model.Notes { return t.notes }

// Err returns the first failure to read a tile.
func (t *Terrain) Err() error { return t.err }

// At returns the height in metres, interpolated between the four cells around a point. It is NaN if one of them is void,
// or the tile is missing.
func (t *Terrain) At(p geo.Point) float64 {
	lat, lon := p.Degrees()
	south, west := min(math.Floor(lat), 89), min(math.Floor(lon), 179)
	tile := t.tileAt(corner{int(south), int(west)})
	if tile.heights == nil {
		t.note(tile, "missing_tile", p, "the heights lack this tile")
		return math.NaN()
	}
	height := tile.interpolate(south+1-lat, lon-west)
	if math.IsNaN(height) {
		t.note(tile, "void_heights", p, "this tile has voids")
	}
	return height
}

func (t *Terrain) note(tile *tile, kind string, p geo.Point, what string) {
	if !tile.noted {
		lat, lon := p.Degrees()
		t.notes.Add(kind, model.Example{ID: tile.corner.String(), Reason: fmt.Sprintf("%s, so the streets are flat there, as at %.5f,%.5f", what, lat, lon)})
		tile.noted = true
	}
}

func (t *Terrain) tileAt(c corner) *tile {
	if t.last != nil && t.last.corner == c {
		return t.last
	}
	if t.tiles[c] == nil {
		t.tiles[c] = &tile{file: file{corner: c}}
	}
	if t.last = t.tiles[c]; t.last.heights == nil && t.last.path != "" && t.err == nil {
		t.err = t.last.load()
	}
	return t.last
}

func (t *tile) load() error {
	heights, err := t.read()
	if err != nil {
		return err
	}
	if t.heights, t.side = heights, coarseSide; len(heights) == fineSize {
		t.side = fineSide
	}
	return nil
}

// interpolate takes the degrees from the tile's north edge and from its west edge.
func (t *tile) interpolate(down, across float64) float64 {
	cell := func(degrees float64) (first int, share float64) {
		cells := degrees * float64(t.side-1)
		first = min(int(cells), t.side-2)
		return first, cells - float64(first)
	}
	row, southward := cell(down)
	column, eastward := cell(across)
	along := func(row int) float64 {
		west, east := t.height(row, column), t.height(row, column+1)
		return west + eastward*(east-west)
	}
	north := along(row)
	return north + southward*(along(row+1)-north)
}

func (t *tile) height(row, column int) float64 {
	metres := int16(binary.BigEndian.Uint16(t.heights[2*(row*t.side+column):]))
	if metres < lowest || metres > highest {
		return math.NaN()
	}
	return float64(metres)
}
