package mcraptor_test

import (
	"errors"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/mcraptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func TestASlowJourneyThatWalksLessIsKept(t *testing.T) {
	for _, off := range []tuning.Set{0, tuning.All} {
		st.Run(t, map[string]st.Case{
			"forward":                     {Want: []string{st.OnFoot, st.Slow, st.Express, st.First}},
			"backward":                    {Change: st.ArriveBy(st.Clock(9, 5)), Want: []string{st.OnFoot, st.Slow, st.Second}},
			"the most walk is inclusive":  {Change: func(r *search.Request) { r.MaxWalk = 120 }, Want: []string{st.Slow, st.First}},
			"a second less":               {Change: func(r *search.Request) { r.MaxWalk = 119 }, Want: []string{st.Slow}},
			"one ride":                    {Change: func(r *search.Request) { r.MaxRides = 1 }, Want: []string{st.OnFoot, st.Slow, st.Express}},
			"a ban on the first of a day": {Rows: "rule B C ban fromtrip=feeder1", Want: []string{st.OnFoot, st.Slow, st.Express, st.Second}},
		}, func(town *st.Town, r *search.Request, found *search.Journeys) error {
			r.Switches.Off = off
			return new(mcraptor.Search).Run(t.Context(), r, town.NoBounds(), found)
		})
	}
}

func TestLabelsCountAgainstTheLimitOnMemory(t *testing.T) {
	town := st.Parse(t, st.Choices)
	r := town.Request("A", "Z", st.Clock(8, 0))
	r.MaxMemory = 1
	if err := new(mcraptor.Search).Run(t.Context(), r, town.NoBounds(), new(search.Journeys)); !errors.Is(err, search.ErrMemory) {
		t.Errorf("got %v", err)
	}
}
