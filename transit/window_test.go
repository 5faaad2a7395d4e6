package transit_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// minuteOf returns the query of one departure of a window.
func minuteOf(q transit.Query, departure int) transit.Query {
	if q.ArriveBy {
		departure = -departure
	}
	q.At = q.At.Add(time.Duration(departure) * time.Minute)
	return q
}

// between returns the query for the journeys between the place of a search to all places and one target.
func between(q transit.Query, target transit.Place) transit.Query {
	if q.ArriveBy {
		q.From = target
	} else {
		q.To = target
	}
	return q
}

// searchedTime returns the travel time that a search between two places finds.
func searchedTime(t *testing.T, network *transit.Network, q transit.Query) time.Duration {
	t.Helper()
	best := transit.Endless
	for _, j := range search(t, network, q) {
		if q.ArriveBy {
			best = min(best, q.At.Sub(j.Departure))
		} else {
			best = min(best, j.Arrival.Sub(q.At))
		}
	}
	return best
}

// checkWindow holds a window to the matrices of its single departures, which use no speed-up, and one of those to
// searches between two places. It holds Access to sums over the window. It returns each target's times in order.
// With every percentile asked for, each of up to 100 departures shows in the answer.
func checkWindow(t *testing.T, network *transit.Network, r *rand.Rand, q transit.Query, places []transit.Place, length time.Duration) [][]time.Duration {
	t.Helper()
	window, departures := transit.Window{Length: length}, max(int((length+time.Minute-1)/time.Minute), 1)
	for p := range 100 {
		window.Percentiles = append(window.Percentiles, p+1)
	}
	targets, err := network.Targets(places)
	if err != nil {
		t.Fatal(err)
	}
	times := func(ctx context.Context, q transit.Query, w transit.Window) [][]time.Duration {
		times, err := targets.TravelTimes(ctx, q, w)
		if err != nil {
			t.Fatalf("%+v with %+v: %v", q, *q.Options, err)
		}
		return times
	}
	plain, want := tuning.With(t.Context(), tuning.Switches{Off: tuning.All}), make([][]time.Duration, len(places))
	for departure := range departures {
		for i, travel := range times(plain, minuteOf(q, departure), transit.Window{})[0] {
			want[i] = append(want[i], travel)
		}
	}
	got := times(t.Context(), q, window)
	for i, place := range places {
		departure := r.IntN(departures)
		if single := between(minuteOf(q, departure), place); searchedTime(t, network, single) != want[i][departure] {
			t.Fatalf("%+v with %+v:\nthe matrix has %v, and a search %v", single, *q.Options, want[i][departure], searchedTime(t, network, single))
		}
		slices.Sort(want[i])
		for rank, p := 1, 1; p <= 100; p++ {
			for 100*rank < p*departures {
				rank++
			}
			if got[p-1][i] != want[i][rank-1] {
				t.Fatalf("%+v with %+v:\npercentile %d is %v, of %v", between(q, place), *q.Options, p, got[p-1][i], want[i])
			}
		}
	}
	checkAccess(t, targets, r, q, window, got)
	return want
}

// checkAccess holds Access to sums over some travel times, of which one is among its limits.
func checkAccess(t *testing.T, targets *transit.Targets, r *rand.Rand, q transit.Query, window transit.Window, times [][]time.Duration) {
	t.Helper()
	m := transit.Measure{
		Opportunities: make([][]float64, 2), Within: []time.Duration{min(networktest.Pick(r, times[49]...), 3*time.Hour), time.Minute},
		Decay: networktest.Pick(r, "", transit.StepDecay, transit.LinearDecay, transit.ExponentialDecay),
	}
	for range times[0] {
		m.Opportunities[0], m.Opportunities[1] = append(m.Opportunities[0], 1), append(m.Opportunities[1], r.Float64())
	}
	got, err := targets.Access(t.Context(), q, window, m)
	if err != nil {
		t.Fatal(err)
	}
	for kind, amounts := range m.Opportunities {
		for p := range times {
			for i, within := range m.Within {
				want := 0.0
				for target, travel := range times[p] {
					want += amounts[target] * m.Decay.Weight(travel, within)
				}
				if math.Abs(got[kind][p][i]-want) > 1e-9 {
					t.Fatalf("%+v with %+v:\npercentile %d within %v by %q: got %v, want %v", q, *q.Options, p+1, within, m.Decay, got[kind][p][i], want)
				}
			}
		}
	}
}

func (w *world) checkWindows(t *testing.T, met tally, options transit.Options) {
	t.Helper()
	from := w.place()
	q := w.query(from, w.destination(from), options, nil, networktest.Pick(w.rand, transit.Raptor, transit.Raptor, transit.Raptor, transit.Walk))
	if rides := w.Reach(from, options).Rides(q.To); len(rides) > 0 {
		q = w.query(from, q.To, options, rides, q.Algorithm)
	}
	q.Options.MaxRides = networktest.Pick(w.rand, 0, 0, 0, 0, 1, 2)
	departures := networktest.Pick(w.rand, 1, 2, 7, 7, 30, 70)
	q = minuteOf(q, -w.rand.IntN(departures))
	length := time.Duration(departures)*time.Minute - networktest.Pick(w.rand, 0, 59*time.Second)
	if (transit.Window{Length: length}).CheckDates(w.network.Info(), q) != nil {
		return
	}
	places := []transit.Place{q.From, q.To, w.destination(q.From), w.destination(q.To)}
	for range 12 {
		places = append(places, w.place())
	}
	for i, times := range checkWindow(t, w.network, w.rand, q, places, length) {
		varies, kind := times[0] != times[departures-1], fmt.Sprintf(", arrive by %t", q.ArriveBy)
		met.note("a journey at some minutes only"+kind, varies && times[departures-1] == transit.Endless)
		met.note("a stop reached by vehicle"+kind, varies && places[i].ID != "")
		if len(w.Footpaths.Points) > 0 {
			met.note("a point reached by vehicle"+kind, varies && places[i].ID == "")
		}
	}
}

