package transit_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/transit"
)

var (
	soak       = flag.Int("soak", 1, "try this many times as many random networks and real queries")
	fewerSeeds = flag.Int("seeds", 8, "with -short, try at most this many random networks of each kind")
)

var (
	singles    = []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.Walk}
	profiles   = []transit.Algorithm{transit.ProfileRaptor, transit.ProfileCSA}
	algorithms = append(append([]transit.Algorithm{}, singles...), profiles...)
)

// open opens an artifact until the end of the test.
func open(tb testing.TB, path string) *transit.Network {
	tb.Helper()
	network, err := transit.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := network.Close(); err != nil {
			tb.Error(err)
		}
	})
	return network
}

// world is a random network, open and with its oracle, and a source of queries about it.
type world struct {
	*oracle.Oracle
	rand      *rand.Rand
	network   *transit.Network
	traveller transit.Traveller
}

func newWorld(t *testing.T, n *networktest.Network, seed uint64) *world {
	t.Helper()
	o, err := oracle.New(n)
	if err != nil {
		t.Fatal(err)
	}
	return &world{Oracle: o, rand: rand.New(rand.NewPCG(seed, 1)), network: open(t, n.Write(t))}
}

// tally counts the kinds of case that a test has met, to show that it is not vacuous.
type tally map[string]int

func (c tally) note(what string, met bool) {
	if c[what] += 0; met {
		c[what]++
	}
}

// eachWorld runs a test on the random networks of both models.
func eachWorld(t *testing.T, seeds int, test func(*testing.T, *world, tally)) {
	t.Run("paper", func(t *testing.T) { eachSeed(t, networktest.Random, seeds, test) })
	t.Run("rider", func(t *testing.T) { eachSeed(t, networktest.Ruled, seeds, test) })
}

// eachGrid runs a test on the towns of a generator that writes them as text, and so can fail.
func eachGrid(t *testing.T, grid func(testing.TB, uint64) *networktest.Network, seeds int, test func(*testing.T, *world, tally)) {
	eachSeed(t, func(seed uint64) *networktest.Network { return grid(t, seed) }, seeds, test)
}

// eachSeed runs a subtest for each of some seeds, and then requires every kind of case to have come up.
func eachSeed(t *testing.T, network func(uint64) *networktest.Network, seeds int, test func(*testing.T, *world, tally)) {
	met, ran, failures, end := tally{}, 0, 0, seeds**soak
	if testing.Short() {
		end = min(end, *fewerSeeds)
	}
	for seed := 0; seed < end && failures < 5; seed++ {
		passed := t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			ran++
			test(t, newWorld(t, network(uint64(seed)), uint64(seed)), met)
		})
		if !passed {
			failures++
		}
	}
	for what, count := range met {
		if count < 3 && ran >= seeds && failures == 0 {
			t.Errorf("only %d cases of %s", count, what)
		}
	}
}

func (w *world) options() transit.Options {
	return transit.Options{
		Traveller:  w.traveller,
		Walking:    networktest.Pick(w.rand, transit.Unrestricted, transit.Restricted),
		BoardSlack: networktest.Pick(w.rand, 0, 0, 0, time.Second, time.Minute),
		ChangeTime: networktest.Pick(w.rand, 0, 0, time.Second, time.Minute, 5*time.Minute),
	}
}

// place returns a stop, a station or a point.
func (w *world) place() transit.Place {
	places := &w.Timetable.Places
	switch kind := w.rand.IntN(6); {
	case kind == 0 && len(places.Stations) > 0:
		return transit.Place{ID: networktest.Pick(w.rand, places.Stations...).ID}
	case kind <= 2 && len(w.Footpaths.Points) > 0:
		return w.near(networktest.Pick(w.rand, w.Footpaths.Points...))
	}
	return transit.Place{ID: networktest.Pick(w.rand, places.Stops...).ID}
}

// destination is place, but sometimes the origin itself or a point beside it.
func (w *world) destination(from transit.Place) transit.Place {
	switch kind := w.rand.IntN(25); {
	case kind == 0:
		return from
	case kind <= 3 && from.ID == "":
		return w.near(geo.FromDegrees(from.Position.Lat, from.Position.Lon))
	}
	return w.place()
}

// near returns a point at or near p, or any other place if there is no street there.
func (w *world) near(p geo.Point) transit.Place {
	if spread := networktest.Pick(w.rand, 0.0, 10, 100); p != geo.Nowhere {
		if p = geo.Around(p).Point(spread*w.rand.NormFloat64(), spread*w.rand.NormFloat64()); w.Locates(p) {
			return transit.Point(p.Degrees())
		}
	}
	return w.place()
}

// query aims its times at journeys that exist, so that they often lie on a limit or one second past it.
func (w *world) query(from, to transit.Place, options transit.Options, rides []oracle.Outcome, algorithm transit.Algorithm) transit.Query {
	info := w.network.Info()
	end := w.Seconds(info.End)
	aim := func() oracle.Outcome {
		if len(rides) == 0 || w.rand.IntN(10) == 0 {
			at := model.Seconds(w.rand.IntN(int(end)))
			return oracle.Outcome{Departure: at, Arrival: at + model.Seconds(w.rand.IntN(3000))}
		}
		return networktest.Pick(w.rand, rides...)
	}
	near := func() model.Seconds { return networktest.Pick[model.Seconds](w.rand, 0, 0, -1, 1) }
	lead := networktest.Pick(w.rand, near(), near(), model.Seconds(w.rand.IntN(900)), model.Seconds(w.rand.IntN(20000)), model.Day)
	q := transit.Query{From: from, To: to, Algorithm: algorithm, Options: &options}
	profile := algorithm == transit.ProfileRaptor || algorithm == transit.ProfileCSA
	q.ArriveBy = !profile && w.rand.IntN(2) == 0

	a := aim()
	at := min(max(a.Departure-lead, 0), end-1)
	span := networktest.Pick(w.rand, a, aim()).Arrival - at
	if q.ArriveBy {
		at = min(max(a.Arrival+lead, 0), end-1)
		span = at - networktest.Pick(w.rand, a, aim()).Departure
	}
	q.At = w.Time(at)
	if profile {
		reach := networktest.Pick(w.rand, 0, a.Departure-at+near(), aim().Departure-at+near(), 7200, model.Day)
		q.Range = oracle.Duration(min(max(reach, 0), model.Day))
	}
	longest := networktest.Pick(w.rand, 0, 0, span+near(), span+near(), 7*model.Day)
	options.MaxDuration, options.Paths = oracle.Duration(min(max(longest, 0), 7*model.Day)), w.rand.IntN(3) == 0
	return q
}

func (w *world) describe(q transit.Query) string {
	name := func(p transit.Place) string {
		if p.ID == "" {
			return p.Position.String()
		}
		return p.ID
	}
	return fmt.Sprintf("%s from %s to %s at %d, arrive by %t, range %.0f, %+v",
		q.Algorithm, name(q.From), name(q.To), w.Seconds(q.At), q.ArriveBy, q.Range.Seconds(), *q.Options)
}
