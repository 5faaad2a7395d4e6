package snap_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/snap"
)

func TestAStopJoinsItsOwnStreetByOneLink(t *testing.T) {
	w := riderTown()
	w.way(-1500, 0, 1500, 0)
	w.row(-1000, 40, 210) // beyond a railway, and with all the near nodes
	w.stops(0, 3, 1507, 0, 1500, -4.9, 0, -100.1)
	w.expect(t, outcomes{model.Split, model.Linked, model.Identified, model.Isolated}, "A 0,0 3s; B C 7s", model.LinkEdge)
}

func TestAStopDoesNotMoveOntoANodeOfAnotherWay(t *testing.T) {
	w := riderTown()
	w.way(-1500, 0, 1500, 0, 1500, 3, 0, 3, -1500, 3)
	w.stops(0, 1)
	w.expect(t, outcomes{model.Split}, "A 0,0 1s", model.LinkEdge)
}

func TestALinkIsNoBridge(t *testing.T) {
	w := twoBanks()
	w.stops(0, 99)
	w.expectWalks(t, walks{{"-1000,0", "-1000,200"}: 4200, {"-1000,0", "A"}: 1099, {"-1000,200", "A"}: 3299})
}

func TestAStopBesideAGateStaysOnItsSide(t *testing.T) {
	w := riderTown()
	w.streets.Nodes = []geo.Point{w.plane.Point(0, 0), w.plane.Point(0, 0), w.plane.Point(-3000, 0), w.plane.Point(3000, 0)}
	w.streets.Ways.Add(2, 0)
	w.streets.Ways.Add(1, 3)
	w.stops(3, 1, -3, 1)
	w.expectWalks(t, walks{{"A", "3000,0"}: 3000, {"B", "-3000,0"}: 3000, {"A", "B"}: never})
}

func TestWhichStopsGoUnderground(t *testing.T) {
	for name, c := range map[string]struct {
		vehicles model.Vehicles
		way      model.WayTraits
		street   float64
		want     string
	}{
		"a bus over a tunnel":          {model.ByBus, 0, 20, "A 0,20 20s"},
		"a ferry":                      {0, model.BusPlatform, 20, "A 0,20 20s"},
		"a bus over a tram's platform": {model.ByBus, model.TramPlatform, 20, "A 0,20 20s"},
		"a bus at its platform":        {model.ByBus, model.BusPlatform, 20, ""},
		"a tram at its platform":       {model.ByTram, model.TramPlatform, 20, ""},
		"a metro":                      {model.ByRail | model.ByBus, 0, 20, ""},
		"a bus with no other way":      {model.ByBus, 0, 101, ""},
	} {
		t.Run(name, func(t *testing.T) {
			w := riderTown()
			w.way(-2000, c.street, 500, c.street)
			w.special(model.Underground|c.way, 500, c.street, 500, 0, 0, -1)
			w.stops(0, 0)
			w.places.Stops[0].Vehicles = c.vehicles
			w.expect(t, outcomes{map[bool]model.Snapping{true: model.Identified, false: model.Split}[c.want == ""]}, c.want, model.LinkEdge)
		})
	}
}

func TestAnEdgeEndsAtTheMouthOfATunnel(t *testing.T) {
	w := riderTown()
	w.way(0, 0, 100, 0, 200, 0)
	w.special(model.Underground, 200, 0, 250, 0)
	w.way(250, 0, 600, 0)
	w.stops(0, 0)
	for m, want := range map[model.Model][]bool{model.Rider: {false, true, false}, model.Paper: {false}} {
		w.options.Model = m
		f, _ := w.run(t)
		if !slices.EqualFunc(f.Edges, want, func(e model.Edge, under bool) bool { return e.Underground == under && under == (e.Time == 50) }) {
			t.Errorf("%s: got %+v", m, f.Edges)
		}
	}
}

func TestIslandsGoByLengthAndByStops(t *testing.T) {
	for nodes, want := range map[int]model.Snapping{200: model.Split, 202: model.Identified} {
		w := riderTown()
		w.row(0, 0, nodes)
		w.way(-2000, 90, 2000, 90)
		w.stops(0, 0)
		w.expect(t, outcomes{want}, map[int]string{200: "A 0,90 90s"}[nodes], model.LinkEdge)
		f, _ := w.run(t)
		if joined := want == model.Split; (w.kindAt(f, 2000, 90) == model.StreetEdge) != joined || (w.kindAt(f, 0, 0) == model.StreetEdge) == joined {
			t.Errorf("%d nodes: only the component that the stop joins may be a street: %+v", nodes, f.Edges)
		}
	}
}

// connectedTown is a tree of winding streets with a few rings. Each end of a way is a dead end or a junction.
func connectedTown(random *rand.Rand) *town {
	w := riderTown()
	w.way(0, 0, 300, 0)
	for range 25 {
		x, y := w.plane.XY(w.streets.Nodes[random.IntN(len(w.streets.Nodes))])
		xy := []float64{x, y}
		for range 1 + random.IntN(4) {
			x, y = x+random.Float64()*240-120, y+random.Float64()*240-120
			xy = append(xy, x, y)
		}
		if random.IntN(6) == 0 {
			x, y = w.plane.XY(w.streets.Nodes[random.IntN(len(w.streets.Nodes))])
			xy = append(xy, x, y)
		}
		w.special(model.WayTraits(random.IntN(8)), xy...)
	}
	return w
}

