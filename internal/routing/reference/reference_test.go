package reference_test

import (
	"context"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/reference"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

type (
	single func(*reference.Network, context.Context, *search.Request, *search.Journeys) error
	ranged func(*reference.Network, context.Context, *search.Request, model.Seconds, *search.Journeys) error
)

func forAnHour(run ranged) single {
	return func(n *reference.Network, ctx context.Context, r *search.Request, found *search.Journeys) error {
		return run(n, ctx, r, 3600, found)
	}
}

func TestEachAlgorithmHasItsOwnCriteria(t *testing.T) {
	for name, c := range map[string]struct {
		run            single
		want, tooTight []string // the second if the change at C takes too long
	}{
		"HLRaptor":   {(*reference.Network).HLRaptor, []string{st.OnFoot, st.Express, st.First}, []string{st.OnFoot, st.Express}},
		"HLCSA":      {(*reference.Network).HLCSA, []string{st.First}, []string{st.Express}},
		"HLmcRaptor": {(*reference.Network).HLmcRaptor, []string{st.OnFoot, st.Slow, st.Express, st.First}, nil},
		"HLprRaptor": {forAnHour((*reference.Network).HLprRaptor), []string{st.First, st.Express, st.Second}, []string{st.Express, st.Slow}},
		"HLprCSA":    {forAnHour((*reference.Network).HLprCSA), []string{st.First, st.Express, st.Second}, []string{st.Express, st.Slow}},
	} {
		cases := map[string]st.Case{name: {Rows: "stop C change=180", Want: c.want}}
		if c.tooTight != nil {
			cases[name+", too tight"] = st.Case{Rows: "stop C change=181", Want: c.tooTight}
		}
		st.Run(t, cases, func(town *st.Town, r *search.Request, found *search.Journeys) error {
			return c.run(reference.New(town.Timetable, town.Labels), t.Context(), r, found)
		})
	}
}
