package transit_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/transit"
)

var givenArtifact = flag.String("artifact", "", "the tests and benchmarks of a given artifact take this one")

// papers are the algorithms that have a reference.
var papers = []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.ProfileRaptor, transit.ProfileCSA}

func byReference(ctx context.Context) context.Context {
	return tuning.With(ctx, tuning.Switches{Reference: true})
}

// openGiven opens the artifact of the flag, or skips.
func openGiven(tb testing.TB) *transit.Network {
	tb.Helper()
	if *givenArtifact == "" {
		tb.Skip("needs -artifact")
	}
	return open(tb, *givenArtifact)
}

// criteria returns what a query's algorithm optimises of each journey.
func criteria(q transit.Query, journeys []transit.Journey) (all []string) {
	elapsed := func(at time.Time) model.Seconds { return model.Seconds(at.Sub(q.At) / time.Second) }
	for _, j := range journeys {
		outcome := oracle.Outcome{Departure: elapsed(j.Departure), Arrival: elapsed(j.Arrival), Rides: j.Rides, Walk: model.Seconds(j.Walk / time.Second)}
		all = append(all, oracle.Criteria(q, outcome).String())
	}
	slices.Sort(all)
	return all
}

// searchBothWays returns the reference's answer, and an error unless the tuned search finds the same.
func searchBothWays(t *testing.T, network *transit.Network, q transit.Query) ([]transit.Journey, error) {
	t.Helper()
	var work tuning.Work
	plain, err := network.Search(tuning.With(t.Context(), tuning.Switches{Reference: true, Work: &work}), q)
	if err != nil {
		return nil, err
	}
	if work.Used != 0 {
		return nil, fmt.Errorf("the reference has used %v", work.Used.List())
	}
	if got, want := criteria(q, search(t, network, q)), criteria(q, plain); !slices.Equal(got, want) {
		return nil, fmt.Errorf("the tuned search finds %v, and the reference %v", got, want)
	}
	return plain, nil
}

func TestReferenceEqualsTunedAndBruteForce(t *testing.T) {
	test := func(t *testing.T, w *world, met tally) {
		for range 3 {
			from, options := w.place(), w.options()
			reach := w.Reach(from, options)
			for range 4 {
				to := networktest.Pick(w.rand, w.destination(from), w.farPlace(reach), w.farPlace(reach))
				for _, algorithm := range papers {
					q := w.query(from, to, options, reach.Rides(to), algorithm)
					for q.ArriveBy { // which the paper does not know
						q = w.query(from, to, options, reach.Rides(to), algorithm)
					}
					journeys, err := searchBothWays(t, w.network, q)
					if err == nil {
						err = reach.Compare(q, journeys)
					}
					if err != nil {
						t.Fatalf("%s:\n%v", w.describe(q), err)
					}
					changes := slices.ContainsFunc(journeys, func(j transit.Journey) bool { return j.Rides > 1 })
					met.note(fmt.Sprintf("%s, %s: a change", algorithm, options.Walking), changes)
				}
			}
		}
	}
	t.Run("random", func(t *testing.T) { eachSeed(t, networktest.Random, 40, test) })
	withoutRules := func(tb testing.TB, seed uint64) *networktest.Network { return networktest.Wide(tb, 2*seed) }
	t.Run("grids", func(t *testing.T) { eachGrid(t, withoutRules, 15, test) })
}

func TestReferenceObeysItsContext(t *testing.T) {
	w := newWorld(t, networktest.Grid(t, 0), 0)
	for _, algorithm := range papers {
		q := transit.Query{From: transit.Place{ID: "s00"}, To: transit.Place{ID: "s44"}, At: w.Time(8 * 3600), Algorithm: algorithm, Range: time.Hour}
		ctx, cancel := context.WithCancel(t.Context())
		checks := 0
		_, err := w.network.Search(byReference(watched{ctx, func() {
			checks++
			if checks == 2 { // the first is before any search
				cancel()
			}
		}}), q)
		cancel()
		if err == nil {
			t.Errorf("%s has gone on after its context ended", algorithm)
		}
	}
}

// checkReference asks some algorithms the same queries between stops, at all hours and with both kinds of walking.
func checkReference(t *testing.T, network *transit.Network, queries int, algorithms ...transit.Algorithm) {
	stops, err := network.Stops("")
	if err != nil {
		t.Fatal(err)
	}
	r, found := rand.New(rand.NewPCG(1, 8)), 0
	for i := range queries {
		q := transit.Query{
			From: networktest.Pick(r, stops...), To: networktest.Pick(r, stops...),
			At: network.Info().Start.Add(time.Duration(r.IntN(24*3600)) * time.Second), Range: 30 * time.Minute,
			Options: &transit.Options{BoardSlack: networktest.Pick(r, 0, time.Minute), ChangeTime: networktest.Pick(r, 0, time.Minute)},
		}
		for _, q.Options.Walking = range []transit.Walking{transit.Unrestricted, transit.Restricted} {
			for _, q.Algorithm = range algorithms {
				journeys, err := searchBothWays(t, network, q)
				if err != nil {
					t.Errorf("query %d, %s from %s to %s at %v, %+v: %v", i, q.Algorithm, q.From.ID, q.To.ID, q.At, *q.Options, err)
				}
				found += len(journeys)
			}
		}
	}
	t.Logf("%d queries of %v have %d journeys", queries, algorithms, found)
	if found < queries*len(algorithms) {
		t.Error("too few journeys to compare")
	}
}

// This is for the London instance, or any other artifact of the model paper.
func TestReferenceOnAGivenArtifact(t *testing.T) {
	checkReference(t, openGiven(t), 100**soak, transit.Raptor, transit.CSA)
}
