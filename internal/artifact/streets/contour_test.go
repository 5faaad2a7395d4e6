package streets

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// contoursOf traces a picture whose first row is the northernmost.
func contoursOf(picture string) []gridPolygon {
	rows := strings.Fields(picture)
	return contours(len(rows[0]), len(rows), func(x, y int) bool { return rows[len(rows)-1-y][x] == '#' })
}

func TestContours(t *testing.T) {
	for picture, want := range map[string]string{
		"..":    "[]",
		"#":     "[[[{0 -1} {1 0} {0 1} {-1 0} {0 -1}]]]",
		"###":   "[[[{0 -1} {4 -1} {5 0} {4 1} {0 1} {-1 0} {0 -1}]]]",
		".# #.": "[[[{0 -1} {3 2} {2 3} {-1 0} {0 -1}]]]",
		".#. #.# .#.": "[[[{2 -1} {5 2} {2 5} {-1 2} {2 -1}] " +
			"[{2 3} {3 2} {2 1} {1 2} {2 3}]]]",
	} {
		if got := fmt.Sprint(contoursOf(picture)); got != want {
			t.Errorf("%q gives\n%s, want\n%s", picture, got, want)
		}
	}
}

func TestHolesBelongToThePolygonAroundThem(t *testing.T) {
	var rings []int
	for _, polygon := range contoursOf(`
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
func winding(ring gridRing, p gridPoint) (turns int) {
	for i, b := range ring[1:] {
		a := ring[i]
		left := (b.x-a.x)*(p.y-a.y) - (p.x-a.x)*(b.y-a.y)
		if a.y <= p.y && p.y < b.y && left > 0 {
			turns++
		} else if b.y <= p.y && p.y < a.y && left < 0 {
			turns--
		}
	}
	return turns
}

func TestContoursOfRandomGrids(t *testing.T) {
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 0))
		width, height, density := 1+r.IntN(20), 1+r.IntN(20), r.Float64()
		cells := make([]bool, width*height)
		for i := range cells {
			cells[i] = r.Float64() < density
		}
		polygons := contours(width, height, func(x, y int) bool { return cells[y*width+x] })
		if p, found := touching(polygons); found {
			t.Fatalf("seed %d: rings touch or cross at %v, in quarter cells", seed, p)
		}
		for i, inside := range cells {
			centre, holders := gridPoint{2 * (i % width), 2 * (i / width)}, 0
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
func touching(polygons []gridPolygon) (gridPoint, bool) {
	seen := map[gridPoint]bool{}
	for _, polygon := range polygons {
		for _, ring := range polygon {
			at := ring[0].plus(ring[0])
			for _, corner := range ring[1:] {
				for end := corner.plus(corner); at != end; {
					if seen[at] {
						return at, true
					}
					seen[at] = true
					at = at.plus(gridPoint{min(max(end.x-at.x, -1), 1), min(max(end.y-at.y, -1), 1)})
				}
			}
		}
	}
	return gridPoint{}, false
}
