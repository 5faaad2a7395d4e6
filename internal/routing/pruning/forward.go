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
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Anchor is the fastest journey with at most some number of rides.
type Anchor struct{ Time, Walk model.Seconds }

// Earliest is what a forward search tells of all journeys of its request. Its memory is reused.
type Earliest struct {
	// Stops has, for each number of rides from 0 on and per stop, a time before which nobody is there with so few,
	// on foot or aboard. The last serves for any number.
	Stops [][]model.Seconds
	// Target has in the same way a time before which no journey ends.
	Target []model.Seconds
	// FirstWalk and LastWalk are the shortest of each, in the direction of the request.
	FirstWalk, LastWalk model.Seconds
	// Until is a time before which they set out.
	Until model.Seconds
}

// Fastest returns the time that the fastest journey of all takes, or else the time that one had to beat.
func (e *Earliest) Fastest() model.Seconds { return e.Target[len(e.Target)-1] }

func (e *Earliest) addRound(r *search.Request, after *raptor.Search) {
	round := len(e.Stops)
	e.Stops = slices.Grow(e.Stops, 1)[:round+1]
	e.Stops[round], e.Target = after.Reached(e.Stops[round]).Earliest(r), append(e.Target, after.Bound())
}

// Forward is the forward pruning search. It keeps its memory and serves one goroutine. The zero value is ready.
type Forward struct {
	r        *search.Request
	search   raptor.Search
	journeys search.Journeys
	walks    []model.Seconds // of those
	tracer   journey.Tracer
	route    route.Route
}

// Run answers a request. It sets the earliest times of each round, or else only those of the last.
func (f *Forward) Run(ctx context.Context, r *search.Request, bounds search.Bounds, earliest *Earliest, eachRound bool) error {
	first, last := r.Ends()
	f.r, earliest.FirstWalk, earliest.LastWalk = r, slices.Min(first), slices.Min(last)
	earliest.Until = r.Limit
	err := constraints.LenientFirst(func(lenient bool) error {
		earliest.Stops, earliest.Target = earliest.Stops[:0], earliest.Target[:0]
		f.journeys.Reset()
		for f.search.Begin(r, bounds, lenient); f.search.HasRound(); f.search.Round() {
			if err := ctx.Err(); err != nil {
				return err
			}
			if eachRound {
				earliest.addRound(r, &f.search)
			}
		}
		earliest.addRound(r, &f.search)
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

// Narrow follows Run. It has the earliest times stand only for the journeys that set out before a time. Their first
// walk is then at least that to the nearest stop from which a vehicle leaves soon enough.
func (f *Forward) Narrow(earliest *Earliest, until model.Seconds) {
	walks, _ := f.r.Ends()
	earliest.FirstWalk, earliest.Until = f.r.Limit, until
	f.r.Orient(&f.route)
	for stop, walk := range walks {
		if ready := walk + f.r.SlackOn(); walk < earliest.FirstWalk && f.leaves(model.StopID(stop), ready, ready+until) {
			earliest.FirstWalk = walk
		}
	}
}

// leaves reports whether a vehicle leaves a stop from one time to before another.
func (f *Forward) leaves(stop model.StopID, from, until model.Seconds) bool {
	c := &f.route
	for _, visit := range f.r.Timetable.Visits.At(int(stop)) {
		c.Open(visit.Route)
		position := int(visit.Position)
		if run := c.Earliest(position, from, len(c.Runs)); run < len(c.Runs) && c.Time(c.On(run), position) < until {
			return true
		}
	}
	return false
}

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
