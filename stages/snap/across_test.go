package snap_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// xy is a point of a town, for geometry that shares nothing with the stage's.
type xy = complex128

// depth returns how far a point is inside some rings, in metres. It is negative outside.
func depth(rings [][]xy, p xy) float64 {
	nearest, sign := math.Inf(1), -1.0
	for _, ring := range rings {
		for i, a := range ring {
			b := ring[(i+1)%len(ring)]
			along := min(max(real((p-a)/(b-a)), 0), 1)
			nearest = min(nearest, metres(p, a+complex(along, 0)*(b-a)))
			if (imag(a) > imag(p)) != (imag(b) > imag(p)) && real(p) < real(a)+(imag(p)-imag(a))*real(b-a)/imag(b-a) {
				sign = -sign
			}
		}
	}
	return sign * nearest
}

func metres(a, b xy) float64 { return math.Hypot(real(a-b), imag(a-b)) }

// staysInside tries a line at least every 25 cm. A point at some depth vouches for all within that distance.
func staysInside(rings [][]xy, a, b xy) bool {
	for along, length := 0.0, metres(a, b); along < length; {
		d := depth(rings, a+complex(along/length, 0)*(b-a))
		if d < -0.03 { // positions are rounded to a centimetre
			return false
		}
		along += max(d, 0.25)
	}
	return true
}

// randomRings returns a star with holes. Every other one lies on a grid, which puts many corners in line.
func randomRings(random *rand.Rand, onGrid bool) (rings [][]xy) {
	star := func(centre xy, corners int, inner, outer float64) {
		var ring []xy
		for i := range corners {
			y, x := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
			p := centre + complex(x, y)*complex(inner+(outer-inner)*random.Float64(), 0)
			if onGrid {
				p = complex(5*math.Round(real(p)/5), 5*math.Round(imag(p)/5))
			}
			ring = append(ring, p)
		}
		rings = append(rings, ring)
	}
	star(0, 8+random.IntN(10), 60, 150)
	for _, centre := range []xy{28, -15 + 25i, -15 - 25i}[:random.IntN(4)] {
		star(centre, 3+random.IntN(3), 10, 18)
	}
	return rings
}

// plainWalks is Floyd and Warshall's algorithm on all the lines between some points that stay inside.
func plainWalks(rings [][]xy, points []xy) [][]float64 {
	d := make([][]float64, len(points))
	for i, a := range points {
		d[i] = slices.Repeat([]float64{math.Inf(1)}, len(points))
		for j, b := range points[:i+1] {
			if staysInside(rings, a, b) {
				d[i][j], d[j][i] = metres(a, b), metres(a, b)
			}
		}
	}
	for k := range d {
		for i := range d {
			for j := range d {
				d[i][j] = min(d[i][j], d[i][k]+d[k][j])
			}
		}
	}
	return d
}

func TestLinesStayInsideTheirSquareAndAreShortest(t *testing.T) {
	lines := 0
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		rings := randomRings(random, seed%2 == 0)
		w := newTown(geo.FromDegrees(float64(seed%3)*30, 10))
		w.options.Model, w.options.Speed = model.Rider, 0.036 // times are in centimetres
		var outline [][]float64
		var stops []xy
		for _, ring := range rings {
			var flat []float64
			for _, p := range ring {
				if flat = append(flat, real(p), imag(p)); random.IntN(3) == 0 && len(outline) == 0 {
					stops = append(stops, p)
				}
			}
			outline = append(outline, flat)
		}
		w.square(0, outline...)
		w.way(real(rings[0][0]), imag(rings[0][0]), 3000, 0) // so that the square is no island
		for range 6 {
			if p := complex(200*random.Float64()-100, 200*random.Float64()-100); depth(rings, p) > 6 && (real(p) < 50 || math.Abs(imag(p)) > 6) {
				stops = append(stops, p)
			}
		}
		for _, p := range stops {
			w.stops(real(p), imag(p))
		}
		f, _ := w.run(t)
		for i, e := range f.Edges {
			if !e.AcrossSquare {
				continue
			}
			path := slices.Concat([]geo.Point{f.Points[e.From]}, f.Shapes.At(i), []geo.Point{f.Points[e.To]})
			for j, p := range path[1:] {
				if lines++; !staysInside(rings, complex(w.plane.XY(path[j])), complex(w.plane.XY(p))) {
					t.Fatalf("seed %d: the line from %v to %v leaves the square", seed, path[j], p)
				}
			}
		}
		plain := plainWalks(rings, slices.Concat(stops, slices.Concat(rings...)))
		for a := range stops {
			for b, time := range timesFrom(f, model.VertexID(a))[:len(stops)] {
				// Each of a walk's few lines may be replaced by one that is 1% and half a metre longer.
				if got, want := float64(time)/100, plain[a][b]; got < want-0.1 || got > 1.01*want+1.5 {
					t.Fatalf("seed %d: from stop %d to %d is %.2f m, and the shortest walk is %.2f m", seed, a, b, got, want)
				}
			}
		}
	}
	if lines < 1000 {
		t.Errorf("only %d lines were drawn", lines)
	}
}
