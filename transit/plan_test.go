package transit_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/transit"
)

// cost is a plan's, from its definition. Times count from the query's.
func cost(q transit.Query, departure, arrival, walk time.Duration, rides int) float64 {
	elapsed, o := arrival, q.Options
	if q.ArriveBy {
		elapsed = -departure
	}
	return elapsed.Seconds() + o.TravelPenalty*(arrival-departure).Seconds() + o.WalkPenalty*walk.Seconds() + float64(max(rides-1, 0))*o.ChangePenalty.Seconds()
}

func costOf(q transit.Query, j transit.Journey) float64 {
	return cost(q, j.Departure.Sub(q.At), j.Arrival.Sub(q.At), j.Walk, j.Rides)
}

func noWorse(a, b transit.Journey) bool {
	return !a.Departure.Before(b.Departure) && !a.Arrival.After(b.Arrival) && a.Rides <= b.Rides && a.Walk <= b.Walk
}

// checkList holds a plan to what can be seen in the list alone.
func checkList(q transit.Query, plan []transit.Journey) error {
	if len(plan) > q.Count {
		return fmt.Errorf("%d journeys", len(plan))
	}
	lasts := func(j transit.Journey) time.Duration { return j.Arrival.Sub(j.Departure) }
	long := 0
	for i, a := range plan {
		if lasts(a) > 2*lasts(plan[0])+30*time.Minute {
			long++
			if long > 1 || a.Rides == 0 || a.Rides >= plan[0].Rides {
				return fmt.Errorf("journey %d lasts too long", i)
			}
		}
		for k, b := range plan[:i] {
			// The first may walk a little more than it must, for better places to change.
			if noWorse(b, a) || k > 0 && (costOf(q, a) < costOf(q, b)-0.01 || noWorse(a, b)) {
				return fmt.Errorf("journey %d is out of order, or beats or is beaten by one before it", i)
			}
		}
	}
	return nil
}

// checkPlan holds a plan to brute force over all departures. A journey is judged by the least walk for its times and
// rides, which is what it had before its changes were put in their places.
func (w *world) checkPlan(reach *oracle.Reach, q transit.Query, plan []transit.Journey) error {
	at, all := w.Seconds(q.At), reach.All(q)
	least := func(wanted func(oracle.Outcome) bool) float64 {
		best := math.Inf(1)
		for _, a := range all {
			if wanted(a) {
				best = min(best, cost(q, oracle.Duration(a.Departure-at), oracle.Duration(a.Arrival-at), oracle.Duration(a.Walk), a.Rides))
			}
		}
		return best
	}
	costs := func(j transit.Journey, want float64) bool {
		got := least(func(a oracle.Outcome) bool {
			return a.Departure == w.Seconds(j.Departure) && a.Arrival == w.Seconds(j.Arrival) && a.Rides == j.Rides
		})
		return math.Abs(min(got, costOf(q, j))-want) < 0.01
	}
	best := least(func(oracle.Outcome) bool { return true })
	switch {
	case len(plan) == 0 && math.IsInf(best, 1):
		return nil
	case len(plan) == 0 || !costs(plan[0], best):
		return fmt.Errorf("the least cost is %v", best)
	}
	hasFewer := func(a oracle.Outcome) bool { return 0 < a.Rides && a.Rides < plan[0].Rides }
	fewer := least(hasFewer)
	listed := slices.ContainsFunc(plan, func(j transit.Journey) bool { return 0 < j.Rides && j.Rides < plan[0].Rides && costs(j, fewer) })
	if q.Count >= 3 && fewer < 1.5*best-0.01 && !listed && least(func(a oracle.Outcome) bool { return hasFewer(a) && walkBeats(all, a) }) > fewer+0.01 {
		return fmt.Errorf("the best journey with fewer rides costs %v, against %v", fewer, best)
	}
	err := checkList(q, plan)
	for _, j := range plan {
		err = errors.Join(err, w.Check(q, j))
	}
	return err
}

