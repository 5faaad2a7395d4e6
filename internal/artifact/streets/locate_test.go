package streets

import (
	"fmt"
	"math"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// plainNearest tries every segment of a kind, by ternary search.
func (t *town) plainNearest(p geo.Point, kind model.EdgeKind) float64 {
	nearest := math.Inf(1)
	for i, e := range t.Edges {
		if e.Kind != kind || e.OneWay {
			continue
		}
		shape := t.shape(i)
		for j, b := range shape[1:] {
			a := shape[j]
			if geo.Distance(p, a)-geo.Distance(a, b) > nearest {
				continue
			}
			at := func(share float64) float64 { return geo.Distance(p, between(a, b, share)) }
			low, high := 0.0, 1.0
			for range 30 {
				if third := (high - low) / 3; at(low+third) < at(high-third) {
					high -= third
				} else {
					low += third
				}
			}
			nearest = min(nearest, at(0), at(low), at(1))
		}
	}
	return nearest
}

func TestLocateAgainstEverySegment(t *testing.T) {
	for seed := range uint64(40) {
		town, r := randomTown(seed)
		g := town.pack(t)
		points := []geo.Point{town.Points[0], geo.FromDegrees(90, 0), geo.FromDegrees(-90, 50)}
		for _, spread := range []float64{10, 10, 50, 50, 50, 200, 200, 1e3, 1e3, 1e4, 1e5, 1e7} {
			points = append(points, town.randomPoint(r, spread))
		}
		lat, lon := town.randomPoint(r, 100).Degrees()
		points = append(points, geo.FromDegrees(-lat, math.Remainder(lon+180, 360)))

		for _, p := range points {
			reach := []float64{5, 60, 500, 1e5}[r.IntN(4)]
			want := town.plainNearest(p, model.StreetEdge)
			if want > reach {
				want = min(want, town.plainNearest(p, model.IslandEdge))
			}
			_, metres, ok := g.Locate(p, reach)
			if math.Abs(metres-want) > 0.03+min(want/2000, 0.5) || ok != (want <= reach) {
				t.Errorf("seed %d: %v within %v m gives %.3f m, %t, want %.3f m", seed, p, reach, metres, ok, want)
			}
		}
	}
}

// Cells only spare work: a file without them, as of version 1, gives the very same anchors.
func TestCellsChangeNoAnswer(t *testing.T) {
	for seed := range uint64(40) {
		town, r := randomTown(seed)
		if seed%2 == 0 {
			town.Model = model.Rider
			for i := range town.Edges {
				town.Edges[i].Underground, town.Edges[i].Overhead = r.IntN(4) == 0, r.IntN(4) == 0
			}
		}
		g := town.pack(t)
		plain := *g
		plain.Cells = nil
		for i := range 300 {
			p := town.randomPoint(r, []float64{0, 3, 30, 300}[i%4])
			got, metres, _ := g.Locate(p, 500)
			if want, wantMetres, _ := plain.Locate(p, 500); got != want || metres != wantMetres {
				t.Fatalf("seed %d: %v gives %+v at %v m, want %+v at %v m", seed, p, got, metres, want, wantMetres)
			}
		}
	}
}

func TestLocate(t *testing.T) {
	town := newTown(temperate, 0, 0, 100, 100, 0, -60, 50, -60, 0, -40, 50, -40)
	town.connect(0, 1, model.StreetEdge, town.plane.Point(100, 0)).Time = 400
	town.connect(0, 1, model.StreetEdge, town.plane.Point(100, 0))
	town.connect(2, 3, model.IslandEdge)
	town.connect(4, 5, model.LinkEdge)
	g := town.pack(t)
	for _, c := range []struct {
		name        string
		x, y, reach float64
		want        string
	}{
		{"the first of two edges shares its time by length", 110, 50, 100, "10 m: [{0 310} {1 110}]"},
		{"past the end", -30, 40, 100, "50 m: [{0 50} {1 450}]"},
		{"a street beats a nearer island and link", 20, -45, 46, "45 m: [{0 85} {1 405}]"},
		{"an island if no street is in reach", 20, -45, 44, "15 m: [{2 35} {3 45}]"},
		{"nothing in reach", 20, -45, 14, "15 m: none"},
	} {
		anchor, metres, ok := g.Locate(town.plane.Point(c.x, c.y), c.reach)
		got := fmt.Sprintf("%.0f m: none", metres)
		if ok {
			got = fmt.Sprintf("%.0f m: %v", metres, anchor.AppendEnds(nil))
		}
		if got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
}

func TestLocateForARider(t *testing.T) {
	town := newTown(temperate, 0, 0, 1000, 0, 0, 20, 1000, 20, 0, -200, 1000, -200, 0, -190, 1000, -190)
	town.connect(0, 1, model.StreetEdge).Underground = true
	town.connect(2, 3, model.StreetEdge)
	town.connect(4, 5, model.IslandEdge).Underground = true
	town.connect(6, 7, model.IslandEdge)
	for _, c := range []struct {
		name         string
		y            float64
		paper, rider string
	}{
		{"over a tunnel", 1, "1 m", "19 m"},
		{"only the tunnel is near", -85, "85 m", "85 m"},
		{"an island is nearer than a street that is near", -99, "99 m", "99 m"},
		{"only islands are near", -199, "199 m", "9 m"},
		{"nothing is near", -400, "400 m", "420 m"},
	} {
		for m, want := range map[model.Model]string{model.Paper: c.paper, model.Rider: c.rider} {
			town.Model = m
			if _, metres, ok := town.pack(t).Locate(town.plane.Point(500, c.y), 500); !ok || fmt.Sprintf("%.0f m", metres) != want {
				t.Errorf("%s, in %s: got %.0f m, %t, want %s", c.name, m, metres, ok, want)
			}
		}
	}
}

func TestAPointPassesOverABridge(t *testing.T) {
	town := newTown(temperate, 0, 0, 1000, 0, 0, 30, 1000, 30, 0, 5, 1000, 5)
	town.Model = model.Rider
	town.connect(0, 1, model.StreetEdge).Overhead = true
	town.connect(2, 3, model.StreetEdge)
	town.connect(4, 5, model.StreetEdge).Underground = true
	for _, c := range []struct{ y, reach, want float64 }{{8, 500, 22}, {7, 500, 7}, {8, 20, 8}, {-200, 500, 200}} {
		if _, metres, ok := town.pack(t).Locate(town.plane.Point(500, c.y), c.reach); !ok || math.Round(metres) != c.want {
			t.Errorf("%+v: got %.1f m, %t", c, metres, ok)
		}
	}
}

func TestLocateOnAnEdgeOfNoLength(t *testing.T) {
	town := newTown(temperate, 0, 0, 0, 0)
	town.connect(0, 1, model.StreetEdge).Time = 3
	anchor, _, _ := town.pack(t).Locate(town.plane.Point(0, 10), 100)
	if got := fmt.Sprint(anchor.AppendEnds(nil)); got != "[{0 10} {1 13}]" {
		t.Errorf("the ends are %s", got)
	}
}

func TestLocateWithoutStreets(t *testing.T) {
	town := newTown(temperate, 0, 0, 10, 0)
	town.connect(0, 1, model.LinkEdge)
	if _, metres, ok := town.pack(t).Locate(temperate, math.Inf(1)); ok || !math.IsInf(metres, 1) {
		t.Errorf("got %v m, %t", metres, ok)
	}
}

func TestLocateDoesNotAllocate(t *testing.T) {
	town, r := randomTown(0)
	g := town.pack(t)
	if n := testing.AllocsPerRun(50, func() { g.Locate(town.randomPoint(r, 2000), 500) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
