package index_test

import (
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestRunFromEqualsALookAtEveryRun(t *testing.T) {
	for seed := range uint64(60) {
		timetable := &networktest.Random(seed).Index(t).Timetable
		for id := range index.RouteID(timetable.Calls.Len()) {
			route := timetable.Route(id)
			for position := range route.Calls {
				times := []model.Seconds{-index.MaxTime, index.MaxTime}
				for run := range route.Runs {
					times = append(times, route.Departure(run, position), route.Departure(run, position)+1)
				}
				for _, from := range times {
					want := 0
					for want < len(route.Runs)-1 && route.Departure(want, position) < from {
						want++
					}
					if got := timetable.RunFrom(id, position, from); got != want {
						t.Fatalf("seed %d, route %d, position %d: from %d s it is run %d, want %d", seed, id, position, from, got, want)
					}
				}
			}
		}
	}
}
