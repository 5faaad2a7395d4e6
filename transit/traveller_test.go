package transit_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

// byWheelchair returns the same world, with the oracle of its step-free footpaths.
func (w *world) byWheelchair(t *testing.T) *world {
	t.Helper()
	o, err := oracle.New(w.ByWheelchair())
	if err != nil {
		t.Fatal(err)
	}
	return &world{Oracle: o, rand: w.rand, network: w.network, traveller: transit.Wheelchair}
}

// eachTraveller is eachWorld, and then the same for a wheelchair.
func eachTraveller(t *testing.T, seeds int, test func(*testing.T, *world, tally)) {
	eachWorld(t, seeds, test)
	t.Run("wheelchair", func(t *testing.T) {
		eachSeed(t, networktest.WithSteps, seeds, func(t *testing.T, w *world, met tally) { test(t, w.byWheelchair(t), met) })
	})
}

// The two travellers take turns on one network, so that a searcher may keep nothing of the other.
func TestWheelchairsEqualBruteForce(t *testing.T) {
	eachSeed(t, networktest.WithSteps, 50, func(t *testing.T, onFoot *world, met tally) {
		w := onFoot.byWheelchair(t)
		for _, options := range []transit.Options{w.options(), w.filtered()} {
			w.compareAll(t, options, func(q transit.Query, journeys []transit.Journey) {
				q.Options = new(*q.Options)
				q.Options.Traveller = transit.OnFoot
				met.note(fmt.Sprintf("%s, arrive by %t: another answer", q.Algorithm, q.ArriveBy), text(search(t, w.network, q)) != text(journeys))
				met.wheelchair(journeys)
			})
		}
		onFoot.compareAll(t, onFoot.options(), func(transit.Query, []transit.Journey) {})
		update(t, w.network, "", livetest.Message(t, time.Time{}, w.Disrupt(w.rand).Updates...))
		w.compareAll(t, w.filtered(), func(_ transit.Query, journeys []transit.Journey) { met.wheelchair(journeys) })
	})
}

func (c tally) wheelchair(journeys []transit.Journey) {
	for _, j := range journeys {
		c.note("a change", j.Rides > 1)
		for _, leg := range j.Legs {
			c.note("an accessible ride", leg.Wheelchair == transit.Accessible)
			c.note("a ride of which nothing is known", leg.Wheelchair == transit.UnknownAccessibility)
			c.note("staying seated", leg.StaySeated)
			c.note("a changed ride", leg.Live != nil)
		}
	}
}

func TestWhatIsClosedToAWheelchair(t *testing.T) {
	for _, c := range []struct{ name, network, onFoot, want string }{{
		"steps", `
		walk A Z 60 steps=yes
		walk A x 100
		walk x Z 100
		stop A
		stop Z`, "08:01:00", "08:03:20",
	}, {
		"a trip", `
		trip high wheelchair=2 A@8:00 Z@8:10
		trip low A@8:30 Z@8:40`, "08:10:00", "08:40:00",
	}, {
		"a stop, which one may still walk to", `
		stop Z wheelchair=2
		walk Z B 300
		trip bus A@8:00 Z@8:10 B@8:12`, "08:10:00", "08:17:00",
	}, {
		"a stated time that the step-free walk does not fit", `
		walk B C 60 steps=yes
		walk B C 400
		rule B C 120
		trip in A@8:00 B@8:10
		trip soon C@8:12 Z@8:20
		trip fits C@8:16:40 Z@8:30`, "08:20:00", "08:30:00",
	}, {
		"a timed change with only steps", `
		walk B C 60 steps=yes
		rule B C timed
		trip in A@8:00 B@8:10
		trip out C@8:30 Z@8:40`, "08:40:00", "none",
	}} {
		network := open(t, networktest.Parse(t, c.network).Write(t))
		for traveller, want := range map[transit.Traveller]string{"": c.onFoot, transit.Wheelchair: c.want} {
			for _, algorithm := range []transit.Algorithm{transit.Raptor, transit.CSA, transit.Plan} {
				got := "none"
				if journeys := search(t, network, transit.Query{
					From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: network.Info().Start.Add(8 * time.Hour),
					Algorithm: algorithm, Options: &transit.Options{Traveller: traveller},
				}); len(journeys) > 0 {
					got = journeys[0].Arrival.Format(time.TimeOnly)
				}
				if got != want {
					t.Errorf("%s: by %s, %q arrives at %s, want %s", c.name, algorithm, traveller, got, want)
				}
			}
		}
	}
}

