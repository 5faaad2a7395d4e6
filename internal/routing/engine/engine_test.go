package engine_test

import (
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/engine"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
	"github.com/hubwalk/hubwalk/internal/routing/plan"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func question(town *st.Town) *engine.Question {
	q := &engine.Question{
		Request: town.Request("A", "Z", st.Clock(8, 0)), Range: 3600, Wish: plan.Wish{Count: 1, Weights: leastcost.NewWeights(0.5, 1, 300)},
	}
	q.From.Stops, q.To.Stops = []model.StopID{town.Stop("A")}, []model.StopID{town.Stop("Z")}
	return q
}

// One searcher serves all, so that no engine may be misled by what another has left.
func TestEachEngineOfTheTableAnswersWithOrWithoutConnections(t *testing.T) {
	answers := map[string][]string{
		"plan": {st.First}, "raptor": {st.OnFoot, st.Express, st.First}, "csa": {st.First}, "mc": {st.OnFoot, st.Slow, st.Express, st.First},
		"profile-raptor": {st.First, st.Express, st.Second}, "profile-csa": {st.First, st.Express, st.Second}, "walk": {st.OnFoot},
	}
	town := st.Parse(t, st.Choices)
	var s engine.Searcher
	for range 2 {
		for _, e := range engine.Table {
			err := s.Answer(t.Context(), engine.Named(e.Name), question(town))
			town.Expect(e.Name, &s.Found, err, answers[e.Name]...)
		}
		town.Connections = nil // as in a view
	}
	if e := engine.Named("dijkstra"); e != nil {
		t.Errorf("an unknown name gives %s", e.Name)
	}
}

func TestAnEngineHonoursWhatItsRowSays(t *testing.T) {
	town := st.Parse(t, st.Choices)
	var s engine.Searcher
	last := func(e *engine.Engine, q *engine.Question) string {
		if err := s.Answer(t.Context(), e, q); err != nil || s.Found.Len() == 0 {
			t.Fatalf("%s: %d journeys, %v", e.Name, s.Found.Len(), err)
		}
		return town.Text(s.Found.At(s.Found.Len() - 1))
	}
	for i := range engine.Table {
		e, backward, oneRide, noWalk := &engine.Table[i], question(town), question(town), question(town)
		backward.At, backward.Backward, oneRide.MaxRides, noWalk.MaxWalk = st.Clock(9, 0), true, 1, 0
		switch {
		case e.Walks:
		case e.Backward && last(e, backward) != st.Second:
			t.Errorf("%s does not search backward", e.Name)
		case e.MaxRides && last(e, oneRide) != st.Express && last(e, oneRide) != st.Slow:
			t.Errorf("%s does not limit rides", e.Name)
		case e.MaxWalk && last(e, noWalk) != st.Slow:
			t.Errorf("%s does not limit the walk", e.Name)
		}
	}
}
