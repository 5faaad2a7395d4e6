package lowerbound_test

import (
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func TestNoJourneyBeatsTheLandmarks(t *testing.T) {
	positive := 0
	for seed := range uint64(6) {
		town := st.New(t, networktest.Grid(t, seed))
		var l lowerbound.Landmarks
		var s raptor.Search
		for pair := range model.StopID(25 * 25) {
			from, to, backward := pair/25, pair%25, pair%2 == 1
			r, start, end := town.Request(town.Name(from), town.Name(to), st.Clock(8, 10)), from, to
			r.Change, r.Backward = 0, backward
			if backward {
				r.At, start, end = st.Clock(8, 40), to, from
			}
			if err := s.Run(t.Context(), r, l.None(town.Network), false); err != nil {
				t.Fatal(err)
			}
			least := l.Toward(town.Network, backward, lowerbound.Target{Stops: []model.StopID{end}}).Stop[start].Seconds()
			if least > s.Bound() {
				t.Fatalf("seed %d: from %s to %s takes %d s, and the bound is %d", seed, town.Name(from), town.Name(to), s.Bound(), least)
			}
			positive += int(min(least, 1))
		}
	}
	if positive < 1000 {
		t.Errorf("only %d bounds are above 0", positive)
	}
}

func TestNoneForgetsTheLastTarget(t *testing.T) {
	town := st.New(t, networktest.Grid(t, 0))
	var l lowerbound.Landmarks
	far := town.Stop("s44")
	if l.Toward(town.Network, false, lowerbound.Target{Stops: []model.StopID{town.Stop("s00")}}).Stop[far] == 0 {
		t.Error("the far corner has no bound")
	}
	if least := l.None(town.Network).Stop[far]; least != 0 {
		t.Errorf("its bound is still %d", least)
	}
}
