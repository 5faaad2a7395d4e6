package snap_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/snap"
)

// metreASecond makes times read as distances.
var metreASecond = snap.Options{Speed: 3.6}

var origins = map[string]geo.Point{
	"equator":      geo.FromDegrees(0, 10),
	"Svalbard":     geo.FromDegrees(78.2, 15.6),
	"antimeridian": geo.FromDegrees(-16.8, 179.99999),
	"Wrangel":      geo.FromDegrees(71.2, -179.99999),
}

// town is a test input, laid out in metres east and north of an origin.
type town struct {
	plane   geo.Plane
	streets model.Streets
	places  model.Places
	options snap.Options
}

func newTown(origin geo.Point) *town { return &town{plane: geo.Around(origin), options: metreASecond} }

// way adds a way through x, y pairs. Points in the same place are one node.
func (w *town) way(xy ...float64) {
	var nodes []model.NodeID
	for pair := range slices.Chunk(xy, 2) {
		p := w.plane.Point(pair[0], pair[1])
		if !slices.Contains(w.streets.Nodes, p) {
			w.streets.Nodes = append(w.streets.Nodes, p)
		}
		nodes = append(nodes, model.NodeID(slices.Index(w.streets.Nodes, p)))
	}
	w.streets.Ways.Add(nodes...)
}

// row adds a way of n nodes, 10 m apart, eastward from x, y.
func (w *town) row(x, y float64, n int) {
	var xy []float64
	for i := range n {
		xy = append(xy, x+10*float64(i), y)
	}
	w.way(xy...)
}

// stops adds stops A, B... at x, y pairs.
func (w *town) stops(xy ...float64) {
	for pair := range slices.Chunk(xy, 2) {
		w.places.Stops = append(w.places.Stops, model.Stop{ID: string(rune('A' + len(w.places.Stops))), Point: w.plane.Point(pair[0], pair[1])})
	}
}

func (w *town) run(t *testing.T) (*model.Footpaths, model.Notes) {
	t.Helper()
	footpaths, notes, err := snap.Run(t.Context(), &w.streets, &w.places, w.options, nil)
	if err != nil {
		t.Fatal(err)
	}
	return footpaths, notes
}

func (w *town) name(f *model.Footpaths, v model.VertexID) string {
	if int(v) < len(w.places.Stops) {
		return w.places.Stops[v].ID
	}
	if i := int(v) - len(w.places.Stops); i < len(w.places.Locations) {
		return w.places.Locations[i].ID
	}
	x, y := w.plane.XY(f.Points[v])
	return fmt.Sprintf("%d,%d", int(math.Round(x)), int(math.Round(y)))
}

// expect compares the snapping of the stops and the edges of the given kinds, in any order. A "+n" counts shape points.
func (w *town) expect(t *testing.T, snapped []model.Snapping, want string, kinds ...model.EdgeKind) model.Notes {
	t.Helper()
	f, notes := w.run(t)
	var edges []string
	for i, e := range f.Edges {
		if slices.Contains(kinds, e.Kind) {
			edge := fmt.Sprintf("%s %s %ds", w.name(f, e.From), w.name(f, e.To), e.Time)
			if n := len(f.Shapes.At(i)); n > 0 {
				edge += fmt.Sprintf(" +%d", n)
			}
			edges = append(edges, edge)
		}
	}
	slices.Sort(edges)
	if got := strings.Join(edges, "; "); got != want || !slices.Equal(f.Snapped, snapped) {
		t.Errorf("got %v %q, want %v %q", f.Snapped, got, snapped, want)
	}
	return notes
}

type outcomes = []model.Snapping

