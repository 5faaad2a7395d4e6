package closure_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/closure"
)

// town is the input of Build.
type town struct {
	footpaths *model.Footpaths
	places    *model.Places
	rules     []model.Rule
	radius    model.Seconds
	arcs      int // of the graph that was last ranked
}

// build ranks the stops at random, which must not matter.
func (w *town) build(tb testing.TB, maxEdges int) *model.TransferGraph {
	tb.Helper()
	shuffle := func(_ context.Context, g *graph.Graph, _ int) (order []model.VertexID, _ error) {
		w.arcs = len(g.Items)
		for _, v := range rand.New(rand.NewPCG(1, 1)).Perm(g.Len()) {
			order = append(order, model.VertexID(v))
		}
		return order, nil
	}
	t, err := closure.Build(tb.Context(), w.footpaths, w.places, w.rules, closure.Options{Radius: w.radius, MaxEdges: maxEdges}, shuffle, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

func at(stop model.StopID) model.RuleEnd {
	return model.RuleEnd{Stop: stop, Station: model.NoStation, Line: model.NoLine}
}

func in(station model.StationID) model.RuleEnd {
	return model.RuleEnd{Station: station, Line: model.NoLine}
}

func (w *town) matches(end model.RuleEnd, stop int) bool {
	if end.Station == model.NoStation {
		return int(end.Stop) == stop
	}
	return w.places.Stops[stop].Station == end.Station
}

// randomTown has two stations. With a crowd, most of its stops are in them, and hang on a few junctions.
func randomTown(seed uint64, crowd bool) *town {
	random := rand.New(rand.NewPCG(seed, 1))
	n := 2 + random.IntN(12)
	inStations := n / 2
	if crowd {
		inStations = 110 + random.IntN(2)*110
		n += inStations
	}
	w := &town{places: stops(n), footpaths: &model.Footpaths{Vertices: n + 1 + random.IntN(8), Speed: 4}, radius: model.Seconds(40*random.IntN(5) - 40)}
	w.places.Stations = make([]model.Station, 2)
	junction := func() model.VertexID { return model.VertexID(n + random.IntN(w.footpaths.Vertices-n)) }
	time := func() model.Seconds { return model.Seconds(10 * random.IntN(6)) }
	walk := func(a, b model.VertexID, oneWay bool) {
		w.footpaths.Edges = append(w.footpaths.Edges, model.Edge{From: a, To: b, Time: time(), OneWay: oneWay})
	}
	offMap := random.IntN(4) == 0
	for s := range n {
		stop := &w.places.Stops[s]
		stop.Station, stop.Point = model.NoStation, geo.Point{Lat: random.Int32N(9000)}
		if s < inStations {
			stop.Station = model.StationID(s / 110)
			if !crowd {
				stop.Station = model.StationID(s % 2)
			}
		}
		if random.IntN(4) == 0 {
			stop.Point = geo.Nowhere
		}
		if random.IntN(4) == 0 {
			w.footpaths.Terminals = append(w.footpaths.Terminals, model.StopID(s))
		}
		if crowd && !offMap {
			walk(model.VertexID(s), junction(), false)
		}
	}
	for range random.IntN(25) {
		walk(model.VertexID(random.IntN(w.footpaths.Vertices)), junction(), random.IntN(3) == 0)
		walk(junction(), model.VertexID(random.IntN(w.footpaths.Vertices)), true)
	}
	if seed%2 == 0 {
		w.drawRules(random, crowd)
	} else {
		w.drawTransfers(random, crowd)
	}
	return w
}

func (w *town) drawRules(random *rand.Rand, crowd bool) {
	end := func() model.RuleEnd {
		e := at(model.StopID(random.IntN(len(w.places.Stops))))
		if random.IntN(3) == 0 || crowd && random.IntN(2) == 0 {
			e = in(model.StationID(random.IntN(2)))
		}
		if random.IntN(5) == 0 {
			e.Trip = "t"
		}
		return e
	}
	for range random.IntN(12) {
		rule := model.Rule{From: end(), To: end(), Kind: model.RuleKind(random.IntN(5))}
		if rule.Kind == model.MinimumChange || rule.Kind > model.BannedChange {
			rule.Kind, rule.Time = model.MinimumChange, model.Seconds(30*random.IntN(8))
		}
		w.rules = append(w.rules, rule)
	}
}

// drawTransfers joins the first station to one of the two, as a row for them does, with a few exceptions.
func (w *town) drawTransfers(random *rand.Rand, crowd bool) {
	n, target := len(w.places.Stops), model.StationID(random.IntN(2))
	for pair := range n * n {
		t := model.Transfer{From: model.StopID(pair / n), To: model.StopID(pair % n), Time: 90}
		stated := crowd && w.places.Stops[t.From].Station == 0 && w.places.Stops[t.To].Station == target
		if random.IntN(3*n) == 0 {
			stated, t.Time = random.IntN(4) > 0, model.Seconds(30*random.IntN(8))
		}
		if stated && t.From != t.To {
			w.places.Transfers = append(w.places.Transfers, t)
		}
	}
}

// walks returns the times of the shortest walks, by Floyd and Warshall.
func walks(f *model.Footpaths, more []model.Transfer) matrix {
	m := newMatrix(f.Vertices)
	for _, e := range f.Edges {
		if m.lower(int(e.From), int(e.To), e.Time); !e.OneWay {
			m.lower(int(e.To), int(e.From), e.Time)
		}
	}
	for _, t := range more {
		m.lower(int(t.From), int(t.To), t.Time)
	}
	m.shorten(f.Terminals...)
	return m
}

// stated returns what the rules make of a pair that no footpath joins, and whether any vouches for it.
func (w *town) stated(from, to int) (model.Seconds, bool) {
	var times [4][]model.Seconds
	for _, r := range w.rules {
		if w.matches(r.From, from) && w.matches(r.To, to) && (r.Kind == 1 || r.Kind == 2) {
			class := 3
			if r.Kind == 2 && r.From.Trip+r.To.Trip == "" {
				class = int(min(r.From.Station+1, 1) + min(r.To.Station+1, 1))
			}
			times[class] = append(times[class], r.Time)
		}
	}
	class := slices.IndexFunc(times[:], func(list []model.Seconds) bool { return len(list) > 0 })
	if class < 0 {
		return 0, false
	}
	if a, b := w.places.Stops[from].Point, w.places.Stops[to].Point; class == 3 && a != geo.Nowhere && b != geo.Nowhere {
		return model.Seconds(math.Round(geo.Distance(a, b) * 3.6 / 4)), true
	}
	return slices.Max(times[class]), true
}

// define returns the times between stops in the walking graph and in the transfer graph.
func (w *town) define() (walking, closed matrix) {
	n, streets, edges := len(w.places.Stops), walks(w.footpaths, nil), slices.Clone(w.places.Transfers)
	for pair := range n * n {
		if time, ok := w.stated(pair/n, pair%n); ok && streets[pair/n][pair%n] == model.Never {
			edges = append(edges, model.Transfer{From: model.StopID(pair / n), To: model.StopID(pair % n), Time: time})
		}
	}
	walking, closed = walks(w.footpaths, edges), newMatrix(n)
	for pair := range n * n {
		from, to := pair/n, pair%n
		if _, ok := w.stated(from, to); ok {
			closed.lower(from, to, walking[from][to])
		}
		if streets[from][to] <= w.radius {
			closed.lower(from, to, streets[from][to])
		}
	}
	for _, t := range w.places.Transfers {
		closed.lower(int(t.From), int(t.To), t.Time)
	}
	closed.shorten()
	return walking, closed
}

// times returns those of a transfer graph, however it is held.
func times(t *model.TransferGraph, n int) matrix {
	m := newMatrix(n)
	for _, transfer := range t.Listed {
		m[transfer.From][transfer.To] = transfer.Time
	}
	for from := range t.Out.Len() {
		toHub := slices.Repeat([]model.Seconds{model.Never}, n)
		for _, hub := range t.Out.At(from) {
			toHub[hub.To] = hub.Time
		}
		for to := range n {
			for _, hub := range t.In.At(to) {
				m.lower(from, to, toHub[hub.To]+hub.Time)
			}
		}
	}
	return m
}

// expect compares the times between different stops, and returns how many pairs have one.
func expect(t *testing.T, what string, got, want matrix, n int) (pairs int) {
	t.Helper()
	for pair := range n * n {
		if from, to := pair/n, pair%n; from != to && got[from][to] != want[from][to] {
			t.Fatalf("%s from %d to %d: %d s, want %d s", what, from, to, got[from][to], want[from][to])
		} else if from != to && want[from][to] < model.Never {
			pairs++
		}
	}
	return pairs
}

func TestBuildAgainstTheDefinition(t *testing.T) {
	concourses := 0
	for seed := range uint64(430) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			w := randomTown(seed, seed >= 400)
			n := len(w.places.Stops)
			walking, closed := w.define()
			for _, maxEdges := range []int{0, n * n} {
				got := w.build(t, maxEdges)
				pairs := expect(t, "the transfer", times(got, n), closed, n)
				if got.Pairs != pairs || got.IsLabeled() != (pairs > maxEdges) {
					t.Fatalf("%d pairs, labeled %v; want %d within a budget of %d", got.Pairs, got.IsLabeled(), pairs, maxEdges)
				}
				for stop := range got.Out.Len() {
					if self := (model.Arc{To: model.VertexID(stop)}); !slices.Contains(got.Out.At(stop), self) || !slices.Contains(got.In.At(stop), self) {
						t.Fatalf("stop %d is not its own hub", stop)
					}
				}
				if maxEdges == 0 {
					expect(t, "the walk", walks(got.Join(w.footpaths), nil), walking, n)
					concourses += got.Concourses
				}
			}
		})
	}
	if concourses == 0 {
		t.Error("no town has a concourse")
	}
}

