package transit_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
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

// vehicles names the runs that a journey rides, where each trip runs once a day.
func vehicles(j transit.Journey) (runs string) {
	for _, leg := range j.Legs {
		if leg.Mode == transit.ModeRide {
			runs += leg.Trip + leg.ServiceDate.Format(" 2006-01-02 ")
		}
	}
	return runs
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

// checkPlans asks for plans between points up to 300 m from stops, every other one arriving by its time.
func checkPlans(t *testing.T, network *transit.Network, queries int) {
	options, journeys := transit.DefaultOptions(), 0
	options.Paths = false
	for i, q := range doorToDoor(t, network, queries) {
		q.Algorithm, q.Count, q.ArriveBy, q.Options = transit.Plan, 3, i%2 == 1, &options
		plan := search(t, network, q)
		err := checkPlan(t, network, q, plan)
		for k, j := range plan {
			if slices.ContainsFunc(plan[:k], func(other transit.Journey) bool { return vehicles(other) == vehicles(j) }) {
				err = errors.Join(err, fmt.Errorf("journey %d has the vehicles of another", k))
			}
		}
		if journeys += len(plan); err != nil {
			t.Errorf("query %d, from %s to %s at %v:\n%s\n%v", i, q.From.Position, q.To.Position, q.At, text(plan), err)
		}
	}
	if t.Logf("%d plans have %d journeys", queries, journeys); journeys < 2*queries {
		t.Error("too few journeys")
	}
}

// doorToDoor draws queries between points up to 300 m from stops, at any time of the first date.
func doorToDoor(tb testing.TB, network *transit.Network, count int) (queries []transit.Query) {
	stops, err := network.Stops("")
	if err != nil {
		tb.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 7))
	door := func() transit.Place {
		const degrees = 0.002
		p := networktest.Pick(r, stops...).Position
		return transit.Point(p.Lat+degrees*(2*r.Float64()-1), p.Lon+degrees*(2*r.Float64()-1))
	}
	for len(queries) < count {
		q := transit.Query{From: door(), To: door(), At: network.Info().Start.Add(time.Duration(r.IntN(24*3600)) * time.Second)}
		if _, err := network.Targets([]transit.Place{q.From, q.To}); err == nil {
			queries = append(queries, q)
		}
	}
	return queries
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
