package search_test

import (
	"context"
	"errors"
	"testing"

	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func TestAJourneyLeavesAtTheLastMomentInEitherDirection(t *testing.T) {
	town := st.Parse(t, st.Choices)
	r := town.Request("A", "Z", st.Clock(7, 50))
	r.MaxRides, r.RideOnly, r.Slack = 1, true, 30
	var s raptor.Search
	var found search.Journeys
	town.Expect("the ride", &found, errors.Join(s.Run(t.Context(), r, town.NoBounds().Ahead, false), s.Journeys(&found)), st.Express)
	rides := found.At(0)
	if start, end := r.Elapsed(rides); start != 11*60-30 || end != 50*60 {
		t.Errorf("it lasts from %d to %d", start, end)
	}
	back := r.Reversed(55 * 60)
	if start, end := back.Elapsed(rides); back.At != st.Clock(8, 45) || start != 5*60 || end != 44*60+30 {
		t.Errorf("back from %d, it lasts from %d to %d", back.At, start, end)
	}
	if later := back.After(60); later.At != st.Clock(8, 44) || later.Clock(later.Limit) != back.Clock(back.Limit) {
		t.Errorf("a minute on, it starts at %d with a limit of %d", later.At, later.Limit)
	}
}

type labels int

func (l *labels) Bytes() int { return int(*l) }

func TestAGuardNoticesMemoryAndTheContextWithinSomeSteps(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var held labels
	guard := (&search.Request{MaxMemory: 1000}).Guard(ctx, &held)
	steps := func() (err error) {
		for i := 0; i < 1000 && err == nil; i++ {
			err = guard.Step()
		}
		return err
	}
	held = 100
	within := steps()
	held = 1000
	full := steps()
	held = 100
	if still := guard.Step(); within != nil || !errors.Is(full, search.ErrMemory) || !errors.Is(still, search.ErrMemory) {
		t.Errorf("got %v, %v and %v", within, full, still)
	}
	guard = (&search.Request{MaxMemory: 1000}).Guard(ctx, &held)
	cancel()
	if ended := steps(); !errors.Is(ended, context.Canceled) {
		t.Errorf("after the context has ended: got %v", ended)
	}
}