// A search from each stop goes through the whole graph, so the work is cubic if that has an edge for each pair.
func TestALargeStationTakesFewEdges(t *testing.T) {
	const n = 600
	for name, change := range map[string]func(*town){
		"within the radius": func(w *town) { w.radius = 67 },
		"with a rule":       func(w *town) { w.rules = []model.Rule{{From: in(0), To: in(0), Kind: model.TimedChange}} },
		"with a rule, off the map": func(w *town) {
			w.rules, w.footpaths.Edges = []model.Rule{{From: in(0), To: in(0), Kind: model.MinimumChange, Time: 120}}, nil
		},
		"with stated transfers": func(w *town) {
			for pair := range model.StopID(n * n) {
				if pair/n != pair%n {
					w.places.Transfers = append(w.places.Transfers, model.Transfer{From: pair / n, To: pair % n, Time: 120})
				}
			}
		},
	} {
		w := &town{places: stops(n), footpaths: &model.Footpaths{Vertices: n + 1}, radius: -1}
		w.places.Stations = make([]model.Station, 1)
		for stop := range model.VertexID(n) {
			w.footpaths.Edges = append(w.footpaths.Edges, model.Edge{From: stop, To: n, Time: model.Seconds(stop % 20)})
		}
		change(w)
		if got := w.build(t, math.MaxInt32); got.Pairs != n*(n-1) || !got.IsLabeled() || max(w.arcs, len(got.Stated)) > 25*n {
			t.Errorf("%s: %d pairs from %d arcs, and %d stated edges", name, got.Pairs, w.arcs, len(got.Stated))
		}
	}
}

