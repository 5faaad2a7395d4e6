package geo

import (
	"math"
	"testing"
)

func TestDistance(t *testing.T) {
	const degree = EarthRadius * math.Pi / 180
	for _, c := range []struct {
		name string
		a, b Point
		want float64
	}{
		{"along a meridian", FromDegrees(48, 2), FromDegrees(49, 2), degree},
		{"across the antimeridian", FromDegrees(0, 179.5), FromDegrees(0, -179.5), degree},
		{"along the 60th parallel", FromDegrees(60, 10), FromDegrees(60, 10.001), degree / 2000},
		{"to the antipode", FromDegrees(10, 20), FromDegrees(-10, -160), 180 * degree},
	} {
		if got := Distance(c.a, c.b); math.Abs(got/c.want-1) > 1e-6 {
			t.Errorf("%s: %f m, want %f", c.name, got, c.want)
		}
	}
}

func TestPositionsOffTheEarthAreNowhere(t *testing.T) {
	for _, p := range [][2]float64{{90.1, 0}, {0, -180.1}, {math.NaN(), 0}, {0, math.Inf(1)}} {
		if got := FromDegrees(p[0], p[1]); got != Nowhere {
			t.Errorf("%v is %v", p, got)
		}
	}
}

func TestPlaneIsInMetresAtAnyLatitude(t *testing.T) {
	for _, origin := range []Point{FromDegrees(0, 0), FromDegrees(78, 15), FromDegrees(-17, 179.9999)} {
		plane := Around(origin)
		if got := Distance(origin, plane.Point(30, 40)); math.Abs(got-50) > 0.02 {
			t.Errorf("at %v, 30 m east and 40 m north is %f m away", origin, got)
		}
		x, y := plane.Nearest(plane.Point(20, -50), plane.Point(20, 50))
		if math.Abs(x-20) > 0.02 || math.Abs(y) > 0.02 {
			t.Errorf("at %v, the nearest point is %f, %f; want 20, 0", origin, x, y)
		}
	}
}
