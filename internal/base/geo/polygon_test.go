package geo

import (
	"math/rand/v2"
	"testing"
)

// plainContains casts a ray that is too slanted to meet a corner of a small grid, and tries every side.
func plainContains(ring Ring, p Point) bool {
	cross := func(a, b, c Point) int {
		return int(b.Lon-a.Lon)*int(c.Lat-a.Lat) - int(b.Lat-a.Lat)*int(c.Lon-a.Lon)
	}
	far, inside := Point{p.Lat + 1000, p.Lon + 1}, false
	for i, a := range ring {
		b := ring[(i+1)%len(ring)]
		if cross(a, b, p) == 0 && (a.Lat-p.Lat)*(b.Lat-p.Lat)+(a.Lon-p.Lon)*(b.Lon-p.Lon) <= 0 {
			return true
		}
		if cross(a, b, p)*cross(a, b, far) < 0 && cross(p, far, a)*cross(p, far, b) < 0 {
			inside = !inside
		}
	}
	return inside
}

func TestPolygonsAgainstEverySide(t *testing.T) {
	simple := 0
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		point := func() Point { return Point{random.Int32N(12) - 6, random.Int32N(12) - 6} }
		ring := make(Ring, 3+random.IntN(6))
		for i := range ring {
			ring[i] = point()
		}
		polygon, crosses := NewPolygon(ring), false
		for range 100 {
			if p := point(); polygon.Contains(p) != plainContains(ring, p) {
				t.Fatalf("seed %d: %v contains %v: got %t", seed, ring, p, polygon.Contains(p))
			}
		}
		for i, a := range ring {
			for j, b := range ring {
				crosses = crosses || Segment{a, ring[(i+1)%len(ring)]}.Crosses(Segment{b, ring[(j+1)%len(ring)]})
			}
		}
		if _, got := polygon.SelfCrossing(); got != crosses {
			t.Fatalf("seed %d: %v crosses itself: got %t", seed, ring, got)
		}
		if !crosses {
			simple++
		}
	}
	if simple < 50 || simple > 450 {
		t.Errorf("%d of 500 rings do not cross themselves", simple)
	}
}

func TestAreas(t *testing.T) {
	earth, fiji := BoxArea(-180, -90, 180, 90), BoxArea(177, -19, -178, -16)
	for _, c := range []struct {
		area Area
		p    Point
		want bool
	}{
		{Area{}, Nowhere, true}, {earth, Nowhere, false}, {earth, FromDegrees(-90, -180), true}, {earth, FromDegrees(89, 179), true},
		{fiji, FromDegrees(-17, 178), true}, {fiji, FromDegrees(-17, -179), true}, {fiji, FromDegrees(-17, 0), false},
	} {
		if got := c.area.Contains(c.p); got != c.want {
			t.Errorf("%v contains %v: got %t", c.area, c.p, got)
		}
	}
}
