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

// After the first journey, HLprRaptor expects another within half an hour.
func TestHLprRaptorFindsAnUnlikelyArrival(t *testing.T) {
	for name, c := range map[string]struct {
		rows string
		want []string
	}{
		"after a long wait": {"trip late A@9:30 Z@9:40", []string{"A 8:00 Z 8:10", "A 9:30 Z 9:40"}},
		"a slow one":        {"trip slow A@8:05 Z@9:40", []string{"A 8:00 Z 8:10", "A 8:05 Z 9:40"}},
		"beyond one that is slower than the walk": {
			"walk A Z 900\ntrip slow A@8:05 Z@8:25\ntrip late A@8:30 Z@8:40", []string{"A 8:00 Z 8:10", "A 8:30 Z 8:40"},
		},
	} {
		town := st.Parse(t, "trip first A@8:00 Z@8:10\n"+c.rows)
		var found search.Journeys
		err := new(profile.Search).Raptor(t.Context(), town.Request("A", "Z", st.Clock(8, 0)), town.NoBounds(), 2*3600, &found)
		town.Expect(name, &found, err, c.want...)
	}
}
