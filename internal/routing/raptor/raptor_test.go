package raptor_test

import (
	"errors"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func TestEachRoundAddsTheFastestJourneyWithOneMoreRide(t *testing.T) {
	st.Run(t, map[string]st.Case{
		"forward":                {Want: []string{st.OnFoot, st.Express, st.First}},
		"backward":               {Change: st.ArriveBy(st.Clock(9, 5)), Want: []string{st.OnFoot, st.Slow, st.Second}},
		"one ride":               {Change: func(r *search.Request) { r.MaxRides = 1 }, Want: []string{st.OnFoot, st.Express}},
		"rides only":             {Change: func(r *search.Request) { r.RideOnly = true }, Want: []string{st.Express, st.First}},
		"the limit is exclusive": {Change: func(r *search.Request) { r.Limit = 40 * 60 }, Want: []string{st.First}},
		"a change just in time":  {Change: func(r *search.Request) { r.Change = 180 }, Want: []string{st.OnFoot, st.Express, st.First}},
		"a second too late":      {Change: func(r *search.Request) { r.Change = 181 }, Want: []string{st.OnFoot, st.Express}},
		"a board slack":          {Change: func(r *search.Request) { r.Slack = 61 }, Want: []string{st.OnFoot, st.Slow, st.Second}},
		"a ban":                  {Rows: "rule B C ban", Want: []string{st.OnFoot, st.Express}},
		"a long stated time":     {Rows: "rule B C 301", Want: []string{st.OnFoot, st.Express}},
		"staying seated":         {Rows: "link feeder1 train1", Want: []string{st.OnFoot, "A 8:00 B 8:10, seated C 8:15 Z 8:30"}},
	}, func(town *st.Town, r *search.Request, found *search.Journeys) error {
		var s raptor.Search
		return errors.Join(s.Run(t.Context(), r, town.NoBounds().Ahead, false), s.Journeys(found))
	})
}

func TestALenientSearchOwnsUpToABrokenRule(t *testing.T) {
	town := st.Parse(t, st.Choices+"rule B C ban")
	var s raptor.Search
	err := s.Run(t.Context(), town.Request("A", "Z", st.Clock(8, 0)), town.NoBounds().Ahead, true)
	if err := errors.Join(err, s.Journeys(new(search.Journeys))); !errors.Is(err, constraints.ErrForbidden) {
		t.Errorf("got %v", err)
	}
}

// The bus to Y comes first in the round, and only a bound from the train keeps it from being ridden.
func TestAnUpperBoundSparesRidesAndIsNotTheRoundsBound(t *testing.T) {
	town := st.Parse(t, `
		trip feeder A@8:00 B@8:10
		trip bus B@8:12 Y@8:31
		trip train B@8:15 Z@8:30`)
	for off, want := range map[tuning.Set]int64{0: 2, tuning.Only(tuning.UpperBound): 3} {
		var s raptor.Search
		var work tuning.Work
		town.Switches = tuning.Switches{Off: off, Work: &work}
		s.Begin(town.Request("A", "Z", st.Clock(8, 0)), town.NoBounds().Ahead, false)
		s.Round()
		first := s.Bound()
		s.Round()
		if first != model.Day || s.Bound() != 1800 || work.Counts[tuning.Labels] != want {
			t.Errorf("without %v: the bounds are %d and %d, after %d rides", off.List(), first, s.Bound(), work.Counts[tuning.Labels])
		}
	}
}

func TestTimesAreTheEarliestAtEachStopBeforeTheBound(t *testing.T) {
	town := st.Parse(t, st.Choices)
	var s raptor.Search
	if err := s.Run(t.Context(), town.Request("A", "Z", st.Clock(8, 0)), town.NoBounds().Ahead, false); err != nil || s.Bound() != 1800 {
		t.Fatalf("the bound is %d; %v", s.Bound(), err)
	}
	for stop, want := range map[string]model.Seconds{"A": 0, "B": 600, "C": 720, "X": 900} {
		if got := s.Times()[town.Stop(stop)]; got != want {
			t.Errorf("%s is reached after %d s, want %d", stop, got, want)
		}
	}
}
