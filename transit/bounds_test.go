package transit_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func TestShortCutsEqualBruteForce(t *testing.T) {
	eachGrid(t, networktest.Grid, 40, func(t *testing.T, w *world, met tally) {
		for _, w := range []*world{w, w, w.byWheelchair(t), w, w} {
			w.compareEveryStop(t, w.options(), met)
		}
		w.compareEveryStop(t, w.filtered(), met)
		update(t, w.network, "", livetest.Message(t, time.Time{}, w.Disrupt(w.rand).Updates...))
		for range 3 {
			w.compareEveryStop(t, w.options(), met)
		}
	})
}

func TestLenientSearchesEqualBruteForce(t *testing.T) {
	eachSeed(t, networktest.FewRules, 100, func(t *testing.T, w *world, met tally) {
		for range 6 {
			w.compareEveryStop(t, w.options(), met)
		}
	})
}

// compareEveryStop asks for every destination, since a wrong bound loses few journeys.
func (w *world) compareEveryStop(t *testing.T, options transit.Options, met tally) {
	t.Helper()
	from := w.place()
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

// In each town, the journey from O to Z needs what a short cut would leave out, but for one of its conditions.
func TestShortCutsKeepTheirExceptions(t *testing.T) {
	// H is the hub between B and S, and pruned from the out-hubs of B for whoever could have walked there from A.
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
		town    string
		rides   int
		updates []string
	}{
		"only a stated time leads to A": {rides: 3, town: "walk A H 60\ntrip first O@7:50 X@7:59\nrule X A timed"},
		"no walk passes A":              {rides: 2, town: "walk A H 60\nwalk O A 60\nstop A terminal=yes"},
		"the ride saves only walking":   {rides: 2, town: "walk A H 420\nwalk O A 0"},
		"a ride ties with the walk":     {rides: 2, town: "trip first O@8:00 P@8:05 B@8:06\nwalk P B 60"},
		"the next stop refuses whoever is there first": {rides: 3, town: `
			trip first O@7:50 W@7:55 X@8:00
			rule W X ban
			walk W X 10
			walk W Y 240
			trip second Y@8:00:10 X@8:00:30 S@8:05`},
		"a stop's rule is longer than its station's": {rides: 3, town: `
			station T
			stop Y station=T
			trip first O@7:50 X@7:55
			walk X Y 30
			rule X Y 600
			rule H1 T 10
			trip missed Y@7:58 Z@8:05
			trip second Y@8:06 S@8:10`},
		"only many late rides spare the last minute on foot": {rides: 1, town: `
			walk O F 60
			trip fast F@7:05 Z@7:10
			trip c1 O@9:00 C1@9:01
			trip c2 C1@9:05 C2@9:06
			trip c3 C2@9:10 C3@9:11
			trip c4 C3@9:15 C4@9:16
			trip c5 C4@9:20 C5@9:21
			trip c6 C5@9:25 C6@9:26
			trip c7 C6@9:30 Z@9:31`},
		"many late rides walk between them nearly the least of all": {rides: 1, town: `
			walk O F 60
			trip fast F@7:05 Z@7:10
			trip c1 O@9:00 C1@9:01
			trip c2 C1@9:05 C2@9:06
			trip c3 C2@9:10 C3@9:11
			walk C3 D3 50
			trip c4 D3@9:15 C4@9:16
			trip c5 C4@9:20 C5@9:21
			trip c6 C5@9:25 Z@9:26
			walk O G 40
			trip g1 G@10:00 G1@10:01
			trip g2 G1@10:05 G2@10:06
			trip g3 G2@10:10 G3@10:11
			trip g4 G3@10:15 G4@10:16
			trip g5 G4@10:20 G5@10:21
			trip g6 G5@10:25 Z@10:26`},
		"a ride is held up before the next stop": {
			rides: 2, town: "trip first O@8:00 P@8:05 B@8:06\nwalk P B 120",
			updates: []string{`trip { trip_id: "first" start_date: "20240304" } stop_time_update { stop_id: "B" arrival { delay: 1200 } }`},
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, networktest.Parse(t, common+c.town), 0)
			update(t, w.network, "", livetest.Message(t, time.Time{}, c.updates...))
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
					case len(journeys) == 0 || q.Algorithm == transit.Plan && journeys[0].Rides != c.rides:
						err = fmt.Errorf("want %d rides, got %s", c.rides, text(journeys))
					case c.updates == nil: // the oracle does not know of them
						err = w.compare(reach, q, journeys)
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

// A lenient search makes the first change, and the stated time alone would allow it too.
func TestTheBoardSlackCountsAgainstALenientJourney(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		trip first O@7:50 A@8:00
		trip early A@8:02:30 Z@8:10
		trip late A@8:03 Z@8:20
		rule A A 120`).Write(t))
	options, start := transit.Options{BoardSlack: time.Minute}, network.Info().Start
	for _, algorithm := range []transit.Algorithm{transit.Raptor, transit.CSA} {
		q := transit.Query{From: transit.Place{ID: "O"}, To: transit.Place{ID: "Z"}, At: start.Add(7 * time.Hour), Algorithm: algorithm, Options: &options}
		if got := search(t, network, q); len(got) != 1 || got[0].Arrival.Sub(start) != 8*time.Hour+20*time.Minute {
			t.Errorf("%s: want one journey that arrives at 08:20, got\n%s", algorithm, text(got))
		}
	}
}
