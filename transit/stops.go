package transit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Distance returns the metres to another position, as the crow flies.
func (p Position) Distance(to Position) float64 {
	return geo.Distance(geo.FromDegrees(p.Lat, p.Lon), geo.FromDegrees(to.Lat, to.Lon))
}

// Nearest returns up to count stops and stations, the nearest to a position first, as the crow flies.
// The position need not be near a street.
func (n *Network) Nearest(to Position, count int) (places []Place, err error) {
	origin := geo.FromDegrees(to.Lat, to.Lon)
	switch {
	case origin == geo.Nowhere:
		return nil, invalid("%s is not a latitude and a longitude", to)
	case count < 1:
		return nil, invalid("ask for at least 1 stop, not %d", count)
	}
	err = n.read(func() error {
		for _, found := range nearest(n.index.Names.Points, origin, count) {
			places = append(places, n.place(found.place))
		}
		return nil
	})
	return places, err
}

type neighbour struct {
	place  int
	metres float64
}

// nearest sorts only what may still be among the best, so that a short list costs one pass over the points.
func nearest(points []geo.Point, origin geo.Point, count int) (best []neighbour) {
	trim := func() {
		slices.SortStableFunc(best, func(a, b neighbour) int { return cmp.Compare(a.metres, b.metres) })
		best = best[:min(len(best), count)]
	}
	trimmed := false
	for i, p := range points {
		if metres := geo.Distance(origin, p); p != geo.Nowhere && (!trimmed || metres < best[count-1].metres) {
			best = append(best, neighbour{i, metres})
		}
		if len(best)/2 >= count {
			trim()
			trimmed = true
		}
	}
	trim()
	return best
}

// Lines returns the lines on which one can board or alight at a stop or a station, on any of the artifact's dates.
// They are in order of name, with 2 before 10. A point has none.
func (n *Network) Lines(at Place) (lines []Line, err error) {
	err = n.read(func() error {
		place, err := n.locate(at)
		lines = n.linesAt(place.Stops)
		return err
	})
	return lines, err
}

// AllLines returns the lines that run on any of the artifact's dates, in the same order.
func (n *Network) AllLines() (lines []Line, err error) {
	err = n.read(func() error {
		lines = n.sortedLines(slices.Clone(n.routeLines().Items))
		return nil
	})
	return lines, err
}

func (n *Network) linesAt(stops []model.StopID) []Line {
	const passing = index.NoBoarding | index.NoAlighting
	t, ofRoute := &n.index.Timetable, n.routeLines()
	var numbers []uint32
	for _, stop := range stops {
		for _, visit := range t.Visits.At(int(stop)) {
			if t.Calls.At(int(visit.Route))[visit.Position]&passing != passing {
				numbers = append(numbers, ofRoute.At(int(visit.Route))...)
			}
		}
	}
	return n.sortedLines(numbers)
}

func (n *Network) sortedLines(numbers []uint32) (lines []Line) {
	for _, number := range distinct(numbers) {
		if line := n.line(int(number)); line.ID != "" { // a plain instance names no lines
			lines = append(lines, line)
		}
	}
	slices.SortStableFunc(lines, compareLines)
	return lines
}

// linesOfRoutes lists the lines of each route. Trips share a route by their stops, whatever their line.
func (n *Network) linesOfRoutes() *model.Lists[uint32] {
	t := &n.index.Timetable
	var ofRoute model.Lists[uint32]
	var lines []uint32
	for route := range t.Runs.Len() {
		lines = lines[:0]
		for run := range t.Runs.At(route) {
			trip, _ := t.Trip(index.RouteID(route), run)
			lines = append(lines, n.index.Names.TripLine.At(int(trip)))
		}
		ofRoute.Add(distinct(lines)...)
	}
	return &ofRoute
}

func distinct[T cmp.Ordered](values []T) []T {
	slices.Sort(values)
	return slices.Compact(values)
}

// compareLines orders names by what stands before their number, then by that number, then by the rest.
func compareLines(a, b Line) int {
	parts := func(l Line) (prefix, number, rest string) {
		name := cmp.Or(l.ShortName, l.LongName, l.ID)
		start := strings.IndexAny(name+"0", digits)
		rest = strings.TrimLeft(name[start:], digits)
		return name[:start], strings.TrimLeft(name[start:len(name)-len(rest)], "0"), rest
	}
	prefixA, numberA, restA := parts(a)
	prefixB, numberB, restB := parts(b)
	return cmp.Or(cmp.Compare(prefixA, prefixB), cmp.Compare(len(numberA), len(numberB)), cmp.Compare(numberA, numberB), cmp.Compare(restA, restB))
}

const digits = "0123456789"
