package main

import (
	"fmt"
	"io"
	"iter"
	"math"
)

const (
	side         = 10 // a town is a square grid, with a station of two platforms at each corner
	corners      = side * side
	tripsPerLine = 50 // each way
	callsPerTrip = 2 * side
	linesPerTown = side + 1 // buses out along one street and back along the next, and a train

	stopTimesPerTown = linesPerTown * 2 * tripsPerLine * callsPerTrip

	block, townStep = 0.003, 0.06 // in degrees
)

// country is towns in rows.
type country struct{ towns, perRow int }

func newCountry(stopTimes int) country {
	towns := max((stopTimes+stopTimesPerTown-1)/stopTimesPerTown, callsPerTrip)
	return country{towns, int(math.Ceil(math.Sqrt(float64(towns))))}
}

// corner is a junction and its station, numbered through all towns.
type corner int

func (c country) corners() corner { return corner(c.towns * corners) }

func (c country) position(at corner) (lat, lon float64) {
	town, x, y := int(at)/corners, int(at)%side, int(at)%corners/side
	return 47 + townStep*float64(town/c.perRow) + block*float64(y), 7 + townStep*float64(town%c.perRow) + block*float64(x)
}

// streets yields the ends of each block, and of the roads to the next towns.
func (c country) streets() iter.Seq2[corner, corner] {
	return func(yield func(corner, corner) bool) {
		for at := range c.corners() {
			x, y, town := at%side, at%corners/side, int(at)/corners
			east, north := at+1, at+side
			if x == side-1 {
				if east = at + corners - x; y != side/2 || (town+1)%c.perRow == 0 {
					east = c.corners()
				}
			}
			if y == side-1 {
				if north = at + corner(c.perRow*corners) - y*side; x != side/2 {
					north = c.corners()
				}
			}
			for _, to := range []corner{east, north} {
				if to < c.corners() && !yield(at, to) {
					return
				}
			}
		}
	}
}

func (c country) writeStreets(w io.Writer) {
	fmt.Fprintln(w, `<osm version="0.6">`)
	for at := range c.corners() {
		lat, lon := c.position(at)
		// Unequal blocks spare the labels the ties of a perfect grid, which no country has.
		fmt.Fprintf(w, `<node id="%d" lat="%.6f" lon="%.6f"/>`+"\n", at+1, lat+block/10*scatter(int(at), 1), lon+block/10*scatter(int(at), 2))
	}
	id := 0
	for from, to := range c.streets() {
		id++
		fmt.Fprintf(w, `<way id="%d"><nd ref="%d"/><nd ref="%d"/><tag k="highway" v="residential"/></way>`+"\n", id, from+1, to+1)
	}
	fmt.Fprintln(w, "</osm>")
}

// scatter returns a number from 0 to 1 that looks random, and is the same for the same arguments.
func scatter(a, b int) float64 {
	x := uint64(a)<<20 + uint64(b)
	for range 2 {
		x = (x ^ x>>29) * 0x9e3779b97f4a7c15
	}
	return float64(x>>11) / (1 << 53)
}

// line is a bus or a train, numbered through all towns.
type line int

func (c country) lines() line { return line(c.towns * linesPerTown) }
func (l line) isTrain() bool  { return l%linesPerTown == side }

// call returns where a line stops on its way out. A train joins the centres of the towns that follow its own.
func (c country) call(l line, i int) corner {
	town, street := int(l)/linesPerTown, int(l)%linesPerTown
	if l.isTrain() {
		step := 1
		if town%2 == 1 && c.perRow*callsPerTrip <= c.towns {
			step = c.perRow
		}
		return corner((town+i*step)%c.towns*corners + side*side/2 + side/2)
	}
	along, across := min(i, callsPerTrip-1-i), street/2*2+i/side
	if street%2 == 1 {
		along, across = across, along
	}
	return corner(town*corners + across*side + along)
}
