package streets

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// points is Path with the points of the walk in place of its parts.
func (w *Walker) points(from, to Anchor, potential func(model.VertexID) model.Seconds) (_ []geo.Point, _ model.Seconds, ok bool) {
	parts, time := w.Path(nil, from, to, potential)
	return w.g.AppendPath(nil, parts), time, time < model.Never
}

func TestPathAgainstPlainSearch(t *testing.T) {
	for seed := range uint64(200) {
		town, r := randomTown(seed)
		distorted := seed%2 == 1
		if distorted {
			town.distort(r)
		}
		g := town.pack(t)
		w := g.NewWalker()
		for range 20 {
			from, start := town.randomAnchor(r, g)
			to, end := town.randomAnchor(r, g)
			toTarget, want := town.plainTimes(to.AppendApproaches(nil), true), Direct(from, to)
			for _, a := range from.AppendEnds(nil) {
				want = min(want, a.Time+toTarget[a.To])
			}
			for name, potential := range map[string]func(model.VertexID) model.Seconds{
				"no":    nil,
				"exact": func(v model.VertexID) model.Seconds { return toTarget[v] },
				"weak":  func(v model.VertexID) model.Seconds { return toTarget[v] / 2 },
			} {
				path, time, ok := w.points(from, to, potential)
				switch {
				case time != want || ok != (want < model.Never):
					t.Fatalf("seed %d, %s potential: got %d s, %t, want %d s", seed, name, time, ok, want)
				case slices.Contains(path, geo.Nowhere) || len(slices.Compact(slices.Clone(path))) != len(path):
					t.Fatalf("seed %d: unknown or repeated positions in %v", seed, path)
				case !ok || start == geo.Nowhere || end == geo.Nowhere:
				case path[0] != start || path[len(path)-1] != end:
					t.Fatalf("seed %d: %v does not run from %v to %v", seed, path, start, end)
				case !distorted && math.Abs(length(path)-float64(time)) > 3+town.corners(path)/2:
					t.Fatalf("seed %d: %d s for %.1f m along %v", seed, time, length(path), path)
				}
			}
		}
	}
}

// corners counts the vertices on a path. Each edge between them was rounded once.
func (t *town) corners(path []geo.Point) (n float64) {
	for _, p := range path {
		if slices.Contains(t.Points, p) {
			n++
		}
	}
	return n
}

func (t *town) describe(path []geo.Point, time model.Seconds, ok bool) string {
	if !ok {
		return "none"
	}
	var text strings.Builder
	for _, p := range path {
		x, y := t.plane.XY(p)
		fmt.Fprintf(&text, "%d,%d ", int(math.Round(x)), int(math.Round(y)))
	}
	return fmt.Sprintf("%sin %d s", &text, time)
}

func TestTwoPointsOnOneEdge(t *testing.T) {
	town := newTown(temperate, 0, 0)
	town.connect(0, 0, model.StreetEdge, town.plane.Point(100, 0), town.plane.Point(100, 100), town.plane.Point(0, 100))
	g := town.pack(t)
	for _, c := range []struct {
		from, to [2]float64
		direct   model.Seconds
		want     string
	}{
		{[2]float64{20, -5}, [2]float64{20, -5}, 0, "20,-5 in 0 s"},
		{[2]float64{20, -5}, [2]float64{20, 7}, 12, "20,-5 20,0 20,7 in 12 s"},
		{[2]float64{70, -5}, [2]float64{20, 7}, 62, "70,-5 70,0 20,0 20,7 in 62 s"},
		{[2]float64{80, -5}, [2]float64{90, 110}, 145, "80,-5 80,0 100,0 100,100 90,100 90,110 in 145 s"},
		{[2]float64{90, 110}, [2]float64{80, -5}, 145, "90,110 90,100 100,100 100,0 80,0 80,-5 in 145 s"},
		{[2]float64{20, -5}, [2]float64{-5, 30}, 360, "20,-5 20,0 0,0 0,30 -5,30 in 60 s"},
		{[2]float64{-5, 30}, [2]float64{20, -5}, 360, "-5,30 0,30 0,0 20,0 20,-5 in 60 s"},
	} {
		from, _, _ := g.Locate(town.plane.Point(c.from[0], c.from[1]), 50)
		to, _, _ := g.Locate(town.plane.Point(c.to[0], c.to[1]), 50)
		if got := town.describe(g.NewWalker().points(from, to, nil)); got != c.want || Direct(from, to) != c.direct {
			t.Errorf("got %s, %d s direct; want %s, %d s direct", got, Direct(from, to), c.want, c.direct)
		}
		if Direct(from, AtVertex(0)) != model.Never {
			t.Error("a walk to a vertex is direct")
		}
	}
}

func TestPointsOnAnUnevenEdge(t *testing.T) {
	town := newTown(temperate, 0, 0, 100, 0)
	town.connect(0, 1, model.StreetEdge).ExtraBack = 300
	g := town.pack(t)
	near, _, _ := g.Locate(town.plane.Point(20, -5), 50)
	far, _, _ := g.Locate(town.plane.Point(70, 0), 50)
	for i, c := range []struct {
		from, to Anchor
		want     model.Seconds
	}{
		{near, far, 55}, {far, near, 205},
		{AtVertex(0), near, 25}, {near, AtVertex(0), 85}, {near, AtVertex(1), 85}, {AtVertex(1), near, 325},
	} {
		if _, time, _ := g.NewWalker().points(c.from, c.to, nil); time != c.want {
			t.Errorf("walk %d takes %d s, want %d s", i, time, c.want)
		}
	}
}

func TestStreetsBeatATransferOnATie(t *testing.T) {
	for stated, want := range map[model.Seconds]string{
		199: "0,0 100,100 100,150 in 249 s",
		200: "0,0 100,0 100,100 100,150 in 250 s",
	} {
		// The corner comes last, so that among equal keys the transfer's end is settled first.
		town := newTown(temperate, 0, 0, 100, 100, 100, 150, 100, 0)
		town.connect(0, 3, model.StreetEdge)
		town.connect(3, 1, model.StreetEdge)
		town.connect(1, 2, model.StreetEdge)
		town.stated = []model.Transfer{{From: 0, To: 1, Time: stated}}
		w, exact := town.pack(t).NewWalker(), town.plainTimes([]model.Arc{{To: 2}}, true)
		for _, potential := range []func(model.VertexID) model.Seconds{nil, func(v model.VertexID) model.Seconds { return exact[v] }} {
			if got := town.describe(w.points(AtVertex(0), AtVertex(2), potential)); got != want {
				t.Errorf("a transfer of %d s gives %s, want %s", stated, got, want)
			}
		}
	}
}

func TestPathsEndAtTerminalsButDoNotPassThem(t *testing.T) {
	town := newTown(temperate, 0, 50, 10, 50, 0, 0, 0, 100)
	town.connect(2, 3, model.StreetEdge, town.plane.Point(300, 0), town.plane.Point(300, 100))
	town.connect(0, 1, model.PathwayEdge)
	town.connect(0, 2, model.LinkEdge)
	town.connect(0, 3, model.LinkEdge)
	w := town.pack(t).NewWalker(0, 1)
	for _, c := range []struct {
		from, to model.VertexID
		want     model.Seconds
	}{{2, 0, 50}, {2, 3, 700}, {0, 3, 50}, {0, 1, 10}, {1, 2, model.Never}, {2, 1, model.Never}} {
		if _, time, _ := w.points(AtVertex(c.from), AtVertex(c.to), nil); time != c.want {
			t.Errorf("from %d to %d: got %d s, want %d s", c.from, c.to, time, c.want)
		}
	}
}
