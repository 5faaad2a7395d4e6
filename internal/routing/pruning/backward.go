package pruning

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// TimeBounds hold the times from which a traveller is too late for a limit, wherever they are.
type TimeBounds struct {
	Limit model.Seconds
	Call  []model.Seconds // per call: for a vehicle that leaves it
	On    []model.Seconds // per stop: for boarding
	Off   []model.Seconds // per stop: for getting off to ride again
	Hub   []model.Seconds // unset if all walks are to nearby stops
}

// Open makes bounds that hold all journeys of a request.
func (b *TimeBounds) Open(r *search.Request) {
	stops := len(r.Access)
	b.Limit, b.Call = r.Limit, scratch.Fill(b.Call, len(r.Timetable.Calls.Items), r.Limit)
	b.On, b.Off, b.Hub = scratch.Fill(b.On, stops, r.Limit), scratch.Fill(b.Off, stops, r.Limit), scratch.Fill(b.Hub, r.Labels.Hubs(), r.Limit)
}

// Backward is the speed-up backward-pruning: RAPTOR's rounds from the target of a request, in which no rule forbids
// anything and no walk is longer than a wanted journey's can be. Unlike HLRaptor it takes a ride that a walk beats,
// since that ride may walk less. It leaves out the places where the forward search says that nobody can be yet.
//
// Its clock starts at the request's Limit, so that a search for a later arrival can go on from the one before.
type Backward struct {
	TimeBounds

	back   search.Request
	bounds search.Bounds
	timed  lowerbound.Timed
	begun  bool
	nearby *transfer.Nearby // nil if its walks go by the hubs

	needed []model.Seconds // per stop: the time for getting off there, on its own clock
	runs   lastRuns
	hubs   transfer.Hubs
}

// Reset turns to a request, which a forward search has answered. The static bounds are those toward its origin.
func (b *Backward) Reset(r *search.Request, forward *Earliest, static search.Bounds) {
	earliest := forward.Stops
	b.back, b.bounds, b.begun = r.Reversed(r.Limit-1), b.timed.From(earliest[len(earliest)-1], static), false
}

// Run makes the bounds of the journeys that end before a limit, by a last walk shorter than lastReach, and whose walks
// between rides are shorter than reach. If those can be taken from nearby, that is given, and otherwise nil.
// Since Reset, the limit may only have grown, and the walks shrunk.
func (b *Backward) Run(ctx context.Context, limit, lastReach, reach model.Seconds, nearby *transfer.Nearby) error {
	back := &b.back
	if !b.begun || nearby != b.nearby { // what long walks have reached would loosen the bounds of short ones
		b.begin(nearby)
	}
	lastWalks, _ := back.Ends()
	for stop, walk := range lastWalks {
		if walk < lastReach {
			b.runs.markOne(model.StopID(stop), back.Limit-limit+walk+back.SlackOn())
		}
	}
	for b.runs.marks > 0 {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.runs.scanRoutes()
		b.walk(reach)
		b.runs.mark(b.needed, back.SlackOn())
		back.Switches.Count(tuning.Rounds, 1)
	}
	b.Limit, b.Call, b.On, b.Off = limit, b.runs.call, b.runs.on, subtract(b.Off, back.Limit, b.needed)
	if nearby == nil {
		b.Hub = subtract(b.Hub, back.Limit, b.hubs.Time)
	}
	return nil
}

func (b *Backward) begin(nearby *transfer.Nearby) {
	back := &b.back
	b.begun, b.nearby, b.needed = true, nearby, scratch.Fill(b.needed, len(back.Access), model.Never)
	b.runs.reset(back, b.bounds.Stop)
	if nearby == nil {
		b.hubs.Reset(back.Labeling(), b.bounds.Hub, &back.Switches)
	}
}

// walk is the second phase of a round.
func (b *Backward) walk(reach model.Seconds) {
	back, needed, labels := &b.back, b.needed, b.back.Labeling().Out.Hubs
	for served := range b.runs.served.All() {
		stop := model.StopID(served)
		time := back.Limit - b.runs.on[stop] + back.SlackOff()
		for to, stated := range back.Rules.Stated(stop, back.Backward) {
			needed[to] = min(needed[to], max(time+stated-back.Change, 0)) // as in raptor.Search.Reached
		}
		time += back.ChangeOff(stop)
		needed[stop] = min(needed[stop], time)
		if b.nearby != nil {
			b.nearby.Relax(needed, stop, time, min(reach, back.Limit-time))
		} else {
			b.hubs.RelaxToHubs(labels.At(served), time, min(time+reach, back.Limit), route.NoRide)
		}
	}
	clear(b.runs.served)
	if b.nearby == nil {
		b.hubs.Forget()
		b.hubs.RelaxFromHubs(needed, back.Limit)
	}
}

//go:noinline
func subtract(old []model.Seconds, from model.Seconds, times []model.Seconds) []model.Seconds {
	left := scratch.Sized(old, len(times))
	for i, time := range times[:len(left)] {
		left[i] = from - time
	}
	return left
}
