package transit_test

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/transit"
)

// sameWork names the speed-ups that make the counted work cheaper, and leave as much of it.
var sameWork = []string{"prefetch", "vector-collect", "longest-rule", "vector-minutes"}

// ablation counts, per speed-up, the searches in which it came into play, and those whose work it changed.
type ablation struct{ used, changed map[tuning.Speedup]int }

func TestEachSpeedupOffEqualsBruteForce(t *testing.T) {
	a, networks := ablation{map[tuning.Speedup]int{}, map[tuning.Speedup]int{}}, 0
	test := func(t *testing.T, w *world, _ tally) {
		networks++
		for range 3 {
			a.compareFromOnePlace(t, w, w.options())
		}
		update(t, w.network, "", livetest.Message(t, time.Time{}, w.Disrupt(w.rand).Updates...))
		a.compareFromOnePlace(t, w, w.filtered())
	}
	t.Run("grids", func(t *testing.T) { eachGrid(t, networktest.Grid, 8, test) })
	t.Run("wide", func(t *testing.T) { eachGrid(t, networktest.Wide, 8, test) })
	t.Run("pairs", func(t *testing.T) { eachGrid(t, networktest.Paired, 4, test) })
	t.Run("instants", func(t *testing.T) { eachGrid(t, networktest.Instant, 4, test) })
	t.Run("few rules", func(t *testing.T) { eachSeed(t, networktest.FewRules, 6, test) })
	t.Run("published", func(t *testing.T) { eachSeed(t, networktest.Published, 4, test) })
	eachWorld(t, 6, test)

	if networks < 40 {
		return // -run or -seeds has left some out
	}
	const enough = 10
	for _, s := range tuning.All.List() {
		t.Logf("%s came into play in %d searches, and changed the work of %d", s, a.used[s], a.changed[s])
		if !t.Failed() && (a.used[s] < enough || a.changed[s] < enough && !slices.Contains(sameWork, s.String())) {
			t.Errorf("these networks hardly test %s", s)
		}
	}
}

func (a ablation) compareFromOnePlace(t *testing.T, w *world, options transit.Options) {
	t.Helper()
	from := w.place()
	reach := w.Reach(from, options)
	for range 4 {
		to := w.farPlace(reach)
		for _, algorithm := range append(slices.Clone(algorithms), transit.Plan) {
			q := w.query(from, to, options, reach.Rides(to), algorithm)
			if w.rand.IntN(4) == 0 {
				w.limit(q, reach.Rides(to))
			}
			if algorithm == transit.Plan {
				w.wishes(&q)
			}
			a.compare(t, w.describe(q), func(ctx context.Context) error {
				journeys, err := w.network.Search(ctx, q)
				if err := cmp.Or(err, w.compare(reach, q, journeys)); err != nil {
					return fmt.Errorf("count %d:\n%s\n%w", q.Count, text(journeys), err)
				}
				return nil
			})
			if algorithm == transit.Raptor {
				a.compareWindow(t, w, reach, q)
			}
		}
	}
}

// farPlace returns, of a few places, the one with the most journeys.
func (w *world) farPlace(reach *oracle.Reach) transit.Place {
	to := w.place()
	for range 3 {
		if other := w.place(); len(reach.Rides(other)) > len(reach.Rides(to)) {
			to = other
		}
	}
	return to
}

// compareWindow asks for all the travel times of a window of 20 minutes from a query's time.
func (a ablation) compareWindow(t *testing.T, w *world, reach *oracle.Reach, q transit.Query) {
	t.Helper()
	window, target, step := transit.Window{Length: 20 * time.Minute}, q.To, time.Minute
	if q.ArriveBy {
		target, step = q.From, -time.Minute
	}
	if err := window.CheckDates(w.network.Info(), q); err != nil {
		return // it runs out of the dates
	}
	var want []time.Duration
	for minute := q; len(want) < 20; minute.At = minute.At.Add(step) {
		want = append(want, w.travelTime(reach, minute))
		window.Percentiles = append(window.Percentiles, 5*len(want))
	}
	slices.Sort(want)
	targets, err := w.network.Targets([]transit.Place{target})
	if err != nil {
		t.Fatal(err)
	}
	a.compare(t, "a window, "+w.describe(q), func(ctx context.Context) error {
		got, err := targets.TravelTimes(ctx, q, window)
		if err == nil && !slices.Equal(slices.Concat(got...), want) {
			err = fmt.Errorf("got %v, want %v", got, want)
		}
		return err
	})
}

// compare checks a search with all speed-ups on, with all off, and without each one that comes into play.
func (a ablation) compare(t *testing.T, what string, check func(context.Context) error) {
	t.Helper()
	without := func(off tuning.Set) (work tuning.Work) {
		err := check(tuning.With(t.Context(), tuning.Switches{Off: off, Work: &work}))
		if err != nil || work.Used&off != 0 {
			t.Fatalf("%s, without %v and with %v:\n%v", what, off.List(), work.Used.List(), err)
		}
		return work
	}
	allOn := without(0)
	without(tuning.All)
	for _, s := range allOn.Used.List() {
		a.used[s]++
		if without(tuning.Only(s)).Counts != allOn.Counts {
			a.changed[s]++
		}
	}
}

// The oracle is too slow for a city. There each choice of speed-ups must find what none does.
func TestEachSpeedupOffFindsTheSameInPorto(t *testing.T) {
	network, options := openCityAs(t, model.Rider, "porto", "2023-09-11"), transit.DefaultOptions()
	options.Paths, options.MaxDuration = false, 8*time.Hour
	for i, q := range doorToDoor(t, network, 4**soak) {
		for _, q.Algorithm = range searches {
			q.Options, q.Range, q.ArriveBy = &options, 20*time.Minute, i%2 == 1 && !q.Algorithm.IsProfile()
			without := func(off tuning.Set) ([]transit.Journey, tuning.Set) {
				var work tuning.Work
				journeys, err := network.Search(tuning.With(t.Context(), tuning.Switches{Off: off, Work: &work}), q)
				if err != nil {
					t.Fatal(err)
				}
				return journeys, work.Used
			}
			want, _ := without(tuning.All)
			_, used := without(0)
			choices := []tuning.Set{0}
			for _, s := range used.List() {
				choices = append(choices, tuning.Only(s))
			}
			for _, off := range choices {
				if got, _ := without(off); !equallyGood(q, got, want) {
					t.Errorf("query %d, %s without %v: got\n%s\nwant\n%s", i, q.Algorithm, off.List(), text(got), text(want))
				}
			}
		}
	}
}

// equallyGood compares two answers. Of a plan only the first journey is determined, and its walk only before its changes are placed.
func equallyGood(q transit.Query, a, b []transit.Journey) bool {
	if q.Algorithm != transit.Plan || len(a) == 0 || len(b) == 0 {
		return slices.Equal(criteria(q, a), criteria(q, b))
	}
	return costOf(q, a[0]) == costOf(q, b[0]) || a[0].Departure.Equal(b[0].Departure) && a[0].Arrival.Equal(b[0].Arrival) && a[0].Rides == b[0].Rides
}
