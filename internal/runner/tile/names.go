package tile

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/transit"
)

const (
	// Main streets are named on tiles of at most this many metres to a pixel, and the others on closer ones.
	mainScale, minorScale = 32, 5
	// A stretch of a street can carry its name if it is this many pixels long, and strays at most so far from straight.
	leastStretch, mostBend = 40, 4

	stretchesOfStreet, mostStretches = 3, 150
)

// Stretch is a straight part of a street, along which its name can be written.
type Stretch struct {
	Name     string
	Main     bool
	From, To transit.Position
}

// namedStreet is all the edges of one name on a tile.
type namedStreet struct {
	name  string
	main  bool
	edges [][]pixel
}

// Stretches returns where to write the names of a tile's streets: those of main streets first, and then the longest.
func Stretches(ctx context.Context, n *transit.Network, t Tile) ([]Stretch, error) {
	streets, err := namedStreets(ctx, n, t)
	if err != nil {
		return nil, err
	}
	type candidate struct {
		*namedStreet
		segment
	}
	var all []candidate
	for _, s := range streets {
		for _, part := range longestStraight(s.edges) {
			all = append(all, candidate{s, part})
		}
	}
	slices.SortStableFunc(all, func(a, b candidate) int {
		return cmp.Or(trueFirst(a.main, b.main), cmp.Compare(b.length(), a.length()))
	})
	stretches := make([]Stretch, min(len(all), mostStretches))
	for i := range stretches {
		stretches[i] = Stretch{all[i].name, all[i].main, t.position(all[i].from), t.position(all[i].to)}
	}
	return stretches, nil
}

func trueFirst(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return -1
	default:
		return 1
	}
}

func namedStreets(ctx context.Context, n *transit.Network, t Tile) (streets []*namedStreet, err error) {
	scale := t.metresPerPixel()
	if scale > mainScale {
		return nil, nil
	}
	byName := map[string]*namedStreet{}
	err = n.NamedStreets(ctx, t.box(0), func(name string, main bool, line []transit.Position) {
		if !main && scale > minorScale {
			return
		}
		if byName[name] == nil {
			byName[name] = &namedStreet{name: name}
			streets = append(streets, byName[name])
		}
		edge := make([]pixel, len(line))
		for i, position := range line {
			edge[i] = t.project(position)
		}
		s := byName[name]
		s.main, s.edges = s.main || main, append(s.edges, edge)
	})
	return streets, err
}

type segment struct{ from, to pixel }

func (s segment) length() float64 { return math.Hypot(s.to.x-s.from.x, s.to.y-s.from.y) }

// distance returns how far a pixel is from the nearest point of the segment.
func (s segment) distance(p pixel) float64 {
	dx, dy := s.to.x-s.from.x, s.to.y-s.from.y
	share := min(max(((p.x-s.from.x)*dx+(p.y-s.from.y)*dy)/cmp.Or(dx*dx+dy*dy, 1), 0), 1)
	return segment{pixel{s.from.x + share*dx, s.from.y + share*dy}, p}.length()
}

// longestStraight returns the few longest stretches that some edges have on the tile.
func longestStraight(edges [][]pixel) (parts []segment) {
	for _, line := range join(edges) {
		for _, part := range simplify(nil, line) {
			if from, to, visible := clip(part.from, part.to); visible && (segment{from, to}).length() >= leastStretch {
				parts = append(parts, segment{from, to})
			}
		}
	}
	slices.SortStableFunc(parts, func(a, b segment) int { return cmp.Compare(b.length(), a.length()) })
	return parts[:min(len(parts), stretchesOfStreet)]
}

// join links edges that share an end into lines. Each edge is in one of them.
func join(edges [][]pixel) (lines [][]pixel) {
	meeting, used := map[pixel][]int{}, make([]bool, len(edges))
	for i, edge := range edges {
		for _, end := range [...]pixel{edge[0], edge[len(edge)-1]} {
			meeting[end] = append(meeting[end], i)
		}
	}
	extend := func(line []pixel) []pixel {
		for {
			end := line[len(line)-1]
			k := slices.IndexFunc(meeting[end], func(i int) bool { return !used[i] })
			if k < 0 {
				return line
			}
			next := meeting[end][k]
			used[next] = true
			if edges[next][0] != end {
				slices.Reverse(edges[next])
			}
			line = append(line, edges[next][1:]...)
		}
	}
	for i, edge := range edges {
		if !used[i] {
			used[i] = true
			line := extend(edge)
			slices.Reverse(line)
			lines = append(lines, extend(line))
		}
	}
	return lines
}

// simplify appends segments from which a line strays no more than mostBend, after Douglas and Peucker.
func simplify(parts []segment, line []pixel) []segment {
	whole, furthest, most := segment{line[0], line[len(line)-1]}, 0, float64(mostBend)
	for i, p := range line {
		if away := whole.distance(p); away > most {
			furthest, most = i, away
		}
	}
	if furthest == 0 {
		return append(parts, whole)
	}
	return simplify(simplify(parts, line[:furthest+1]), line[furthest:])
}