func TestDeparturesForAWheelchair(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		stop A at=48,2 wheelchair=1
		stop B at=48.001,2
		stop Z at=48.1,2 wheelchair=1
		node x at=48,2.001
		walk A x
		walk x B steps=yes
		trip high wheelchair=2 A@8:10 Z@8:30
		trip low wheelchair=1 A@8:20 Z@8:40
		trip silent A@8:30 Z@8:50
		trip upstairs wheelchair=1 B@8:40 Z@9:00`).Write(t))
	for traveller, want := range map[transit.Traveller]string{transit.OnFoot: "high: low: silent: upstairs: ", transit.Wheelchair: "low:accessible silent:unknown "} {
		q := transit.Query{From: transit.Point(48, 2.0005), At: network.Info().Start, Options: &transit.Options{Traveller: traveller}}
		departures, err := network.Departures(t.Context(), q, 10)
		got := ""
		for _, d := range departures {
			got += fmt.Sprintf("%s:%s ", d.Ride.Trip, d.Ride.Wheelchair)
		}
		if got != want || err != nil {
			t.Errorf("%s: got %q, want %q; %v", traveller, got, want, err)
		}
	}
}

func TestALiveUpdateOverridesATripsAccessibility(t *testing.T) {
	const noValue, unknown, accessible, inaccessible = 0, 1, 2, 3
	for _, c := range []struct {
		static int
		live   int64
		want   string
	}{
		{1, noValue, "first accessible"}, {1, unknown, "first unknown"}, {1, inaccessible, "second unknown"}, {1, 9, "first accessible"},
		{2, noValue, "second unknown"}, {2, unknown, "first unknown"}, {2, accessible, "first accessible"},
	} {
		network := open(t, networktest.Parse(t, fmt.Sprintf(`
			stop A wheelchair=1
			stop Z wheelchair=1
			trip first wheelchair=%d A@8:00 Z@8:10
			trip second A@8:30 Z@8:40`, c.static)).Write(t))
		m := livetest.Parse(t, network.Info().Start, `trip { trip_id: "first" } vehicle {} delay: 0`)
		livetest.SetNumber(m.Entity[0].TripUpdate.Vehicle, 4, c.live)
		update(t, network, "", livetest.Encode(t, m))
		q := transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: network.Info().Start, Options: &transit.Options{Traveller: transit.Wheelchair}}
		if leg := search(t, network, q)[0].Legs[0]; fmt.Sprint(leg.Trip, " ", leg.Wheelchair) != c.want {
			t.Errorf("%+v: it rides %s, which is %s", c, leg.Trip, leg.Wheelchair)
		}
	}
}

func TestAnArtifactWithoutWheelchairsSaysHowToBuildIt(t *testing.T) {
	network := open(t, networktest.Parse(t, "trip t A@8:00 Z@8:10").Write(t))
	targets, err := network.Targets([]transit.Place{{ID: "Z"}})
	if err != nil || fmt.Sprint(network.Travellers()) != "[foot]" {
		t.Fatalf("it is for %v; %v", network.Travellers(), err)
	}
	q := transit.Query{From: transit.Place{ID: "A"}, At: network.Info().Start, Options: &transit.Options{Traveller: transit.Wheelchair}}
	_, err = targets.Arrivals(t.Context(), q)
	routecheck.ExpectError(t, err, "prep build --traveller wheelchair")
	routecheck.ExpectError(t, network.CheckOptions(transit.Raptor, transit.Options{Traveller: "horse"}), "use foot, wheelchair or bicycle")
}
