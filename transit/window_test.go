package transit_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// singleTimes returns the travel times to each target, in order, from a search of its own for each departure.
func singleTimes(t *testing.T, targets *transit.Targets, q transit.Query, departures int) (times [][]time.Duration) {
	t.Helper()
	for range departures {
		arrivals, err := targets.Arrivals(t.Context(), q)
		if err != nil {
			t.Fatal(err)
		}
		if times == nil {
			times = make([][]time.Duration, len(arrivals))
		}
		for i, arrival := range arrivals {
			if times[i] = append(times[i], transit.Endless); !arrival.IsZero() {
				times[i][len(times[i])-1] = arrival.Sub(q.At)
			}
		}
		q.At = q.At.Add(time.Minute)
	}
	for _, list := range times {
		slices.Sort(list)
	}
	return times
}

// With every percentile asked for, each of up to 100 departures shows in the answer.
func TestWindowsEqualSingleDepartures(t *testing.T) {
	var all []int
	for p := range 100 {
		all = append(all, p+1)
	}
	eachTraveller(t, 50, func(t *testing.T, w *world, met tally) {
		var places []transit.Place
		for _, stop := range w.Timetable.Places.Stops {
			places = append(places, transit.Place{ID: stop.ID}, w.place())
		}
		for range 4 {
			q, _ := w.queryToAll()
			if q.Algorithm != transit.CSA {
				q.Options.MaxRides = networktest.Pick(w.rand, 0, 0, 0, 1, 2)
			}
			info, departures := w.network.Info(), networktest.Pick(w.rand, 1, 2, 7, 30, 60)
			window := transit.Window{Length: time.Duration(departures)*time.Minute - networktest.Pick(w.rand, 0, 59*time.Second), Percentiles: all}
			q.At = q.At.Add(-time.Duration(w.rand.IntN(departures)) * time.Minute)
			if info.CheckDate(q.At) != nil || info.CheckDate(window.Last(q.At)) != nil {
				continue
			}
			places := append(slices.Clip(places), q.From, w.destination(q.From))
			targets, err := w.network.Targets(places)
			if err != nil {
				t.Fatal(err)
			}
			got, err := targets.TravelTimes(t.Context(), q, window)
			if err != nil {
				t.Fatal(err)
			}
			for i, want := range singleTimes(t, targets, q, departures) {
				q.To = places[i]
				for rank, p := 1, 1; p <= 100; p++ {
					if 100*rank < p*departures {
						rank++
					}
					if got[p-1][i] != want[rank-1] {
						t.Fatalf("%s:\npercentile %d is %v, of %v", w.describe(q), p, got[p-1][i], want)
					}
				}
				varies := want[0] != want[departures-1]
				met.note("a journey at some minutes only", varies && want[departures-1] == transit.Endless)
				met.note("a point reached by vehicle, "+string(q.Options.Walking), varies && q.To.ID == "")
			}
		}
	})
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
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := targets.TravelTimes(ctx, q, transit.Window{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context's end: got %v", err)
	}
}
