package plan

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
)

// postpone returns the journey that leaves last, of those that are no worse than c in arrival, rides and walk.
// But for the first of a plan, it gives a few more steps for a clearly later start.
func (s *Search) postpone(ctx context.Context, c candidate) (candidate, error) {
	if len(c.rides) == 0 || c.start == c.end || c.postponed {
		return c, nil
	}
	walk := c.walk
	if len(s.list) > 0 {
		walk = min(c.walk+fewSteps, s.q.MaxWalk)
	}
	err := s.retrace(ctx, &s.first, c.start+1, c.end, c.boardings, walk)
	return s.latest(c), err
}

// retrace finds the ways to arrive by a time: the Pareto set over departure, rides and walk, within bounds on all three.
// HLRaptor must have set out by the earliest of those departures.
func (s *Search) retrace(ctx context.Context, fastest *raptor.Fastest, start, end model.Seconds, boardings int, walk model.Seconds) error {
	s.part = *s.q
	s.part.At, s.part.Backward, s.part.Limit = s.clock(end), !s.q.Backward, end-start+1
	s.part.MaxRides, s.part.MaxWalk, s.part.Direct, s.part.Unwalked = boardings, walk, model.Never, true
	fresh := s.found.Len()
	err := s.multi.Retrace(ctx, fastest, &s.part, &s.found)
	s.ways = slices.AppendSeq(s.ways[:0], s.ridesFrom(fresh))
	return err
}

// latest chooses the postponed form of a journey among the ways.
func (s *Search) latest(c candidate) candidate {
	latest, longer := c, c // without the further steps, and with them
	for _, way := range s.ways {
		if way.boardings > c.boardings || way.end > c.end {
			continue
		}
		if way.walk <= c.walk && way.supersedes(latest) {
			latest = way
		}
		if way.walk <= c.walk+fewSteps && way.supersedes(longer) {
			longer = way
		}
	}
	if longer.start > latest.start+clearly {
		latest = longer
	}
	latest.postponed = true
	return latest
}
