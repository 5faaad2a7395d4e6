package transit_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// A wrong bound loses few journeys, so this asks for every destination.
func TestShortCutsEqualBruteForce(t *testing.T) {
	town := func(seed uint64) *networktest.Network { return networktest.Grid(t, seed) }
	eachSeed(t, town, 40, func(t *testing.T, onFoot *world, met tally) {
		for _, w := range []*world{onFoot, onFoot, onFoot.byWheelchair(t), onFoot, onFoot} {
			from, options := w.place(), w.options()
			reach := w.Reach(from, options)
			for _, stop := range w.Timetable.Places.Stops {
				to := transit.Place{ID: stop.ID}
				for _, algorithm := range slices.Concat(algorithms, []transit.Algorithm{transit.Raptor}) {
					q := w.query(from, to, options, reach.Rides(to), algorithm)
					journeys, err := w.network.Search(t.Context(), q)
					if err == nil {
						err = reach.Compare(q, journeys)
					}
					if err != nil {
						t.Fatalf("%s:\n%v", w.describe(q), err)
					}
					met.note("three rides", len(journeys) > 0 && journeys[len(journeys)-1].Rides >= 3)
				}
			}
		}
	})
}

// In each town, the journey from O to Z needs what a short cut would leave out, but for one of its conditions.
func TestShortCutsKeepTheirExceptions(t *testing.T) {
	// H is the hub between B and S, and no exit of B for whoever could have walked there from A.
	const common = `
		stop O
		trip slow A@8:00 B@8:10
		trip last S@8:15 Z@8:20
		trip idle H@6:00 H1@6:01 H2@6:02 H3@6:03
		walk B H 30
		walk S H 30
		walk H1 H 30
		walk H2 H 30
		walk H3 H 30
	`
	for name, c := range map[string]struct {
		town  string
		rides int
	}{
		"only a stated time leads to A": {"walk A H 60\ntrip first O@7:50 X@7:59\nrule X A timed", 3},
		"no walk passes A":              {"walk A H 60\nwalk O A 60\nstop A terminal=yes", 2},
		"the ride saves only walking":   {"walk A H 420\nwalk O A 0", 2},
		"a ride ties with the walk":     {"trip first O@8:00 P@8:05 B@8:06\nwalk P B 60", 2},
		"the next stop refuses whoever is there first": {`
			trip first O@7:50 W@7:55 X@8:00
			rule W X ban
			walk W X 10
			walk W Y 240
			trip second Y@8:00:10 X@8:00:30 S@8:05`, 3},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, networktest.Parse(t, common+c.town), 0)
			options := transit.DefaultOptions()
			options.WalkPenalty = 7
			q := transit.Query{From: transit.Place{ID: "O"}, To: transit.Place{ID: "Z"}, Options: &options}
			reach := w.Reach(q.From, options)
			for _, q.Algorithm = range []transit.Algorithm{transit.Raptor, transit.CSA, transit.McRaptor, transit.Plan} {
				for _, q.ArriveBy = range []bool{false, true} {
					if q.At, q.Count = w.Time(7*3600), 1; q.ArriveBy {
						q.At = w.Time(9 * 3600)
					}
					journeys := search(t, w.network, q)
					var err error
					switch {
					case q.Algorithm != transit.Plan:
						err = reach.Compare(q, journeys)
					case len(journeys) == 0 || journeys[0].Rides != c.rides:
						err = fmt.Errorf("want %d rides, got %s", c.rides, text(journeys))
					default:
						err = checkPlan(t, w.network, q, journeys)
					}
					if err != nil {
						t.Errorf("%s:\n%v", w.describe(q), err)
					}
				}
			}
		})
	}
}

// A plan's later journeys ignore a long walk all the way. Walking to B then must not rule out riding there.
func TestALongWalkRulesOutNoLaterRide(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		stop Z
		walk O B 2400
		walk B Z 120
		trip early O@7:00 B@7:10
		trip first O@7:50 A@8:00
		trip second A@8:05 B@8:10`).Write(t))
	at := network.Info().Start.Add(7 * time.Hour)
	plan := search(t, network, transit.Query{From: transit.Place{ID: "O"}, To: transit.Place{ID: "Z"}, At: at, Algorithm: transit.Plan})
	if !slices.ContainsFunc(plan, func(j transit.Journey) bool { return j.Rides == 2 }) {
		t.Errorf("no journey by A in\n%s", text(plan))
	}
}
