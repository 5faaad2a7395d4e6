package leastcost_test

import (
	"errors"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
	"github.com/hubwalk/hubwalk/internal/routing/pruning"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

// expectCheapest holds the first journey that a search finds, from A to Z at 8:00 and under a ceiling of four hours.
func expectCheapest(t *testing.T, town *st.Town, rides int, want string) {
	t.Helper()
	var forward pruning.Forward
	var earliest pruning.Earliest
	var s leastcost.Search
	var journeys search.Journeys
	r, bounds := town.Request("A", "Z", st.Clock(8, 0)), town.NoBounds()
	goal := leastcost.Goal{Weights: leastcost.NewWeights(0.5, 1, 300), Ceiling: 4 * 3600 * leastcost.Second, Last: model.Never, MaxRides: rides}
	forwardErr := forward.Run(t.Context(), r, bounds.Ahead, &earliest, true)
	found, err := s.Run(t.Context(), r, &earliest, bounds.Behind, goal)
	if len(found) > 0 {
		s.Trace(found[0], &journeys)
	}
	town.Expect("the cheapest", &journeys, errors.Join(forwardErr, err), want)
}

func TestTheCheapestJourneyKeepsToALimitOnRides(t *testing.T) {
	town := st.Parse(t, st.Choices)
	expectCheapest(t, town, 2, st.First)
	expectCheapest(t, town, 1, st.Express)
}

// Going backward, the label that walks from C pushes that of t2 out of the bag of B, and is then refused for t1.
func TestALabelThatIsRecalledMayTakeTheLastRide(t *testing.T) {
	town := st.Parse(t, `
		trip t1 A@8:00 B@8:10
		trip t2 B@8:15 D@8:18
		walk D E 120
		trip t3 E@8:25 Z@8:40
		walk B C 60
		rule B C ban
		trip other C@8:21 E@8:23
	`)
	expectCheapest(t, town, 3, "A 8:00 B 8:10, B 8:15 D 8:18, E 8:25 Z 8:40")
}
