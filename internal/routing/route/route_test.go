package route_test

import (
	"math/rand/v2"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func TestABackwardSearchMeetsTheReversedTimetable(t *testing.T) {
	town := st.Parse(t, "trip early A@8:00 B@8:10-8:12 C@8:20\ntrip late A@9:00 B@9:10-9:12 C@9:20")
	var r route.Route
	r.Orient(town.Timetable, st.Clock(10, 0), true, &town.Switches)
	r.Open(0)
	if r.First() != 2 || r.Last() != 0 || r.Stored(0) != 1 || r.NoOn != index.NoAlighting {
		t.Errorf("it goes from position %d to %d, and first meets run %d", r.First(), r.Last(), r.Stored(0))
	}
	if on, off := r.Time(r.On(0), 1), r.Time(r.Off(0), 1); on != 50*60 || off != 48*60 {
		t.Errorf("at B it gets on after %d s and off after %d s", on, off)
	}
}

func TestEarliestIsTheFirstRunThatOneCanCatch(t *testing.T) {
	for seed := range uint64(30) {
		random, timetable := rand.New(rand.NewPCG(seed, 1)), &networktest.Random(seed).Index(t).Timetable
		for range min(timetable.Calls.Len(), 1) * 200 {
			var r route.Route
			switches := tuning.Switches{Off: networktest.Pick(random, 0, tuning.All)}
			r.Orient(timetable, model.Seconds(random.IntN(int(model.Day))), random.IntN(2) == 0, &switches)
			r.Open(index.RouteID(random.IntN(timetable.Calls.Len())))
			position := random.IntN(len(r.Calls))
			ready := r.Time(r.On(random.IntN(len(r.Runs))), position) + networktest.Pick[model.Seconds](random, 0, 1, -1, 600, -600)
			want := 0
			for want < len(r.Runs) && r.Time(r.On(want), position) < ready {
				want++
			}
			got, settled := r.Earliest(position, ready, len(r.Runs)), r.Settle(position, ready, random.IntN(len(r.Runs)), len(r.Runs))
			if got != want || settled != want {
				t.Fatalf("seed %d, route %d, step %d: got run %d, and %d from any guess, want %d", seed, r.ID, r.Step, got, settled, want)
			}
		}
	}
}

func TestTheBestBoardingAndAlightingGoByThePace(t *testing.T) {
	town := st.Parse(t, "trip only A@8:00 B@8:10 C@8:20 D@8:30")
	atStops := func(minutes ...model.Seconds) []model.Seconds {
		times := make([]model.Seconds, len(minutes))
		for i, name := range []string{"A", "B", "C", "D"} {
			times[town.Stop(name)] = 60 * minutes[i]
		}
		return times
	}
	var r route.Route
	r.Orient(town.Timetable, 0, false, &town.Switches)
	r.Open(0)
	if off, end := r.BestAlighting(atStops(40, 25, 12, 3)); off != 2 || end != 32*60 {
		t.Errorf("forward, it gets off at position %d, and arrives %d s after the start", off, end)
	}
	if on, start := r.BestBoarding(atStops(5, 12, 0, 0), 2); on != 1 || start != 2*60 {
		t.Errorf("forward, it gets on at position %d, for a start after %d s", on, start)
	}
	r.Orient(town.Timetable, 0, true, &town.Switches)
	r.Open(0)
	if off, _ := r.BestAlighting(atStops(3, 12, 25, 40)); off != 1 {
		t.Errorf("backward, it gets off at position %d", off)
	}
	if on, _ := r.BestBoarding(atStops(0, 0, 12, 5), 1); on != 2 {
		t.Errorf("backward, it gets on at position %d", on)
	}
}
