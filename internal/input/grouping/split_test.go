package grouping_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
)

// ride returns a trip of two calls, which waits at the first and then rides.
func ride(id string, wait, duration model.Seconds, starts ...model.Seconds) model.Trip {
	trip := model.Trip{ID: id, Arrivals: []model.Seconds{0, wait + duration}, Departures: []model.Seconds{wait, wait + duration}}
	for _, start := range starts {
		trip.Runs = append(trip.Runs, model.Run{Start: start})
	}
	return trip
}

func TestSplit(t *testing.T) {
	const day = model.Day
	for _, c := range []struct {
		name  string
		trips []model.Trip
		want  string
	}{
		{"no trips", nil, ""},
		{"in order", []model.Trip{ride("b", 0, 50, 10), ride("a", 0, 50, 0)}, "ba"},
		{"ties", []model.Trip{ride("a", 0, 60, 0), ride("b", 0, 50, 10), ride("c", 0, 55, 0), ride("d", 0, 60, 0)}, "abcd"},
		{"an express", []model.Trip{ride("a", 0, 90, 0), ride("b", 0, 20, 10), ride("c", 0, 90, 20)}, "ac b"},
		{"passed while waiting", []model.Trip{ride("a", 20, 10, 0), ride("b", 0, 30, 10)}, "a b"},
		{"on different days", []model.Trip{ride("a", 0, 90, 0), ride("b", 0, 20, day+10)}, "ab"},
		{"only on the second day", []model.Trip{ride("a", 0, 90, day), ride("b", 0, 20, 10, day+10)}, "a b"},
		{"across midnight", []model.Trip{ride("a", 0, 90, day-10), ride("b", 0, 20, 0, day)}, "a b"},
	} {
		var got []string
		for _, route := range routesOf(t, make([]model.Call, 2), c.trips) {
			ids := ""
			for _, trip := range route.Trips {
				ids += trip.ID
			}
			got = append(got, ids)
		}
		routecheck.Expect(t, c.name, strings.Join(got, " "), c.want)
	}
}

func randomTrip(rng *rand.Rand, id string, calls int) model.Trip {
	trip, time := model.Trip{ID: id}, model.Seconds(0)
	for range calls {
		trip.Arrivals = append(trip.Arrivals, time)
		time += model.Seconds(rng.IntN(2))
		trip.Departures = append(trip.Departures, time)
		time += model.Seconds(rng.IntN(6))
	}
	const shortDay = 30 // so that runs of different days meet
	start, days := model.Seconds(rng.IntN(2*shortDay)), 1+rng.IntN(15)
	for day := range model.Seconds(4) {
		if days>>day&1 != 0 {
			trip.Runs = append(trip.Runs, model.Run{Start: start + day*shortDay})
		}
	}
	return trip
}

func TestSplitKeepsEveryTripAndLeavesNoOvertaking(t *testing.T) {
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		calls := make([]model.Call, 2+rng.IntN(3))
		trips := make([]model.Trip, 1+rng.IntN(12))
		if seed%100 == 0 { // crowded enough for poor passes
			calls, trips = make([]model.Call, 12), make([]model.Trip, 1000)
		}
		var want, got []string
		for i := range trips {
			trips[i] = randomTrip(rng, fmt.Sprintf("%03d", i), len(calls))
			want = append(want, fmt.Sprint(trips[i]))
		}
		split := routesOf(t, calls, trips)
		for _, route := range split {
			if err := routecheck.CheckRoute(route); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			for _, trip := range route.Trips {
				got = append(got, fmt.Sprint(trip))
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Fatalf("seed %d: the routes hold %v, want %v", seed, got, want)
		}
		if len(split) > 1 && routecheck.CheckRoute(model.Route{Calls: calls, Trips: trips}) == nil {
			t.Fatalf("seed %d: split into %d routes without need", seed, len(split))
		}
	}
}

// crowd returns trips of which each overtakes all that left before it.
func crowd(n int) []model.Trip {
	trips := make([]model.Trip, n)
	for i := range model.Seconds(n) {
		trips[i] = ride("", 0, 2*(model.Seconds(n)-i), i)
	}
	return trips
}

// fuse is a context that is cancelled once it has been asked a number of times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestOnePatternCanBeInterrupted(t *testing.T) {
	var (
		patterns model.Lists[grouping.Call]
		trips    model.Lists[model.Trip]
	)
	patterns.Add(0, 0)
	trips.Add(crowd(1000)...)
	_, err := grouping.Build(&fuse{t.Context(), 10}, patterns, trips)
	routecheck.ExpectError(t, err, "context canceled")
}

func BenchmarkSplitCrowd(b *testing.B) {
	for _, n := range []int{4_000, 40_000, 400_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			trips := crowd(n)
			for b.Loop() {
				routesOf(b, make([]model.Call, 2), trips)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/trip")
		})
	}
}

func TestShapesAreShared(t *testing.T) {
	var shapes grouping.Shapes
	add := func(start, duration model.Seconds, last model.Call) grouping.Shape {
		return shapes.Add([]grouping.Event{
			{Arrival: start, Departure: start},
			{Call: grouping.Pack(last), Arrival: start + duration, Departure: start + duration},
		})
	}
	got := fmt.Sprint(
		add(0, 5, model.Call{Stop: 1}), add(60, 5, model.Call{Stop: 1}),
		add(0, 6, model.Call{Stop: 1}), add(0, 5, model.Call{Stop: 1, NoBoarding: true}),
	)
	routecheck.Expect(t, "patterns and profiles", got, "{0 0} {0 0} {0 1} {1 0}")
}

func routesOf(tb testing.TB, calls []model.Call, trips []model.Trip) []model.Route {
	tb.Helper()
	routes, err := grouping.Split(tb.Context(), calls, trips)
	if err != nil {
		tb.Fatal(err)
	}
	return routes
}
