package window_test

import (
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/pace"
	"github.com/hubwalk/hubwalk/internal/routing/window"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

// From A, the departures of 7:58 to 8:00 arrive at Z by First, that of 8:01 by Express, and those of 8:02 and 8:03 by Second.
func TestRankedGivesTheTravelTimesOfAWindowInOrder(t *testing.T) {
	town := st.Parse(t, st.Choices)
	walking, planner := &town.Index.Walking, access.NewPlanner(&town.Index.Walking)
	var origin access.End
	planner.From(&origin, access.Place{Stops: []model.StopID{town.Stop("A")}})
	targets := window.NewTargets(walking, planner, []window.Target{{Place: access.Place{Stops: []model.StopID{town.Stop("Z")}}}}, false, model.Day)
	means := []window.Means{{Labels: pace.Own(walking), Targets: targets, Origin: &origin, Last: true}}
	const never = model.Never / index.Minute

	var s window.Search
	for name, c := range map[string]struct {
		change  func(*window.Question)
		minutes []model.Seconds
	}{
		"all departures":           {func(*window.Question) {}, []model.Seconds{30, 31, 32, 39, 57, 58}},
		"one ride":                 {func(q *window.Question) { q.MaxRides = 1 }, []model.Seconds{39, 40, 41, 42, 62, 63}},
		"no ride":                  {func(q *window.Question) { q.MaxRides = 0 }, []model.Seconds{120, 120, 120, 120, 120, 120}},
		"a limit from each minute": {func(q *window.Question) { q.Limit = 58 * index.Minute }, []model.Seconds{30, 31, 32, 39, 57, never}},
		"one horizon for all":      {func(q *window.Question) { q.Horizon = 40 * index.Minute }, []model.Seconds{30, 31, 32, never, never, never}},
	} {
		for _, town.Switches.Off = range []tuning.Set{0, tuning.All} {
			q := window.Question{Request: town.Request("A", "Z", st.Clock(7, 58)), Departures: 6, Horizon: model.Never, MostLast: model.Never, MostDirect: model.Never}
			c.change(&q)
			err := s.ToTargets(t.Context(), q, 1, means)
			var got []model.Seconds
			for _, times := range s.Ranked([]int{1, 2, 3, 4, 5, 6}) {
				for _, time := range times {
					got = append(got, time/index.Minute)
				}
			}
			if err != nil || !slices.Equal(got, c.minutes) {
				t.Errorf("%s, without %v: got %v and the error %v, want %v", name, town.Switches.Off.List(), got, err, c.minutes)
			}
		}
	}
}
