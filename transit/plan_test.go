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
	"github.com/hubwalk/hubwalk/transit"
)

func cost(q transit.Query, j transit.Journey) float64 {
	elapsed := j.Arrival.Sub(q.At)
	if q.ArriveBy {
		elapsed = q.At.Sub(j.Departure)
	}
	return elapsed.Seconds() + q.Options.WalkPenalty*j.Walk.Seconds() + float64(max(j.Rides-1, 0))*q.Options.ChangePenalty.Seconds()
}

func noWorse(a, b transit.Journey) bool {
	return !a.Departure.Before(b.Departure) && !a.Arrival.After(b.Arrival) && a.Rides <= b.Rides && a.Walk <= b.Walk
}

// checkPlan holds a plan to its definition, by searches of HLmcRaptor.
func checkPlan(tb testing.TB, network *transit.Network, q transit.Query, plan []transit.Journey) error {
	mc := q
	mc.Algorithm = transit.McRaptor
	set := search(tb, network, mc)
	if (len(set) == 0) != (len(plan) == 0) || len(plan) > q.Count {
		return fmt.Errorf("%d journeys, where mc has %d", len(plan), len(set))
	}
	if len(plan) == 0 {
		return nil
	}
	first := plan[0]
	if i := slices.IndexFunc(set, func(j transit.Journey) bool { return cost(q, j) < cost(q, first) }); i >= 0 {
		return fmt.Errorf("this costs less: %s", text(set[i:i+1]))
	}
	if mc.At = first.Departure.Add(time.Second); q.ArriveBy {
		mc.At = first.Arrival.Add(-time.Second)
	}
	if network.Info().CheckDate(mc.At) == nil {
		set = search(tb, network, mc)
		if i := slices.IndexFunc(set, func(j transit.Journey) bool { return noWorse(j, first) }); i >= 0 {
			return fmt.Errorf("this is as good, and shorter: %s", text(set[i:i+1]))
		}
	}
	for i, a := range plan {
		for _, b := range plan[:i] {
			if cost(q, a) < cost(q, b) || noWorse(a, b) || noWorse(b, a) {
				return fmt.Errorf("journey %d is out of order, or beats or is beaten by one before it", i)
			}
		}
	}
	return nil
}

func TestPlansOnRandomNetworks(t *testing.T) {
	eachWorld(t, 60, func(t *testing.T, w *world, met tally) {
		for range 6 {
			from, options := w.place(), w.options()
			reach := w.Reach(from, options)
			for range 12 {
				to := w.destination(from)
				q := w.query(from, to, options, reach.Rides(to), transit.Plan)
				q.Count = networktest.Pick(w.rand, 1, 3, 3, 8)
				q.Options.WalkPenalty = networktest.Pick(w.rand, 1, 1, 0, 0.25, 7)
				q.Options.ChangePenalty = networktest.Pick(w.rand, 5*time.Minute, 0, time.Second, time.Hour)
				plan := search(t, w.network, q)
				err := checkPlan(t, w.network, q, plan)
				for _, j := range plan {
					err = errors.Join(err, w.Check(q, j))
				}
				if err != nil {
					t.Fatalf("%s, count %d:\n%s\n%v", w.describe(q), q.Count, text(plan), err)
				}
				kind := fmt.Sprintf(", arrive by %t", q.ArriveBy)
				met.note("no plan"+kind, len(plan) == 0)
				met.note("a full plan"+kind, len(plan) >= 3)
				met.note("a first journey with a change"+kind, len(plan) > 0 && plan[0].Rides > 1)
			}
		}
	})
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
		"likes walking":  {func(q *transit.Query) { q.Count, q.Options.WalkPenalty = 1, 0.5 }, []string{express}},
		"hates changing": {func(q *transit.Query) { q.Count, q.Options.ChangePenalty = 1, 10*time.Minute }, []string{express}},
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