// addStations scatters stations of up to four platforms and two entrances, of every kind.
func (w *town) addStations(random *rand.Rand) {
	for station := range model.StationID(12) {
		x, y := w.plane.XY(w.streets.Nodes[random.IntN(len(w.streets.Nodes))])
		spread := []float64{4, 30, 150}[random.IntN(3)]
		near := func() geo.Point { return w.plane.Point(x+random.NormFloat64()*spread, y+random.NormFloat64()*spread) }
		w.places.Stations = append(w.places.Stations, model.Station{})
		for range 1 + random.IntN(4) {
			w.places.Stops = append(w.places.Stops, model.Stop{
				Point: near(), Station: station, Vehicles: model.Vehicles(random.IntN(8)), Approach: model.Approach(random.IntN(3)),
			})
		}
		for range random.IntN(3) {
			w.places.Locations = append(w.places.Locations, model.Location{Point: near(), Station: station, Entrance: true})
		}
	}
}

// corners returns the vertices of the streets by their positions.
func corners(f *model.Footpaths) map[geo.Point]model.VertexID {
	at := map[geo.Point]model.VertexID{}
	for _, e := range f.Edges {
		if e.Kind <= model.IslandEdge {
			at[f.Points[e.From]], at[f.Points[e.To]] = e.From, e.To
		}
	}
	return at
}

// greatestGain returns the most that a walk between two corners gains by the town's stops, and the terminals.
func (w *town) greatestGain(t *testing.T, bare *model.Footpaths) (gain model.Seconds, terminals int) {
	t.Helper()
	f, _ := w.run(t)
	before, after := corners(bare), corners(f)
	for p, from := range before {
		old, now := timesFrom(bare, from), timesFrom(f, after[p])
		for q, to := range before {
			gain = max(gain, old[to]-now[after[q]])
		}
	}
	return gain, len(f.Terminals)
}

func TestStopsWithoutPathwaysNeverShortenAWalk(t *testing.T) {
	// At 100 s a metre, all the rounding of a walk is well under a metre's time.
	const speed, rounding = 0.036, 30
	var stops, terminals, cutInPaper int
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 3))
		w := connectedTown(random)
		w.options.Speed = speed
		bare, _ := w.run(t)
		w.addStations(random)
		gain, n := w.greatestGain(t, bare)
		if stops, terminals = stops+len(w.places.Stops), terminals+n; gain > rounding {
			t.Errorf("seed %d: a walk gains %d s", seed, gain)
		}
		if w.options.Model = model.Paper; seed < 5 {
			w.places.Stations, w.places.Locations = nil, nil
			stopless := *w
			stopless.places = model.Places{}
			bare, _ = stopless.run(t)
			if gain, _ = w.greatestGain(t, bare); gain > rounding {
				cutInPaper++
			}
		}
	}
	if terminals == 0 || terminals == stops || cutInPaper == 0 {
		t.Errorf("the towns prove little: %d terminals of %d stops, and %d with a short cut in paper", terminals, stops, cutInPaper)
	}
}

func TestNoStreets(t *testing.T) {
	w := riderTown()
	w.stops(0, 0, 300, 400-0.1, 0, -120, 0, -120, 2000, 0, 0, -600)
	for _, m := range []model.Model{model.Paper, model.Rider} {
		f, notes, err := snap.Run(t.Context(), nil, &w.places, snap.Options{Speed: 3.6, Model: m}, nil)
		if err != nil || len(notes) > 0 {
			t.Fatal(notes, err)
		}
		if got, want := timesFrom(f, 0)[:6], []model.Seconds{0, 500, 120, 120, never, 600}; !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", m, got, want)
		}
	}
}

func TestACrowdOfStopsWithoutStreetsIsWalkedNearlyStraight(t *testing.T) {
	w, random := riderTown(), rand.New(rand.NewPCG(1, 4))
	for range 400 {
		w.stops(random.Float64()*300, random.Float64()*300)
	}
	f, _, err := snap.Run(t.Context(), nil, &w.places, w.options, nil)
	if err != nil || len(f.Edges) > 16*400 {
		t.Fatal(len(f.Edges), err)
	}
	for s, time := range timesFrom(f, 0)[:400] {
		if metres := geo.Distance(f.Points[0], f.Points[s]); math.Abs(float64(time)-metres) > 3+metres/20 {
			t.Errorf("stop %d is %.0f m and %d s away", s, metres, time)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, o := range []snap.Options{{Speed: 4, Model: "other"}, {Speed: 4, Traveller: "bicycle"}, {Speed: 4, Traveller: model.Wheelchair}} {
		if _, _, err := snap.Run(t.Context(), nil, &model.Places{}, o, nil); err == nil {
			t.Errorf("%+v is accepted", o)
		}
	}
}