// Platforms that are a straight walk from their neighbours' doors reach each door at many different times, so a copy
// of the streets for each time would be far larger than the pairs that it stands for.
func TestALargeHallTakesFewEdges(t *testing.T) {
	const n, fellows = 300, 20
	for name, c := range map[string]struct {
		rules []model.Rule
		most  int
	}{
		"within the radius": {nil, n * n},
		"with a rule":       {[]model.Rule{{From: in(0), To: in(0), Kind: model.MinimumChange, Time: 300}}, 4 * fellows * n},
	} {
		w := &town{places: stops(n), footpaths: &model.Footpaths{Vertices: n + n/2}, radius: 67, rules: c.rules}
		w.places.Stations = make([]model.Station, 1)
		random := rand.New(rand.NewPCG(1, 2))
		for stop := range model.VertexID(n) {
			w.footpaths.Terminals = append(w.footpaths.Terminals, model.StopID(stop))
			for range fellows {
				door := model.VertexID(n + random.IntN(n/2))
				w.footpaths.Edges = append(w.footpaths.Edges, model.Edge{From: stop, To: door, Time: model.Seconds(random.IntN(30))})
			}
		}
		if got := w.build(t, 0); got.Pairs != n*(n-1) || w.arcs > c.most {
			t.Errorf("%s: %d pairs from %d arcs", name, got.Pairs, w.arcs)
		}
	}
}

func TestTooManyShortWalksAreRefusedBeforeTheyAreListed(t *testing.T) {
	const n = 4500
	f := &model.Footpaths{Vertices: 2*n + 1}
	for stop := range model.VertexID(n) {
		f.Edges = append(f.Edges, model.Edge{From: stop, To: n + stop}, model.Edge{From: n + stop, To: 2 * n})
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := closure.Build(t.Context(), f, stops(n), nil, closure.Options{Radius: 60}, nil, nil)
	runtime.ReadMemStats(&after)
	if spent := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "limit of 20000000") || spent > 20<<20 {
		t.Errorf("got %v, after %d MiB", err, spent>>20)
	}
}

func TestALongChainIsLabeled(t *testing.T) {
	const n = 20_000
	w := &town{places: stops(n), footpaths: street(slices.Repeat([]model.Seconds{60}, n-1)...), radius: 67}
	got := w.build(t, math.MaxInt32)
	if entries := len(got.Out.Items) + len(got.In.Items); got.Pairs != n*(n-1) || got.MostPairs != n-1 || !got.IsLabeled() || entries > 60*n {
		t.Errorf("%d pairs, at most %d from a stop, in %d entries", got.Pairs, got.MostPairs, entries)
	}
}
