package engine

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/csa"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/mcraptor"
	"github.com/hubwalk/hubwalk/internal/routing/plan"
	"github.com/hubwalk/hubwalk/internal/routing/profile"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/reference"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Question is a request, with what only some engines read.
type Question struct {
	*search.Request
	From, To lowerbound.Target
	Range    model.Seconds
	Wish     plan.Wish
	// Reference is the request's network for the paper's own algorithms, if those are to answer.
	Reference *reference.Network
}

// Searcher is the working memory of all engines, for one goroutine and one artifact. Each takes its own on first use.
// The zero value is ready.
type Searcher struct {
	// Found holds the journeys of the last answer.
	Found search.Journeys

	bounds        lowerbound.Both
	ahead, behind lowerbound.Landmarks
	raptor        raptor.Search
	mcRaptor      mcraptor.Search
	csa           csa.Search
	profile       profile.Search
	plan          plan.Search
	tracer        journey.Tracer
}

// Answer leaves in Found the journeys of an engine that can honour the question.
func (s *Searcher) Answer(ctx context.Context, e *Engine, q *Question) (err error) {
	s.Found.Reset()
	switch scans := e.scans && q.Connections != nil && !q.Backward && q.WalksPrune(); {
	case q.Reference != nil:
		err = e.reference(q.Reference, ctx, q, &s.Found)
	case e.Walks:
		err = e.run(s, ctx, q)
	case e.scans && !scans:
		s.aim(e, q, true)
		err = e.instead(s, ctx, q)
	default:
		// A restricted scan meets its bound only at its end, so landmarks would cost it more than they save.
		s.aim(e, q, !scans || !q.Restricted)
		err = e.run(s, ctx, q)
	}
	for i := 0; i < s.Found.Len() && err == nil; i++ {
		if rides := s.Found.At(i); len(rides) > 0 && !e.optimized {
			s.tracer.OptimizeTransfers(q.Request, rides)
		}
	}
	return err
}

// aim makes the lower bounds, in the directions in which an engine searches.
func (s *Searcher) aim(e *Engine, q *Question, landmarks bool) {
	start, end := q.From, q.To
	if q.Backward {
		start, end = end, start
	}
	if !landmarks {
		s.bounds = lowerbound.Both{Ahead: s.ahead.None(q.Network), Behind: s.behind.None(q.Network)}
		return
	}
	s.bounds.Ahead = s.ahead.Toward(q.Network, q.Backward, end)
	if e.bothWays {
		s.bounds.Behind = s.behind.Toward(q.Network, !q.Backward, start)
	}
}

// Apart returns which journey of a plan is listed only for its few rides, or -1.
func (s *Searcher) Apart() int { return s.plan.Apart() }

func (s *Searcher) runRaptor(ctx context.Context, q *Question) error {
	return s.lenientFirst(ctx, q, s.raptor.Run, s.raptor.Journeys)
}

// runFastest answers for HLCSA. As in the paper, the reverse search is HLRaptor's, and so is that of a view.
func (s *Searcher) runFastest(ctx context.Context, q *Question) error {
	return s.lenientFirst(ctx, q, s.raptor.Run, s.raptor.Fastest)
}

func (s *Searcher) runCSA(ctx context.Context, q *Question) error {
	return s.lenientFirst(ctx, q, s.csa.Run, s.csa.Journeys)
}

func (s *Searcher) lenientFirst(
	ctx context.Context, q *Question, run func(context.Context, *search.Request, search.Bounds, bool) error, tell func(*search.Journeys) error,
) error {
	return constraints.LenientFirst(func(lenient bool) error {
		s.Found.Reset()
		if err := run(ctx, q.Request, s.bounds.Ahead, lenient); err != nil {
			return err
		}
		return tell(&s.Found)
	})
}

func (s *Searcher) runMcRaptor(ctx context.Context, q *Question) error {
	return s.mcRaptor.Run(ctx, q.Request, s.bounds, &s.Found)
}

func (s *Searcher) runProfileRaptor(ctx context.Context, q *Question) error {
	return s.profile.Raptor(ctx, q.Request, s.bounds, q.Range, &s.Found)
}

func (s *Searcher) runProfileCSA(ctx context.Context, q *Question) error {
	return s.profile.CSA(ctx, q.Request, s.bounds, q.Range, &s.Found)
}

func (s *Searcher) runPlan(ctx context.Context, q *Question) error {
	return s.plan.Run(ctx, q.Request, s.bounds, q.Wish, &s.Found)
}

func (s *Searcher) runWalk(_ context.Context, q *Question) error {
	if q.Walkable() {
		s.Found.Add()
	}
	return nil
}
