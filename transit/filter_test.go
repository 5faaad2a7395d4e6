package transit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

// filtered returns options that may leave out some vehicles and some lines.
func (w *world) filtered() transit.Options {
	options := w.options()
	some := func(all []string, share float64) string {
		return strings.Join(slices.DeleteFunc(slices.Clone(all), func(string) bool { return w.rand.Float64() >= share }), ",")
	}
	var lines []string
	for _, line := range w.Timetable.Lines {
		lines = append(lines, line.ID)
	}
	options.Vehicles, options.AvoidLines = some(oracle.Vehicles, networktest.Pick(w.rand, 0, 0, 0.75)), some(lines, networktest.Pick(w.rand, 0, 0.1, 0.3))
	return options
}

// limit gives a query the limits that its algorithm takes, often those of a journey or just under them.
func (w *world) limit(q transit.Query, rides []oracle.Outcome) {
	aim := networktest.Pick(w.rand, append(rides, oracle.Outcome{Rides: 1, Walk: 300})...)
	orNone := func(n int) int { return max(n, 0) + transit.None*count(n <= 0) }
	if q.Algorithm != transit.CSA && q.Algorithm != transit.ProfileCSA && w.rand.IntN(2) == 0 {
		q.Options.MaxRides = orNone(aim.Rides - w.rand.IntN(2))
	}
	if (q.Algorithm == transit.McRaptor || q.Algorithm == transit.Plan) && w.rand.IntN(2) == 0 {
		q.Options.MaxWalk = time.Duration(orNone(int(oracle.Duration(aim.Walk - model.Seconds(w.rand.IntN(2))))))
	}
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// compareAll holds every algorithm, plans and arrivals against brute force, from one origin. It shows each answer to seen.
func (w *world) compareAll(t *testing.T, options transit.Options, seen func(transit.Query, []transit.Journey)) {
	t.Helper()
	from := w.place()
	reach := w.Reach(from, options)
	for range 5 {
		to := w.destination(from)
		for range 4 {
			if other := w.place(); len(reach.Rides(other)) > len(reach.Rides(to)) {
				to = other
			}
		}
		for _, algorithm := range slices.Concat(algorithms, []transit.Algorithm{transit.Plan}) {
			q := w.query(from, to, options, reach.Rides(to), algorithm)
			w.limit(q, reach.Rides(to))
			if algorithm == transit.Plan {
				w.wishes(&q)
			}
			journeys, err := w.network.Search(t.Context(), q)
			if err == nil {
				err = errors.Join(w.compare(reach, q, journeys), w.compareArrival(t, reach, q))
			}
			if err != nil {
				t.Fatalf("%s:\n%v", w.describe(q), err)
			}
			seen(q, journeys)
		}
	}
}

func (w *world) compare(reach *oracle.Reach, q transit.Query, journeys []transit.Journey) error {
	if q.Algorithm == transit.Plan {
		return w.checkPlan(reach, q, journeys)
	}
	return reach.Compare(q, journeys)
}

// compareArrival asks HLRaptor's queries of a matrix too, with a window of two departures.
func (w *world) compareArrival(t *testing.T, reach *oracle.Reach, q transit.Query) error {
	window := transit.Window{Length: 2 * time.Minute, Percentiles: []int{50, 100}}
	if inDates := window.CheckDates(w.network.Info(), q) == nil; q.Algorithm != transit.Raptor || !inDates {
		return nil
	}
	target, step := q.To, time.Minute
	if q.ArriveBy {
		target, step = q.From, -time.Minute
	}
	targets, err := w.network.Targets([]transit.Place{target})
	if err != nil {
		return err
	}
	got, err := targets.TravelTimes(t.Context(), q, window)
	if err != nil {
		return err
	}
	want := []time.Duration{transit.Endless, transit.Endless}
	for i := range want {
		want[i], q.At = w.travelTime(reach, q), q.At.Add(step)
	}
	if slices.Sort(want); got[0][0] != want[0] || got[1][0] != want[1] {
		return fmt.Errorf("the window's travel times are %v, want %v", got, want)
	}
	return nil
}

func TestFiltersEqualBruteForce(t *testing.T) {
	eachWorld(t, 60, func(t *testing.T, w *world, met tally) {
		for range 4 {
			w.compareAll(t, w.filtered(), func(q transit.Query, journeys []transit.Journey) {
				// Each option by itself must sometimes change the answer.
				for name, lift := range map[string]func(*transit.Options){
					"vehicles": func(o *transit.Options) { o.Vehicles = "" }, "lines": func(o *transit.Options) { o.AvoidLines = "" },
					"rides": func(o *transit.Options) { o.MaxRides = 0 }, "walk": func(o *transit.Options) { o.MaxWalk = 0 },
				} {
					lifted := q
					lifted.Options = new(*q.Options)
					if lift(lifted.Options); *lifted.Options != *q.Options && q.Algorithm != transit.Walk {
						met.note(fmt.Sprintf("%s with a limit on %s", q.Algorithm, name), text(search(t, w.network, lifted)) != text(journeys))
					}
				}
			})
		}
	})
}

func TestFiltersAreReadAsPeopleWriteThem(t *testing.T) {
	n := networktest.Parse(t, `
		network feeds=north,south
		trip a line=north:1 A@8:00 Z@8:10
		trip b line=south:1 A@8:00 Z@8:20
		trip c line="south:2,3" A@8:00 Z@8:30
		trip d line=south:cable A@8:00 Z@8:40`)
	n.Timetable.Lines[1].Type, n.Timetable.Lines[3].Type, n.Timetable.Lines[3].LongName = 109, 5, "Hill Climber"
	network := open(t, n.Write(t))
	ask := func(algorithm transit.Algorithm, options transit.Options) (string, error) {
		journeys, err := network.Search(t.Context(), transit.Query{
			From: transit.Place{ID: "A"}, To: transit.Place{ID: "Z"}, At: network.Info().Start, Algorithm: algorithm, Options: &options,
		})
		if early := network.CheckOptions(algorithm, options); fmt.Sprint(early) != fmt.Sprint(err) || err != nil && !errors.Is(err, transit.ErrInvalidQuery) {
			t.Errorf("%+v: the check gives %v, and the search %v", options, early, err)
		}
		if len(journeys) == 0 {
			return "", err
		}
		return journeys[0].Legs[0].Trip, err
	}
	for options, want := range map[transit.Options]string{
		{Vehicles: " , "}:                           "a",
		{Vehicles: "Train, ferry,"}:                 "b",
		{Vehicles: "cable_tram"}:                    "d",
		{Vehicles: "ferry"}:                         "",
		{AvoidLines: "north:1 , south:1"}:           "c",
		{AvoidLines: `north:1,"2,3",south:1`}:       "d",
		{Vehicles: "bus", AvoidLines: "north:1"}:    "c",
		{MaxRides: transit.None}:                    "",
		{MaxRides: 1, AvoidLines: "cable\nnorth:1"}: "b",
	} {
		if got, err := ask(transit.Raptor, options); got != want || err != nil {
			t.Errorf("%+v: rides %q, want %q; %v", options, got, want, err)
		}
	}
	for want, c := range map[string]struct {
		transit.Algorithm
		transit.Options
	}{
		`did you mean "tram"?`:                       {"", transit.Options{Vehicles: "bus,trem"}},
		`(there are aerial lift, bus,`:               {"", transit.Options{Vehicles: "zeppelin"}},
		`did you mean "south:cable" ("south:cable H`: {"", transit.Options{AvoidLines: "climber"}},
		`give one of "north:1", "south:1"`:           {"", transit.Options{AvoidLines: "1"}},
		"use raptor":                                 {transit.CSA, transit.Options{MaxRides: 2}},
		"use profile-raptor":                         {transit.ProfileCSA, transit.Options{MaxRides: transit.None}},
		"use plan, or mc":                            {transit.Raptor, transit.Options{MaxWalk: time.Minute}},
		"must not be negative":                       {"", transit.Options{MaxRides: -2}},
		"longest walk is -1s":                        {transit.Plan, transit.Options{MaxWalk: -time.Second}},
	} {
		_, err := ask(c.Algorithm, c.Options)
		routecheck.ExpectError(t, err, want)
	}
}
