package csa_test

import (
	"errors"
	"testing"

	"github.com/hubwalk/hubwalk/internal/routing/csa"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func TestTheScanFindsTheEarliestArrival(t *testing.T) {
	const instant = "trip hop2 P@8:01 Z@8:01\ntrip hop1 A@8:01 P@8:01"
	st.Run(t, map[string]st.Case{
		"a change on foot":        {Want: []string{st.First}},
		"a first walk":            {Change: func(r *search.Request) { r.At++ }, Want: []string{st.Express}},
		"after the last vehicle":  {Change: func(r *search.Request) { r.At = st.Clock(9, 0) }, Want: []string{st.OnFoot}},
		"the limit is exclusive":  {Change: func(r *search.Request) { r.Limit = 30 * 60 }},
		"a ban":                   {Rows: "rule B C ban", Want: []string{st.Express}},
		"a timed change":          {Rows: "rule B C timed", Change: func(r *search.Request) { r.Change = 600 }, Want: []string{st.First}},
		"two rides in one second": {Rows: instant, Change: func(r *search.Request) { r.Change = 0 }, Want: []string{"A 8:01 P 8:01, P 8:01 Z 8:01"}},
	}, func(town *st.Town, r *search.Request, found *search.Journeys) error {
		var s csa.Search
		return errors.Join(s.Run(t.Context(), r, town.NoBounds().Ahead, false), s.Journeys(found))
	})
}
