package transit_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

// forAllTravellers returns a random network with slopes and a graph for each traveller. Most have rules.
func forAllTravellers(seed uint64) *networktest.Network {
	generate := networktest.WithSteps
	if seed%4 == 3 {
		generate = networktest.Random
	}
	n, r := generate(seed).WithSlopes(seed).WithBicycle(seed), rand.New(rand.NewPCG(seed, 2))
	for _, route := range n.Timetable.Routes {
		for i := range route.Trips {
			route.Trips[i].Bikes = networktest.Pick(r, 0, model.Accessible, model.Accessible, model.Accessible, model.Inaccessible)
		}
	}
	return n
}

// byBicycle returns the same world, with the oracle of one who takes a bicycle along.
func (w *world) byBicycle(t *testing.T) *world {
	t.Helper()
	o, err := oracle.New(w.ByBicycle())
	if err != nil {
		t.Fatal(err)
	}
	return &world{Oracle: o, rand: w.rand, network: w.network, traveller: transit.Bicycle}
}

// withEnds adds a random mix of cycled and limited legs to some options.
func (w *world) withEnds(o transit.Options) transit.Options {
	limit := func() time.Duration {
		return networktest.Pick(w.rand, 0, 0, 0, transit.None, time.Duration(w.rand.IntN(300))*time.Second, time.Duration(w.rand.IntN(1500))*time.Second)
	}
	o.MaxFirstLeg, o.MaxLastLeg, o.ParkTime = limit(), limit(), networktest.Pick(w.rand, 0, time.Second, 2*time.Minute)
	if w.traveller != transit.Wheelchair {
		o.FirstLeg, o.LastLeg = networktest.Pick(w.rand, "", transit.ModeBicycle), networktest.Pick(w.rand, transit.ModeWalk, transit.ModeBicycle)
	}
	return o
}

// withPace gives some options a walking speed, if the network has one.
func (w *world) withPace(o transit.Options) transit.Options {
	if w.Artifact = w.network; w.Footpaths.Speed > 0 {
		o.WalkSpeed = networktest.Pick(w.rand, 2, 2.7, 3.999, 4, 4.3, 5.5, 7)
	}
	return o
}

func (c tally) ends(q transit.Query, journeys []transit.Journey) {
	for _, j := range journeys {
		cycles := func(leg transit.Leg) bool { return leg.Mode == transit.ModeBicycle }
		c.note(fmt.Sprintf("%s, arrive by %t: a cycled leg", q.Algorithm, q.ArriveBy), slices.ContainsFunc(j.Legs, cycles))
		c.note("cycling all the way", j.Rides == 0 && j.BicycleTime() > 0)
		c.note("cycling and walking", j.BicycleTime() > 0 && j.BicycleTime() < j.Walk)
		c.note("a change", j.Rides > 1)
	}
}

func TestFirstAndLastLegsEqualBruteForce(t *testing.T) {
	eachSeed(t, forAllTravellers, 40, func(t *testing.T, w *world, met tally) {
		w.compareAll(t, w.withEnds(w.options()), met.ends)
		w.compareAll(t, w.withEnds(w.withPace(w.options())), met.ends)
		if w.StepFree != nil {
			other := w.byWheelchair(t)
			other.compareAll(t, other.withEnds(other.withPace(other.options())), met.ends)
		}
		update(t, w.network, "", livetest.Message(t, time.Time{}, w.Disrupt(w.rand).Updates...))
		w.compareAll(t, w.withEnds(w.filtered()), met.ends)
	})
}

func TestWalkingSpeedsEqualBruteForce(t *testing.T) {
	eachWorld(t, 30, func(t *testing.T, w *world, met tally) {
		for range 2 {
			w.compareAll(t, w.withPace(w.options()), func(q transit.Query, journeys []transit.Journey) {
				changes := slices.ContainsFunc(journeys, func(j transit.Journey) bool { return j.Rides > 1 })
				met.note("a slow walker's change", changes && 0 < q.Options.WalkSpeed && q.Options.WalkSpeed < 4)
				met.note("a fast walker's change", changes && q.Options.WalkSpeed > 4)
			})
		}
	})
}

