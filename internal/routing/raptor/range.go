package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Again is a step of range RAPTOR. It follows a strict search to all stops with one for an earlier departure, given as
// the same request with shorter first walks. Whoever leaves earlier can wait, so what was reached stays reached.
// Times then holds, but no journeys can be told, and MaxRides is not kept.
func (s *Search) Again(ctx context.Context, r *search.Request) error {
	first, _ := r.Ends()
	s.r, s.rounds, s.rides = r, s.rounds[:0], s.rides[:0]
	s.hubs.Forget()
	for stop, time := range first {
		s.best[stop] = min(s.best[stop], time)
	}
	s.markAll(first, 0)
	s.rules.Resume(func(stop model.StopID) { s.mark(stop, first[stop]) })
	return s.run(ctx)
}