func TestWindowsEqualSingleDepartures(t *testing.T) {
	plain := func(t *testing.T, w *world, met tally) {
		for range 4 {
			w.checkWindows(t, met, w.options())
		}
	}
	eachTraveller(t, 40, plain)
	t.Run("pairs", func(t *testing.T) {
		eachGrid(t, networktest.Paired, 4, func(t *testing.T, w *world, _ tally) { plain(t, w, tally{}) })
	})
	t.Run("ends", func(t *testing.T) {
		eachSeed(t, forAllTravellers, 40, func(t *testing.T, w *world, met tally) {
			w.checkWindows(t, met, w.withPace(w.options()))
			w.checkWindows(t, met, w.withEnds(w.options()))
			w.checkWindows(t, met, w.withEnds(w.withPace(w.options())))
			cyclist := w.byBicycle(t)
			cyclist.checkWindows(t, met, cyclist.withEnds(cyclist.options()))
			update(t, w.network, "", livetest.Message(t, time.Time{}, w.Disrupt(w.rand).Updates...))
			w.checkWindows(t, met, w.withEnds(w.filtered()))
		})
	})
}

func TestWindowsEqualSingleDeparturesInPorto(t *testing.T) {
	network, r := openCityAs(t, model.Rider, "porto", "2023-09-11"), rand.New(rand.NewPCG(1, 1))
	places, err := network.Stops("")
	if err != nil {
		t.Fatal(err)
	}
	r.Shuffle(len(places), func(i, j int) { places[i], places[j] = places[j], places[i] })
	places = places[:100]
	for _, q := range doorToDoor(t, network, 50) {
		places = append(places, q.From, q.To)
	}
	for i, q := range doorToDoor(t, network, 6**soak) {
		options := transit.DefaultOptions()
		options.Paths, options.MaxDuration = false, networktest.Pick(r, 0, 45*time.Minute)
		if i%3 == 2 {
			options.WalkSpeed, options.MaxFirstLeg, options.MaxLastLeg = 3, 15*time.Minute, 10*time.Minute
		}
		q.Options, q.ArriveBy, q.Algorithm = &options, i%2 == 1, transit.Raptor
		q.At = network.Info().Start.Add(6*time.Hour + time.Duration(r.IntN(16*3600))*time.Second)
		checkWindow(t, network, r, q, places, time.Hour)
	}
}

func TestAWindowKeepsToMaxMemory(t *testing.T) {
	network := open(t, demoArtifact())
	targets, err := network.Targets([]transit.Place{transit.Point(48.1700, 1.6430)})
	if err != nil {
		t.Fatal(err)
	}
	q := transit.Query{From: transit.Place{ID: "observatoire"}, At: network.Info().Start, Options: &transit.Options{MaxMemory: 500_000}}
	for length, want := range map[time.Duration]error{time.Hour: nil, 24 * time.Hour: transit.ErrMemory} {
		if _, err := targets.TravelTimes(t.Context(), q, transit.Window{Length: length}); !errors.Is(err, want) {
			t.Errorf("a window of %v: got %v, want %v", length, err, want)
		}
	}
}

func TestBadWindows(t *testing.T) {
	network := open(t, demoArtifact())
	stade := transit.Place{ID: "stade"}
	targets, err := network.Targets([]transit.Place{stade})
	if err != nil {
		t.Fatal(err)
	}
	q := transit.Query{From: stade, At: network.Info().End.Add(-time.Hour)}
	for _, w := range []transit.Window{
		{Length: -1}, {Length: transit.MaxRange + 1}, {Length: time.Hour + 1},
		{Percentiles: []int{0}}, {Percentiles: []int{101}}, {Percentiles: []int{5, 5}},
	} {
		if _, err := targets.TravelTimes(t.Context(), q, w); !errors.Is(err, transit.ErrInvalidQuery) {
			t.Errorf("%+v: got %v", w, err)
		}
	}
	if times, err := targets.TravelTimes(t.Context(), q, transit.Window{Length: time.Hour}); err != nil || len(times) != 1 || times[0][0] != 0 {
		t.Errorf("the last hour: got %v, %v", times, err)
	}
	early := transit.Query{To: stade, At: network.Info().Start.Add(58 * time.Minute), ArriveBy: true}
	if _, err := targets.TravelTimes(t.Context(), early, transit.Window{Length: time.Hour}); !errors.Is(err, transit.ErrInvalidQuery) {
		t.Errorf("arriving before the first date: got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := targets.TravelTimes(ctx, q, transit.Window{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context's end: got %v", err)
	}
}