// walkBeats reports whether the journey of no rides is among some, and no worse than another.
func walkBeats(all []oracle.Outcome, a oracle.Outcome) bool {
	return slices.ContainsFunc(all, func(walk oracle.Outcome) bool {
		return walk.Rides == 0 && walk.Departure >= a.Departure && walk.Arrival <= a.Arrival && walk.Walk <= a.Walk
	})
}

// wishes gives a query for a plan a count and penalties.
func (w *world) wishes(q *transit.Query) {
	q.Count = networktest.Pick(w.rand, 1, 3, 3, 8)
	q.Options.TravelPenalty = networktest.Pick(w.rand, 0.5, 0.5, 0, 3)
	q.Options.WalkPenalty = networktest.Pick(w.rand, 1, 1, 0, 0.25, 7)
	q.Options.ChangePenalty = networktest.Pick(w.rand, 5*time.Minute, 0, time.Second, time.Hour)
}

func TestPlansEqualBruteForce(t *testing.T) {
	test := func(t *testing.T, w *world, met tally) {
		for range 5 {
			from, options := w.place(), w.options()
			reach := w.Reach(from, options)
			for range 12 {
				to := w.destination(from)
				q := w.query(from, to, options, reach.Rides(to), transit.Plan)
				w.wishes(&q)
				plan := search(t, w.network, q)
				if err := w.checkPlan(reach, q, plan); err != nil {
					t.Fatalf("%s, count %d:\n%s\n%v", w.describe(q), q.Count, text(plan), err)
				}
				kind := fmt.Sprintf(", arrive by %t", q.ArriveBy)
				met.note("no plan"+kind, len(plan) == 0)
				met.note("a full plan"+kind, len(plan) >= 3)
				met.note("a first journey with a change"+kind, len(plan) > 0 && plan[0].Rides > 1)
			}
		}
	}
	eachWorld(t, 60, test)
	t.Run("grids", func(t *testing.T) { eachGrid(t, networktest.Grid, 20, test) })
	t.Run("pairs", func(t *testing.T) { eachGrid(t, networktest.Paired, 10, test) })
}

