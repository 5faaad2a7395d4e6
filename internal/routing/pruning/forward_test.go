package pruning_test

import (
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/pruning"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func TestForwardKnowsTheEarliestTimesForEachNumberOfRides(t *testing.T) {
	town := st.Parse(t, st.Choices)
	var f pruning.Forward
	var earliest pruning.Earliest
	if err := f.Run(t.Context(), town.Request("A", "Z", st.Clock(8, 0)), town.NoBounds().Ahead, &earliest, true); err != nil {
		t.Fatal(err)
	}
	if got, want := earliest.Target[:3], []model.Seconds{7200, 2400, 1800}; !slices.Equal(got, want) || earliest.Fastest() != 1800 {
		t.Errorf("journeys end after %v, want %v", got, want)
	}
	// Without a ride nobody comes to C, and the search has looked until the walk to Z ends.
	for rides, want := range []model.Seconds{7200, 720, 720} {
		if got := earliest.Stops[rides][town.Stop("C")]; got != want {
			t.Errorf("with %d rides C is reached after %d s, want %d", rides, got, want)
		}
	}
}
