package demo

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// The town is planned on a square grid, which is then bent onto the map.
const (
	lastColumn, lastRow  = 30, 22
	southBank, northBank = 10, 11 // the rows on either side of the river
	blockMetres          = 130
)

// centre lies in open fields, so that the town covers no real one.
var centre = geo.Around(geo.FromDegrees(48.18, 1.62))

// spot is a place on the plan, in blocks east and north of its south-west corner. Whole numbers are crossroads.
type spot struct{ column, row float64 }

func (s spot) towards(t spot, share float64) spot {
	return spot{s.column + (t.column-s.column)*share, s.row + (t.row-s.row)*share}
}

// point returns where a spot is on the map. Long waves bend the streets, short ones vary the blocks,
// and the rows near the river follow its meanders.
func (s spot) point() geo.Point {
	c, r := s.column-lastColumn/2, s.row-(southBank+northBank)/2.0
	x := c + 0.7*math.Sin(r/3.1+c/9) + 0.22*math.Sin(c*1.3+r/4) + 0.07*math.Sin(r*1.9+c)
	y := r + 0.5*math.Sin(c/4.3-r/7) + 0.2*math.Sin(r*1.2+c/5) + 0.07*math.Sin(c*2.1-r)
	y += 1.1 * math.Sin(c/2.9) * math.Exp(-r*r/30)
	return centre.Point(x*blockMetres, y*blockMetres)
}

// chance returns a number from 0 to 1 that looks random, and depends on the spot alone.
func (s spot) chance() float64 {
	h := uint64(int64(s.column*8)<<16+int64(s.row*8)+1) * 0x9e3779b97f4a7c15
	h = (h ^ h>>29) * 0xbf58476d1ce4e5b9
	return float64(h>>40) / (1 << 24)
}

// builtUp reports whether a spot is within the town's rounded outline.
func (s spot) builtUp() bool {
	x, y := (s.column-lastColumn/2)/16, (s.row-lastRow/2)/12.5
	return x*x*x*x+y*y*y*y < 1
}

// plot is a rectangle of blocks without public streets.
type plot struct{ west, south, east, north float64 }

var (
	park   = plot{18, 13, 24, 17}
	estate = plot{1, 13, 5, 17}
	square = plot{13, 13, 15, 15}
)

func (p plot) holds(s spot) bool {
	return p.west < s.column && s.column < p.east && p.south < s.row && s.row < p.north
}

func (p plot) outline() []spot {
	return []spot{{p.west, p.south}, {p.east, p.south}, {p.east, p.north}, {p.west, p.north}, {p.west, p.south}}
}
