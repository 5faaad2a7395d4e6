package contour

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// draw traces a picture whose first row is the northernmost.
func draw(picture string) []Polygon {
	rows := strings.Fields(picture)
	return Trace(len(rows[0]), len(rows), func(x, y int) bool { return rows[len(rows)-1-y][x] == '#' })
}

func TestOutlines(t *testing.T) {
	for picture, want := range map[string]string{
		"..":    "[]",
		"#":     "[[[{0 -1} {1 0} {0 1} {-1 0} {0 -1}]]]",
		"###":   "[[[{0 -1} {4 -1} {5 0} {4 1} {0 1} {-1 0} {0 -1}]]]",
		".# #.": "[[[{0 -1} {3 2} {2 3} {-1 0} {0 -1}]]]",
		".#. #.# .#.": "[[[{2 -1} {5 2} {2 5} {-1 2} {2 -1}] " +
			"[{2 3} {3 2} {2 1} {1 2} {2 3}]]]",
	} {
		if got := fmt.Sprint(draw(picture)); got != want {
			t.Errorf("%q gives\n%s, want\n%s", picture, got, want)
		}
	}
}

func TestHolesBelongToThePolygonAroundThem(t *testing.T) {
	var rings []int
	for _, polygon := range draw(`
		#########
		#.....###
		#.###.#.#
		#.#.#.###
		#.###.#.#
		#.....###
		#########`) {
		rings = append(rings, len(polygon))
	}
	if got := fmt.Sprint(rings); got != "[4 2]" {
		t.Errorf("the polygons have %s rings, want [4 2]", got)
	}
}

// winding counts the counterclockwise turns of a ring round a point that is not on it.
func winding(ring Ring, p Point) (turns int) {
	for i, b := range ring[1:] {
		a := ring[i]
		left := (b.X-a.X)*(p.Y-a.Y) - (p.X-a.X)*(b.Y-a.Y)
		if a.Y <= p.Y && p.Y < b.Y && left > 0 {
			turns++
		} else if b.Y <= p.Y && p.Y < a.Y && left < 0 {
			turns--
		}
	}
	return turns
}

func TestRandomGrids(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 0))
		width, height, density := 1+r.IntN(20), 1+r.IntN(20), r.Float64()
		cells := make([]bool, width*height)
		for i := range cells {
			cells[i] = r.Float64() < density
		}
		polygons := Trace(width, height, func(x, y int) bool { return cells[y*width+x] })
		if p, found := touching(polygons); found {
			t.Fatalf("seed %d: rings touch or cross at %v, in quarter cells", seed, p)
		}
		for i, inside := range cells {
			centre, holders := Point{2 * (i % width), 2 * (i / width)}, 0
			for _, polygon := range polygons {
				turns := winding(polygon[0], centre)
				for _, hole := range polygon[1:] {
					turns += winding(hole, centre)
				}
				if turns != 0 && turns != 1 {
					t.Fatalf("seed %d: a polygon winds %d times round %v", seed, turns, centre)
				}
				holders += turns
			}
			if holders > 1 || (holders == 1) != inside {
				t.Fatalf("seed %d: %v is in %d polygons, and inside is %t", seed, centre, holders, inside)
			}
		}
	}
}

// touching looks for a point that is passed twice. Sides are straight or diagonal, so they can only meet at quarter cells.
func touching(polygons []Polygon) (Point, bool) {
	seen := map[Point]bool{}
	for _, polygon := range polygons {
		for _, ring := range polygon {
			at := ring[0].plus(ring[0])
			for _, corner := range ring[1:] {
				for end := corner.plus(corner); at != end; {
					if seen[at] {
						return at, true
					}
					seen[at] = true
					at = at.plus(Point{min(max(end.X-at.X, -1), 1), min(max(end.Y-at.Y, -1), 1)})
				}
			}
		}
	}
	return Point{}, false
}
