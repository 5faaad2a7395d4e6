package streets

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// covers reports whether p is in an area, by counting the sides that a line to the north crosses.
func covers(area []Polygon, p geo.Point) (inside bool) {
	for _, ring := range slices.Concat(area...) {
		for i, b := range ring[1:] {
			a := ring[i]
			share := (float64(p.Lon) - float64(a.Lon)) / (float64(b.Lon) - float64(a.Lon))
			if (a.Lon <= p.Lon) != (b.Lon <= p.Lon) && float64(a.Lat)+share*float64(b.Lat-a.Lat) > float64(p.Lat) {
				inside = !inside
			}
		}
	}
	return inside
}

// wellFormed reports whether rings are closed, wound as GeoJSON asks, and do not cross the antimeridian.
func wellFormed(polygon Polygon) bool {
	for i, ring := range polygon {
		var area float64
		for j, b := range ring[1:] {
			east := float64(b.Lon) - float64(ring[j].Lon)
			if math.Abs(east) > geo.HalfTurn {
				return false
			}
			area -= east * (float64(b.Lat-ring[0].Lat) + float64(ring[j].Lat-ring[0].Lat))
		}
		if len(ring) < 4 || ring[0] != ring[len(ring)-1] || (area > 0) != (i == 0) {
			return false
		}
	}
	return true
}

// plainReached returns the vertices that are reached by a limit, and a point every 20 m from them.
func (t *town) plainReached(times []model.Seconds, limit model.Seconds) (reached []geo.Point) {
	for v, time := range times {
		if time <= limit {
			reached = append(reached, t.Points[v])
		}
	}
	follow := func(shape []geo.Point, left float64) {
		for i, b := range shape[1:] {
			metres := geo.Distance(shape[i], b)
			for along := 0.0; along < min(metres, left); along += 20 {
				reached = append(reached, between(shape[i], b, along/metres))
			}
			left -= metres
		}
	}
	for i, e := range t.Edges {
		shape := t.shape(i)
		follow(shape, float64(limit-times[e.From]))
		if slices.Reverse(shape); !e.OneWay {
			follow(shape, float64(limit-times[e.To]))
		}
	}
	return reached
}

type ownPace struct{}

func (ownPace) Time(t model.Seconds) model.Seconds   { return t }
func (ownPace) Within(t model.Seconds) model.Seconds { return t }

// Areas returns those of one departure, whose legs have no limits.
func (w *Walker) Areas(ctx context.Context, seeds []Seed, limits []model.Seconds) ([][]Polygon, error) {
	for i := range seeds {
		seeds[i].Most = model.Never
	}
	reach := Reach{Spreads: []Spread{{w, ownPace{}, seeds}}, Departures: 1, Limits: limits, Horizon: model.Never, Ranks: []int{1}}
	areas, err := reach.Areas(ctx)
	if err != nil {
		return nil, err
	}
	return areas[0], nil
}

func TestAreasAgainstPlainSearch(t *testing.T) {
	for seed := range uint64(40) {
		town, r := randomTown(seed)
		var seeds []Seed
		var sources []model.Arc
		for range 1 + r.IntN(3) {
			v, time := model.VertexID(r.IntN(town.Vertices)), model.Seconds(r.IntN(400))
			seeds, sources = append(seeds, Seed{At: AtVertex(v), Time: time}), append(sources, model.Arc{To: v, Time: time})
		}
		limits := []model.Seconds{900, 450, 100}
		areas, err := town.pack(t).NewWalker().Areas(t.Context(), seeds, limits)
		if err != nil {
			t.Fatal(err)
		}
		for i, area := range areas {
			if slices.ContainsFunc(area, func(p Polygon) bool { return !wellFormed(p) }) {
				t.Fatalf("seed %d: %v is malformed", seed, area)
			}
			reached := town.plainReached(town.plainTimes(sources, false), limits[i])
			for _, p := range reached {
				if !covers(area, p) {
					t.Fatalf("seed %d: %v is reached in %d s, but not covered", seed, p, limits[i])
				}
			}
			for range 200 {
				p := town.randomPoint(r, 150)
				if !covers(area, p) {
					continue
				}
				if !slices.ContainsFunc(reached, func(q geo.Point) bool { return geo.Distance(p, q) < 115 }) {
					t.Fatalf("seed %d: %v is covered, but far from what %d s reach", seed, p, limits[i])
				}
				if i > 0 && !covers(areas[i-1], p) {
					t.Fatalf("seed %d: %v is covered at %d s, but not later", seed, p, limits[i])
				}
			}
		}
	}
}

func TestAreasAroundAPoint(t *testing.T) {
	town := newTown(temperate, 0, 0, 9000, 9000)
	town.connect(0, 0, model.StreetEdge, town.plane.Point(2000, 0), town.plane.Point(2000, 2000), town.plane.Point(0, 2000))
	town.stated = []model.Transfer{{From: 0, To: 1, Time: 60}}
	g := town.pack(t)
	door, _, _ := g.Locate(town.plane.Point(1000, -300), 500)
	areas, err := g.NewWalker().Areas(t.Context(), []Seed{{At: door, Time: 100}}, []model.Seconds{99, 900, model.Never})
	if err != nil || len(areas[0]) != 0 || len(areas[1]) != 1 || len(areas[2]) != 2 || len(areas[2][0]) != 2 {
		t.Fatalf("got %v, %v; want nothing, one polygon, and a ring of streets with the end of the transfer", areas, err)
	}
	for xy, want := range map[[2]float64][2]bool{
		{1000, -300}: {true, true}, {1000, -150}: {true, true}, {500, 0}: {true, true}, {1500, 0}: {true, true},
		{400, 0}: {false, true}, {1600, 0}: {false, true}, {9000, 9000}: {false, true},
		{1000, 1000}: {false, false}, {5000, 5000}: {false, false},
	} {
		p := town.plane.Point(xy[0], xy[1])
		if got := [2]bool{covers(areas[1], p), covers(areas[2], p)}; got != want {
			t.Errorf("%v is covered: %v, want %v", xy, got, want)
		}
	}
}

func TestAreasAcrossAContinent(t *testing.T) {
	town := newTown(temperate, 0, 0, 4e6, 2e6)
	areas, err := town.pack(t).NewWalker().Areas(t.Context(), []Seed{{At: AtVertex(0)}, {At: AtVertex(1)}}, []model.Seconds{0})
	if err != nil || len(areas[0]) != 2 || !covers(areas[0], town.Points[0]) || !covers(areas[0], town.Points[1]) {
		t.Errorf("got %v, %v; want a polygon around each seed", areas, err)
	}
}

func TestAreasHonourTheContext(t *testing.T) {
	town, _ := randomTown(0)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := town.pack(t).NewWalker().Areas(ctx, []Seed{{}}, []model.Seconds{600}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// fading is a context that ends after it has been looked at some times.
type fading struct {
	context.Context
	looks int
}

func (f *fading) Err() error {
	if f.looks--; f.looks < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

func TestEachAreaLooksAtTheContext(t *testing.T) {
	town, _ := randomTown(0)
	walker := town.pack(t).NewWalker()
	looksNeeded := func(areas int) (looks int) {
		for ; ; looks++ {
			_, err := walker.Areas(&fading{t.Context(), looks}, []Seed{{At: AtVertex(0)}}, slices.Repeat([]model.Seconds{600}, areas))
			if !errors.Is(err, context.DeadlineExceeded) {
				return looks
			}
		}
	}
	if one, many := looksNeeded(1), looksNeeded(32); one < 3 || many < one+31 {
		t.Errorf("one area looks %d times, and 32 look %d times", one, many)
	}
}