func TestJustInsideAndOutsideTheThresholds(t *testing.T) {
	for name, origin := range origins {
		for _, direction := range [][2]float64{{1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
			t.Run(fmt.Sprint(name, direction), func(t *testing.T) {
				dx, dy := direction[0], direction[1]
				w := newTown(origin)
				w.way(0, 0, -500*dx, -500*dy)
				for _, metres := range []float64{4.95, 5.05, 99.95, 100.05} {
					w.stops(metres*dx, metres*dy)
				}
				w.expect(t, outcomes{model.Identified, model.Linked, model.Linked, model.Isolated}, "B A 5s; C A 100s", model.LinkEdge)

				w = newTown(origin)
				w.way(200*dy, 200*dx, -200*dy, -200*dx)
				w.stops(99.95*dx, 99.95*dy, 100.05*dx, 100.05*dy)
				w.expect(t, outcomes{model.Split, model.Isolated}, "A 0,0 100s", model.LinkEdge)
			})
		}
	}
}

func TestAcrossThePole(t *testing.T) {
	w := newTown(geo.FromDegrees(-90, 0))
	w.streets.Nodes = []geo.Point{geo.FromDegrees(-89.9997, 170), geo.FromDegrees(-89.99, 170)}
	w.streets.Ways.Add(0, 1)
	w.places.Stops = []model.Stop{{Point: geo.FromDegrees(-89.9997, -10)}}
	if f, _ := w.run(t); len(f.Edges) != 2 || f.Edges[0].Kind != model.LinkEdge || f.Edges[0].Time != 67 {
		t.Errorf("got %+v, want one link of 67 s", f.Edges)
	}
}

func TestFiveNearestNodes(t *testing.T) {
	w := newTown(origins["equator"])
	w.row(0, 0, 40)
	w.stops(101, 20)
	w.expect(t, outcomes{model.Linked}, "A 100,0 20s; A 110,0 22s; A 120,0 28s; A 80,0 29s; A 90,0 23s", model.LinkEdge)
}

func TestTiesAndSharedNodes(t *testing.T) {
	w := newTown(origins["equator"])
	w.way(3, 0, -3, 0)
	w.stops(0, 0, 3, 4)
	w.expect(t, outcomes{model.Identified, model.Identified}, "A -3,0 6s; B A 0s", model.LinkEdge, model.IslandEdge)
	if f, _ := w.run(t); f.Points[0] != w.streets.Nodes[0] || f.Points[1] != w.streets.Nodes[0] || f.Vertices != 3 {
		t.Errorf("the stops are not on the first node: %v", f.Points)
	}
}

func TestSeveralSplitsOfOneSegment(t *testing.T) {
	w := newTown(origins["equator"])
	w.way(0, 0, 1000, 0)
	w.stops(700, 2, 300, -40)
	w.expect(t, outcomes{model.Split, model.Split},
		"0,0 300,0 300s; 1000,0 700,0 300s; 700,0 300,0 400s; A 700,0 2s; B 300,0 40s", model.LinkEdge, model.IslandEdge)
}

func TestIslandsArePassedOver(t *testing.T) {
	for nodes, want := range map[int]model.Snapping{39: model.Linked, 40: model.Identified} {
		w := newTown(origins["equator"])
		w.row(0, 0, nodes)
		w.row(0, 99.8, 40)
		w.stops(0, 0)
		w.expect(t, outcomes{want}, map[int]string{39: "A 0,100 100s"}[nodes], model.LinkEdge)
	}
	w := newTown(origins["equator"])
	w.way(0, 0, 0, -300)
	w.row(500, 50, 40)
	w.way(500, 50, -500, 50)
	w.stops(0, 0, 0, -300)
	w.expect(t, outcomes{model.Split, model.Identified}, "0,0 B 300s; A 0,50 50s", model.LinkEdge, model.IslandEdge)
}

func TestChainsAreRoundedOnce(t *testing.T) {
	w := newTown(origins["equator"])
	w.way(0, 0, 1.4, 0, 2.8, 0)
	w.way(7, 0, 5.6, 0, 4.2, 0, 2.8, 0, 1.4, 0) // goes on from the first, and overlaps it
	w.way(7, 0, 7, 30, 47, 30, 7, 0)            // a loop
	w.way(0, 500, 30, 500, 30, 540, 0, 500)     // a ring on its own
	w.stops(-1, 0)
	w.expect(t, outcomes{model.Identified}, "0,500 0,500 120s +2; 7,0 7,0 120s +2; A 7,0 7s +4", model.IslandEdge)
}

func TestSpeed(t *testing.T) {
	w := newTown(origins["equator"])
	w.way(0, 0, 1000, 0)
	w.stops(0, 0)
	for speed, want := range map[geo.Speed]model.Seconds{4: 900, 1e-9: model.MaxEdge} {
		f, _, err := snap.Run(t.Context(), &w.streets, &w.places, snap.Options{Speed: speed}, nil)
		if err != nil || f.Edges[0].Time != want || f.Speed != speed {
			t.Errorf("at %v km/h: got %+v, %v, want %d s", speed, f, err, want)
		}
	}
	for _, speed := range []float64{0, -4, math.NaN(), math.Inf(1)} {
		if _, _, err := snap.Run(t.Context(), &w.streets, &w.places, snap.Options{Speed: geo.Speed(speed)}, nil); err == nil {
			t.Errorf("a speed of %v is accepted", speed)
		}
	}
}

func TestPathways(t *testing.T) {
	w := newTown(origins["equator"])
	w.way(0, 0, 150, 0, 1000, 0)
	w.stops(0, 30, 0, 40, 0, 50, 0, 60)
	const gate, hall, far, unused = 4, 5, 6, 7
	w.places.Locations = []model.Location{
		{ID: "gate", Point: w.plane.Point(150, 20), Entrance: true},
		{ID: "hall", Point: geo.Nowhere},
		{ID: "far", Point: w.plane.Point(0, 260), Entrance: true},
		{ID: "unused", Point: w.plane.Point(0, 20), Entrance: true},
	}
	w.places.Pathways = []model.Pathway{
		{From: gate, To: hall, Time: 11, Metres: 99}, {From: hall, To: gate, Time: -1, Metres: 12},
		{From: hall, To: 0, Time: 0, Metres: 99}, {From: 0, To: hall, Time: -1, Metres: -1},
		{From: hall, To: 1, Time: 5}, // no way out of B
		{From: 2, To: hall, Time: 6}, // no way into C
		{From: far, To: 3, Time: -1, Metres: -1}, {From: 3, To: far, Time: 7},
	}
	snapped := outcomes{model.ByPathways, model.Linked, model.Linked, model.Linked}
	w.expect(t, snapped, "B 0,0 40s; C 0,0 50s; D 0,0 60s; gate 150,0 20s", model.LinkEdge)
	notes := w.expect(t, snapped,
		"A hall 30s; C hall 6s; D far 7s; far D 200s; gate hall 11s; hall A 0s; hall B 5s; hall gate 12s", model.PathwayEdge)
	if len(notes) != 1 || notes.Count("pathway_without_length") != 1 || notes[0].Examples[0].ID != "A to hall" {
		t.Errorf("got notes %+v", notes)
	}
	f, _ := w.run(t)
	for _, e := range f.Edges {
		if e.OneWay != (e.Kind == model.PathwayEdge) || e.From == unused {
			t.Errorf("unexpected edge %+v", e)
		}
	}
}

func TestIsolatedStopsAreReported(t *testing.T) {
	w := newTown(origins["equator"])
	w.way(0, 0, 1000, 0, 1000, 1000)
	w.stops(0, 0, 1000, 0, 500, 500, -5000, 0)
	if _, notes := w.run(t); notes.Count("isolated_stop") != 2 || notes.Count("extract_mismatch") != 0 {
		t.Errorf("with half of the stops off the map: %+v", notes)
	}
	w.places.Stops = append(w.places.Stops, model.Stop{ID: "E", Point: geo.Nowhere})
	_, notes := w.run(t)
	got := fmt.Sprint(notes)
	for _, want := range []string{
		"C at 0.00450,10.00450 it has no walkable way within 100 m", "D at 0.00000,9.95503 it lies outside the extract",
		"E it has no usable coordinates", "extract_mismatch 1", "the extract and the feed do not match: 3 of 5 stops",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in %s", want, got)
		}
	}
	w.places.Stops = w.places.Stops[2:]
	if _, _, err := snap.Run(t.Context(), &w.streets, &w.places, metreASecond, nil); err == nil || !strings.Contains(err.Error(), "do not match: 3 of 3") {
		t.Errorf("with no stop on the map: %v", err)
	}
}

func TestCancellation(t *testing.T) {
	w := newTown(origins["equator"])
	w.way(0, 0, 10, 0)
	w.stops(0, 0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, _, err := snap.Run(ctx, &w.streets, &w.places, metreASecond, func(_, _ int64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