func TestBicyclesTakenAlongEqualBruteForce(t *testing.T) {
	eachSeed(t, forAllTravellers, 30, func(t *testing.T, onFoot *world, met tally) {
		w := onFoot.byBicycle(t)
		seen := func(_ transit.Query, journeys []transit.Journey) {
			for _, j := range journeys {
				met.note("a change", j.Rides > 1)
				if j.BicycleTime() != j.Walk {
					t.Errorf("%v of %v are cycled", j.BicycleTime(), j.Walk)
				}
			}
		}
		w.compareAll(t, w.options(), seen)
		options := onFoot.options()
		options.BicycleTrips = true
		onFoot.compareAll(t, options, func(transit.Query, []transit.Journey) {})
		update(t, w.network, "", livetest.Message(t, time.Time{}, w.Disrupt(w.rand).Updates...))
		w.compareAll(t, w.withEnds(w.withPace(w.filtered())), seen)
	})
}

// The searches give a street profile no speed-up that was computed for another. This one is four times as fast.
func TestAThirdStreetProfile(t *testing.T) {
	eachGrid(t, func(tb testing.TB, seed uint64) *networktest.Network {
		n := networktest.Grid(tb, seed).WithEvenBicycle()
		for _, route := range n.Timetable.Routes {
			for i := range route.Trips {
				route.Trips[i].Bikes = model.Accessible
			}
		}
		return n
	}, 6, func(t *testing.T, onFoot *world, met tally) {
		w := onFoot.byBicycle(t)
		w.compareEveryStop(t, w.options(), met)
	})
}

// These towns are large enough for the landmarks, which must hold for a faster walker and for a cycled leg.
func TestLowerBoundsHoldForFasterTravellers(t *testing.T) {
	eachGrid(t, func(tb testing.TB, seed uint64) *networktest.Network {
		n := networktest.Grid(tb, seed)
		n.Footpaths.Speed = 4
		return n.WithEvenBicycle()
	}, 12, func(t *testing.T, w *world, met tally) {
		for range 2 {
			w.compareEveryStop(t, w.withEnds(w.options()), met)
			w.compareEveryStop(t, w.withPace(w.options()), met)
		}
	})
}

// At 3 km/h, the walk from A to C takes 9 s in these towns, but those from A to B and from B to C take 4 s each.
// So whoever rides to B, and is there together with the walker from A, must still walk on.
func TestRoundedWalksHideNoRide(t *testing.T) {
	const town = `
		walk A B 3
		walk B C 3
		walk A H 2
		walk H C 4
		trip toA O@8:00 A@8:10
		trip toX O@8:00 X@8:05
		trip toB X@8:06 B@8:10:04
		trip out C@8:10:08 Z@8:20
	`
	met := tally{}
	for seed := range uint64(12) {
		// Which stops become hubs depends on the dead ends around them.
		r, text := rand.New(rand.NewPCG(seed, 3)), town+"stop H\n"
		for i := range 12 {
			text += fmt.Sprintf("stop end%d\nwalk %s end%[1]d 600\n", i, networktest.Pick(r, "H", "H", "H", "A", "C"))
		}
		n := networktest.Parse(t, text)
		n.Footpaths.Speed = 4
		network, options := open(t, n.Write(t)), &transit.Options{WalkSpeed: 3}
		walk := search(t, network, transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "C"}, Algorithm: transit.Walk, Options: options})
		met.note("the longer walk", walk[0].Walk == 9*time.Second)
		for _, algorithm := range []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.Plan, transit.ProfileCSA} {
			if len(search(t, network, transit.Query{
				From: transit.Place{ID: "O"}, To: transit.Place{ID: "Z"}, At: network.Info().Start.Add(8 * time.Hour), Algorithm: algorithm, Options: options,
			})) == 0 {
				t.Errorf("seed %d: %s finds no journey", seed, algorithm)
			}
		}
	}
	if met["the longer walk"] == 0 {
		t.Error("no town has the longer walk")
	}
}

