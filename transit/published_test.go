package transit_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/verify"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/transit"
)

// The searches ride copies of trips, and the oracle knows dated rules, local zones and splits in their plain meaning.
func TestPublishedTimetablesEqualBruteForce(t *testing.T) {
	eachSeed(t, networktest.Published, 40, func(t *testing.T, w *world, met tally) {
		if _, err := verify.Artifact(t.Context(), w.Write(t), 1); err != nil {
			t.Fatal(err)
		}
		without := oraclesWithout(t, w.Network)
		for range 3 {
			from, options := w.place(), w.options()
			reach, others := w.Reach(from, options), map[string]*oracle.Reach{}
			for what, o := range without {
				others[what] = o.Reach(from, options)
			}
			for _, stop := range w.rand.Perm(len(w.Timetable.Places.Stops))[:min(5, len(w.Timetable.Places.Stops))] {
				to := transit.Place{ID: w.Timetable.Places.Stops[stop].ID}
				for _, algorithm := range slices.Concat(singles[:3], profiles) {
					// Aim at the journeys that a feature adds or takes away.
					rides := reach.Rides(to)
					for _, i := range w.rand.Perm(len(features)) {
						if changed := difference(reach.Rides(to), others[features[i]].Rides(to)); len(changed) > 0 {
							rides = changed
						}
					}
					q := w.query(from, to, options, rides, algorithm)
					journeys, err := w.network.Search(t.Context(), q)
					if err == nil {
						err = reach.Compare(q, journeys)
					}
					if err == nil && algorithm == transit.Raptor {
						err = w.Aim(q).Compare(q, journeys)
					}
					if err != nil {
						t.Fatalf("%s:\n%v", w.describe(q), err)
					}
					for what, other := range others {
						met.note(fmt.Sprint(algorithm, ": an answer that depends on ", what), !slices.Equal(other.Answer(q), reach.Answer(q)))
					}
				}
			}
		}
	})
}

var features = []string{"the days of rules", "the days of links", "local zones", "splits in mid-trip"}

// oraclesWithout returns, for each of the features, the oracle of a network that lacks it.
func oraclesWithout(t *testing.T, n *networktest.Network) map[string]*oracle.Oracle {
	oracles := map[string]*oracle.Oracle{}
	for i, strip := range []func(*model.Timetable){
		func(t *model.Timetable) {
			for i := range t.Rules {
				t.Rules[i].Days = model.EveryDay
			}
		},
		func(t *model.Timetable) {
			for i := range t.Links {
				t.Links[i].Days = model.EveryDay
			}
		},
		func(t *model.Timetable) {
			for i := range t.Routes {
				t.Routes[i].Trips = slices.Clone(t.Routes[i].Trips)
				for k := range t.Routes[i].Trips {
					t.Routes[i].Trips[k].LocalZones = nil
				}
			}
		},
		func(t *model.Timetable) {
			t.Links = slices.DeleteFunc(t.Links, func(l model.TripLink) bool { return l.BeforeEnd+l.AfterStart > 0 })
		},
	} {
		other, timetable := *n, *n.Timetable
		timetable.Rules, timetable.Links, timetable.Routes = slices.Clone(timetable.Rules), slices.Clone(timetable.Links), slices.Clone(timetable.Routes)
		strip(&timetable)
		other.Timetable = &timetable
		o, err := oracle.New(&other)
		if err != nil {
			t.Fatal(err)
		}
		oracles[features[i]] = o
	}
	return oracles
}

// difference returns the outcomes that are in only one of two lists.
func difference(a, b []oracle.Outcome) []oracle.Outcome {
	return slices.DeleteFunc(slices.Concat(a, b), func(x oracle.Outcome) bool { return slices.Contains(a, x) && slices.Contains(b, x) })
}

func TestABoardListsACopiedRunOnce(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		stop A at=48.000,2
		stop B at=48.001,2
		stop C at=48.002,2
		stop D at=48.003,2
		stop E at=48.100,2
		stop F at=48.200,2
		walk A B
		walk B C
		walk C D
		trip coach zones=1,1,2,2,0 A@8:00 B@8:05 C@8:10 D@8:15 E@8:30
		trip half D@8:16 F@8:50
		link coach half beforeend=1`).Write(t))
	for from, want := range map[transit.Place]string{
		{ID: "A"}:            "coach A-E, 4 stops to E; ",
		{ID: "C"}:            "coach C-E, 2 stops to E; ",
		{ID: "D"}:            "coach D-E, 1 stops to E; half D-F, 1 stops to F; ",
		transit.Point(48, 2): "coach A-E, 4 stops to E; half D-F, 1 stops to F; ",
	} {
		board, err := network.Departures(t.Context(), transit.Query{From: from, At: network.Info().Start.Add(7 * time.Hour)}, 10)
		got := ""
		for _, d := range board {
			got += fmt.Sprintf("%s %s-%s, %d stops to %s; ", d.Ride.Trip, d.Ride.From.ID, d.Ride.To.ID, d.Ride.Stops, d.Ride.Headsign)
		}
		if err != nil || got != want {
			t.Errorf("from %v: got %q, %v; want %q", from, got, err, want)
		}
	}
}
