// Package pruning has the searches that bound those with several labels per stop, after Delling, Dibbelt and Pajor's
// restricted Pareto sets. Each keeps one number per place, and so is quick:
//
//   - Forward is HLRaptor. Its journeys are the anchor labels, and its times say how early anyone is at a stop.
//   - Backward finds how late one may be anywhere, to arrive before a limit.
//   - MinimumWalk finds how much one still has to walk.
package pruning

import (
	"context"
	"iter"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/raptor"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Anchor is the fastest journey with at most some number of rides.
type Anchor struct{ Time, Walk model.Seconds }

// Forward is the forward pruning search. It keeps its memory and serves one goroutine. The zero value is ready.
type Forward struct {
	// FirstWalk and LastWalk are the shortest of each, in the direction of the request.
	FirstWalk, LastWalk model.Seconds

	r        *search.Request
	search   raptor.Search
	journeys search.Journeys
	walks    []model.Seconds // of those
	tracer   journey.Tracer

	rounds   int
	earliest [][]model.Seconds // after each round from 0 on, or after the last alone
	soonest  []model.Seconds   // likewise: the search's bound
}

// Run answers a request. It keeps the earliest times of each round, or else only those of the last.
func (f *Forward) Run(ctx context.Context, r *search.Request, bounds search.Bounds, eachRound bool) error {
	first, last := r.Ends()
	f.r, f.FirstWalk, f.LastWalk = r, slices.Min(first), slices.Min(last)
	err := constraints.LenientFirst(func(lenient bool) error {
		f.rounds, f.soonest = 0, f.soonest[:0]
		f.journeys.Reset()
		for f.search.Begin(r, bounds, lenient); f.search.HasRound(); f.search.Round() {
			if err := ctx.Err(); err != nil {
				return err
			}
			if eachRound {
				f.keepRound()
			}
		}
		f.keepRound()
		return f.search.Journeys(&f.journeys)
	})
	if err != nil {
		return err
	}
	f.walks = f.walks[:0]
	for i := range f.journeys.Len() {
		walk := r.Direct
		if rides := f.journeys.At(i); len(rides) > 0 {
			walk = f.tracer.OptimizeTransfers(r, rides)
		}
		f.walks = append(f.walks, walk)
	}
	return nil
}

func (f *Forward) keepRound() {
	if f.rounds == len(f.earliest) {
		f.earliest = append(f.earliest, nil)
	}
	reached := f.search.Reached(f.earliest[f.rounds])
	f.earliest[f.rounds], f.soonest = reached.Earliest(f.r), append(f.soonest, reached.Bound)
	f.rounds++
}

// Earliest returns, for each number of rides from 0 on and per stop, a time before which nobody is there with so few,
// on foot or aboard. The last serves for any number.
func (f *Forward) Earliest() [][]model.Seconds { return f.earliest[:f.rounds] }

// Soonest returns in the same way a time before which no journey ends.
func (f *Forward) Soonest() []model.Seconds { return f.soonest }

// Fastest returns the time that the fastest journey of all takes, or else the time that one had to beat.
func (f *Forward) Fastest() model.Seconds { return f.search.Bound() }

// Journeys yields the rides of each journey, with its walk.
func (f *Forward) Journeys() iter.Seq2[[]search.Ride, model.Seconds] {
	return func(yield func([]search.Ride, model.Seconds) bool) {
		for i, walk := range f.walks {
			if !yield(f.journeys.At(i), walk) {
				return
			}
		}
	}
}

// NoAnchor stands for no journey of a request.
func NoAnchor(r *search.Request) Anchor { return Anchor{r.Limit, min(r.Limit, r.MaxWalk)} }

// Anchors returns one for each number of rides from 0 on, in the memory of old. The last serves for any number.
// No journey is Pareto-optimal if it walks more than the anchor with no more rides.
func (f *Forward) Anchors(old []Anchor) []Anchor {
	anchors := append(old[:0], NoAnchor(f.r))
	for rides, walk := range f.Journeys() {
		anchor, boardings := Anchor{walk, walk}, search.Boardings(rides)
		if len(rides) > 0 {
			_, anchor.Time = f.r.Elapsed(rides)
		}
		if walk > f.r.MaxWalk {
			anchor = NoAnchor(f.r)
		}
		for len(anchors) <= boardings {
			anchors = append(anchors, anchors[len(anchors)-1])
		}
		anchors[boardings] = anchor
	}
	return anchors
}
