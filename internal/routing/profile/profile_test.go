package profile_test

import (
	"context"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/profile"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

type algorithm func(*profile.Search, context.Context, *search.Request, lowerbound.Both, model.Seconds, *search.Journeys) error

func TestAProfileHasTheLastDepartureForEachArrival(t *testing.T) {
	for name, run := range map[string]algorithm{"HLprRaptor": (*profile.Search).Raptor, "HLprCSA": (*profile.Search).CSA} {
		t.Run(name, func(t *testing.T) {
			st.Run(t, map[string]st.Case{
				"both ends of the range count":     {Want: []string{st.First, st.Express, st.Second}},
				"one after the range still beats":  {Change: func(r *search.Request) { r.At-- }, Want: []string{st.First, st.Express}},
				"no ride is slower than the walk":  {Rows: "oneway A Z 1801", Want: []string{st.First, st.Second}},
				"without the change, the slow one": {Rows: "rule B C ban", Want: []string{st.Express, st.Slow}},
			}, func(town *st.Town, r *search.Request, found *search.Journeys) error {
				return run(new(profile.Search), t.Context(), r, town.NoBounds(), 30*60, found)
			})
		})
	}
}