func TestPlanWeighsJourneys(t *testing.T) {
	// The feeder runs often and the train seldom. The express is fast, but far to walk to.
	network := open(t, networktest.Parse(t, `
		walk A X 900
		walk A Z 14400
		trip f1 line=F A@8:00 B@8:05
		trip f2 line=F A@8:10 B@8:15
		trip f3 line=F A@8:20 B@8:25
		trip f4 line=F A@8:50 B@8:55
		trip t1 line=T B@8:30 Z@8:50
		trip t2 line=T B@9:00 Z@9:20
		trip x1 line=X X@8:16 Z@8:44`).Write(t))
	const (
		best    = "08:20:00 UTC, A rideF B 08:25:00, B rideT Z 08:50:00"
		express = "08:01:00 UTC, A walk X 08:16:00, X rideX Z 08:44:00"
		next    = "08:50:00 UTC, A rideF B 08:55:00, B rideT Z 09:20:00"
	)
	at := network.Info().Start.Add(8 * time.Hour)
	for name, c := range map[string]struct {
		change func(*transit.Query)
		want   []string
	}{
		"defaults":       {func(*transit.Query) {}, []string{best, express, next}},
		"one":            {func(q *transit.Query) { q.Count = 1 }, []string{best}},
		"likes walking":  {func(q *transit.Query) { q.Count, q.Options.WalkPenalty = 1, 0.25 }, []string{express}},
		"hates changing": {func(q *transit.Query) { q.Count, q.Options.ChangePenalty = 1, 20*time.Minute }, []string{express}},
		"arrive by":      {func(q *transit.Query) { q.Count, q.At, q.ArriveBy = 2, at.Add(90*time.Minute), true }, []string{next, best}},
	} {
		q := transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: at, Algorithm: transit.Plan, Options: new(transit.DefaultOptions())}
		c.change(&q)
		if got, want := text(search(t, network, q)), strings.Join(c.want, "\n"); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestPlanLeavesOutTheFoolish(t *testing.T) {
	for name, c := range map[string]struct {
		network string
		want    []string
	}{
		"an early start to save a few steps": {`
			walk A X 60
			trip f1 line=F A@8:00 B@8:05
			trip f2 line=F A@8:10 B@8:15
			trip g1 line=G X@8:30 B@8:35
			trip t1 line=T B@8:08 Z@8:20
			trip t2 line=T B@8:38 Z@8:50`, []string{
			"08:00:00 UTC, A rideF B 08:05:00, B rideT Z 08:20:00",
			"08:29:00 UTC, A walk X 08:30:00, X rideG B 08:35:00, B rideT Z 08:50:00",
		}},
		"a change to save a few steps": {`
			walk B C 120
			trip f1 line=F A@8:00 B@8:02
			trip f2 line=F A@8:02 B@8:04
			trip g1 line=G B@8:05 C@8:06
			trip t1 line=T C@8:05 Z@8:17
			trip t2 line=T C@8:08 Z@8:20`, []string{
			"08:00:00 UTC, A rideF B 08:02:00, B walk C 08:04:00, C rideT Z 08:17:00",
			"08:02:00 UTC, A rideF B 08:04:00, B walk C 08:06:00, C rideT Z 08:20:00",
		}},
		"nothing for whoever misses the first vehicle": {`
			walk B Z 360
			trip f1 line=F A@8:00 C@8:02 B@8:14
			trip h1 line=H C@8:04 D@8:06
			trip k1 line=K D@8:08 Z@8:13
			trip g1 line=G B@8:16 Z@8:19
			trip f2 line=F A@9:00 C@9:02 B@9:14`, []string{
			"08:00:00 UTC, A rideF C 08:02:00, C rideH D 08:06:00, D rideK Z 08:13:00",
			"08:00:00 UTC, A rideF B 08:14:00, B rideG Z 08:19:00",
			"09:00:00 UTC, A rideF B 09:14:00, B walk Z 09:20:00",
		}},
		"a long walk alone, where a later ride goes to the next stop": {`
			walk A Z 2400
			trip b1 line=B A@9:00 Z@9:10`, []string{
			"09:00:00 UTC, A rideB Z 09:10:00",
			"08:00:00 UTC, A walk Z 08:40:00",
		}},
		"the same hike again and again": {`
			walk A B 6000
			walk B C 1200
			walk C Z 600
			trip m1 line=M B@9:40 C@9:42
			trip m2 line=M B@9:45 C@9:47
			trip m3 line=M B@9:50 C@9:52
			trip b1 line=B A@15:00 Z@15:30`, []string{
			"08:00:00 UTC, A walk B 09:40:00, B rideM C 09:42:00, C walk Z 09:52:00",
			"15:00:00 UTC, A rideB Z 15:30:00",
		}},
	} {
		network := open(t, networktest.Parse(t, c.network).Write(t))
		q := transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: network.Info().Start.Add(8 * time.Hour), Algorithm: transit.Plan}
		if got, want := text(search(t, network, q)), strings.Join(c.want, "\n"); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestInvalidPlans(t *testing.T) {
	network, valid := openVillage(t)
	for want, spoil := range map[string]func(*transit.Query){
		"count is -1":           func(q *transit.Query) { q.Count = -1 },
		"count is 51":           func(q *transit.Query) { q.Count = 51 },
		"walk penalty is NaN":   func(q *transit.Query) { q.Options.WalkPenalty = math.NaN() },
		"walk penalty is -0.1":  func(q *transit.Query) { q.Options.WalkPenalty = -0.1 },
		"travel penalty is 101": func(q *transit.Query) { q.Options.TravelPenalty = 101 },
		"change penalty is -1s": func(q *transit.Query) { q.Options.ChangePenalty = -time.Second },
		"At is not set":         func(q *transit.Query) { q.At = time.Time{} },
	} {
		q := valid
		q.Algorithm, q.Options = transit.Plan, &transit.Options{}
		spoil(&q)
		if _, err := network.Search(t.Context(), q); !errors.Is(err, transit.ErrInvalidQuery) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an invalid query: %s", err, want)
		}
	}
}