func TestFirstAndLastLegs(t *testing.T) {
	const byBicycle = transit.ModeBicycle
	for _, c := range []struct {
		name, network string
		options       transit.Options
		want          string
	}{{
		"cycling and parking catch the earlier train", `
		stop A
		walk A B 1200
		trip early B@8:07 Z@8:30
		trip late B@8:20 Z@8:40`, transit.Options{FirstLeg: byBicycle, ParkTime: 2 * time.Minute}, "08:30:00",
	}, {
		"parking misses it", `
		stop A
		walk A B 1200
		trip early B@8:06:59 Z@8:30
		trip late B@8:20 Z@8:40`, transit.Options{FirstLeg: byBicycle, ParkTime: 2 * time.Minute}, "08:40:00",
	}, {
		"one rides to a stop that the first leg reaches sooner, to walk on past its limit", `
		walk A B 60
		walk B C 600
		trip hop A@8:01 B@8:05
		trip train C@8:20 Z@8:30`, transit.Options{MaxFirstLeg: time.Minute}, "08:30:00",
	}, {
		"one rides to a stop that a change reaches sooner, to fetch the bicycle", `
		walk B C 60
		walk C Z 2400
		stop Z
		trip in A@8:00 B@8:10/noboarding
		trip hop B@8:11 C@8:13`, transit.Options{LastLeg: byBicycle, MaxLastLeg: 10 * time.Minute}, "08:23:00",
	}, {
		"no rides keep to the greater limit", `
		walk A Z 600
		stop A
		stop Z`, transit.Options{MaxFirstLeg: time.Minute, MaxLastLeg: 10 * time.Minute}, "08:10:00",
	}, {
		"and not to less", `
		walk A Z 601
		stop A
		stop Z`, transit.Options{MaxFirstLeg: time.Minute, MaxLastLeg: 10 * time.Minute}, "none",
	}} {
		network := open(t, networktest.Parse(t, c.network).WithEvenBicycle().Write(t))
		for _, algorithm := range []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.Plan} {
			got := "none"
			for _, j := range search(t, network, transit.Query{
				From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: network.Info().Start.Add(8 * time.Hour), Algorithm: algorithm, Options: &c.options,
			}) {
				got = min(got, j.Arrival.Format(time.TimeOnly))
			}
			if got != c.want {
				t.Errorf("%s: %s arrives at %s, want %s", c.name, algorithm, got, c.want)
			}
		}
	}
}

func TestInvalidTravellers(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		stop A at=48,2
		stop Z at=48.001,2
		walk A Z`).Write(t))
	for want, options := range map[string]transit.Options{
		`"prep build --traveller bicycle"`:       {Traveller: transit.Bicycle},
		`travellers = ["bicycle"]`:               {LastLeg: transit.ModeBicycle},
		`the first leg cannot be made by "car"`:  {FirstLeg: "car"},
		"is 1.9 km/h, and must be from 2 to 7":   {WalkSpeed: 1.9},
		"is 7.1 km/h":                            {WalkSpeed: 7.1},
		"is NaN km/h":                            {WalkSpeed: math.NaN()},
		"the longest last leg is -1m0s":          {MaxLastLeg: -time.Minute},
		"the time to park is -1s, and must be f": {ParkTime: -time.Second},
	} {
		err := network.CheckOptions(transit.Plan, options)
		routecheck.ExpectError(t, err, want)
		if !errors.Is(err, transit.ErrInvalidQuery) {
			t.Errorf("%v is no wrong call", err)
		}
	}
}
