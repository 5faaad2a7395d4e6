package plan_test

import (
	"testing"

	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
	"github.com/hubwalk/hubwalk/internal/routing/plan"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

// From 8:00, First costs 52 minutes, Express 74.5, Second 82 and Slow 95.
func TestAPlanListsTheBestJourneyAndItsRivals(t *testing.T) {
	town, usual := st.Parse(t, st.Choices), leastcost.NewWeights(0.5, 1, 300)
	shown := []plan.Span{{Departure: st.Clock(8, 1), Arrival: st.Clock(8, 40)}}
	var s plan.Search
	for name, c := range map[string]struct {
		wish  plan.Wish
		want  []string
		apart int
	}{
		"one":                       {plan.Wish{Count: 1, Weights: usual}, []string{st.First}, -1},
		"two have a next departure": {plan.Wish{Count: 2, Weights: usual}, []string{st.First, st.Express}, -1},
		"three have fewer rides":    {plan.Wish{Count: 3, Weights: usual}, []string{st.First, st.Express, st.Second}, 1},
		"none that has been shown":  {plan.Wish{Count: 2, Weights: usual, Shown: shown}, []string{st.First, st.Second}, -1},
		"a dear change":             {plan.Wish{Count: 1, Weights: leastcost.NewWeights(0.5, 1, 3600)}, []string{st.Express}, -1},
		"and a dear walk":           {plan.Wish{Count: 1, Weights: leastcost.NewWeights(0.5, 3, 3600)}, []string{st.Slow}, -1},
	} {
		var found search.Journeys
		err := s.Run(t.Context(), town.Request("A", "Z", st.Clock(8, 0)), town.NoBounds(), c.wish, &found)
		town.Expect(name, &found, err, c.want...)
		if s.Apart() != c.apart {
			t.Errorf("%s: journey %d is listed for its few rides, want %d", name, s.Apart(), c.apart)
		}
	}
}
