package pruning

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// WalkBounds hold lower bounds on the walk that is still to come, beyond the shortest last walk, for those who take
// no more than some number of rides.
type WalkBounds struct {
	Aboard  []landmark.Least // per call: for whoever leaves it in a vehicle, which counts as a ride
	On, Off []landmark.Least // per stop: for whoever boards there, and whoever gets off there to ride again
	Hub     []landmark.Least

	all []landmark.Least // their memory
}

// Resize makes room for the network of a request. The bounds are 0 unless they have been written to.
func (b *WalkBounds) Resize(r *search.Request) {
	calls, stops, hubs := len(r.Timetable.Calls.Items), len(r.Access), hublist.Padded(r.Labels.Hubs())
	b.all = scratch.Sized(b.all, calls+2*stops+hubs)
	b.On, b.Off, b.Hub, b.Aboard = b.all[:stops], b.all[stops:2*stops], b.all[2*stops:][:hubs], b.all[2*stops+hubs:]
}

// ridesApart is how many numbers of rides MinimumWalk tells apart.
const ridesApart = 8

// MinimumWalk is the speed-up of that name. It runs RAPTOR's rounds back from the target on a network without a clock,
// where riding is free and every change can be made. So after round k it knows the least that anyone walks who takes
// at most k rides. The late journeys of a Pareto set walk little or ride seldom, and few places allow either.
type MinimumWalk struct {
	rounds int
	kept   [ridesApart]WalkBounds // after each of the first rounds; the last serves for all others
	latest WalkBounds

	r        *search.Request
	forward  *Earliest
	room     model.Seconds // the walk from which nothing is wanted
	route    route.Route
	queue    route.Queue
	firstRun []int32         // per route: its first run that has not ended, or unknownRun
	seated   []index.RouteID // the routes whose last call has been improved by staying seated

	off            []model.Seconds // per stop: the least walk after getting off
	walked, onward []model.Seconds // the same, to ride again: as the walks offer it, and as far as that is of use
	on, left       []model.Seconds // per stop: the least walk after boarding, now and when it was last walked to
	improved       lanes.Set       // of stops
	zeros          []landmark.Least
	hubs           transfer.Hubs
	nearby         *transfer.Nearby
	walkers        []transfer.Walker // scratch
}

const unknownRun = -1

// Reset begins with no rides, for a request that a forward search has answered. Unless nearby is nil, it serves once all
// wanted walks are within its radius. The bounds of the hubs then no longer hold.
func (w *MinimumWalk) Reset(r *search.Request, forward *Earliest, nearby *transfer.Nearby) {
	t, stops, labels := r.Timetable, len(r.Access), r.Labeling()
	w.r, w.forward, w.nearby, w.rounds = r, forward, nearby, 0
	w.kept[0].Resize(r)
	w.latest = w.kept[0]
	scratch.Fill(w.latest.all, len(w.latest.all), landmark.Most)
	for _, times := range [...]*[]model.Seconds{&w.off, &w.walked, &w.onward, &w.on, &w.left} {
		*times = scratch.Fill(*times, stops, landmark.Most)
	}
	w.improved.Reset(stops)
	w.zeros = scratch.Sized(w.zeros, max(stops, len(w.latest.Hub)))
	w.hubs.Reset(labels.Reversed(), w.zeros, &r.Switches)
	w.firstRun = scratch.Fill(w.firstRun, t.Calls.Len(), unknownRun)
	r.Orient(&w.route)
	w.queue.Reset(t, -w.route.Step)
}

// Extend goes on to the journeys of so many rides that walk less than reach, which may not be more than it last was.
// It returns a lower bound on the whole walk of those.
func (w *MinimumWalk) Extend(ctx context.Context, rides int, reach model.Seconds) (model.Seconds, error) {
	w.room = min(reach-w.forward.FirstWalk-w.forward.LastWalk, landmark.Most)
	for w.rounds < rides && w.mark() > 0 {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if 0 < w.rounds && w.rounds < ridesApart {
			next := &w.kept[w.rounds]
			next.Resize(w.r)
			copy(next.all, w.latest.all)
			w.latest = *next
		}
		w.rounds++
		w.ride()
		w.r.Switches.Count(tuning.Rounds, 1)
	}
	first, _ := w.r.Ends()
	least, on := model.Never, w.With(rides).On[:len(first)]
	for stop, walk := range first {
		least = min(least, walk+on[stop].Seconds())
	}
	return least + w.forward.LastWalk, nil
}

// With returns the bounds for those who take at most so many rides. It must have been extended that far.
func (w *MinimumWalk) With(rides int) WalkBounds {
	return w.kept[max(min(rides, w.rounds, ridesApart), 1)-1]
}

// mark finds the stops at which getting off has become better, and returns their number.
func (w *MinimumWalk) mark() int {
	if w.rounds == 0 {
		_, last := w.r.Ends()
		return lanes.Lower(w.improved, w.off, last, w.zeros, -w.forward.LastWalk, w.room)
	}
	w.walk()
	marks := lanes.Lower(w.improved, w.onward, w.walked, w.zeros, 0, w.room)
	for stop := range w.improved.All() {
		w.latest.Off[stop] = landmark.Least(w.onward[stop])
		w.off[stop] = min(w.off[stop], w.onward[stop])
	}
	return marks
}

// ride is the first phase of a round.
func (w *MinimumWalk) ride() {
	c := &w.route
	for stop := range w.improved.All() {
		for _, visit := range w.r.Timetable.Visits.At(stop) {
			w.queue.Add(visit)
		}
	}
	clear(w.improved)
	for position := range w.queue.Drain(c) {
		w.scanRoute(position)
	}
	for i := 0; i < len(w.seated); i++ { //nolint:intrange // it grows meanwhile
		c.Open(w.seated[i])
		w.scanRoute(c.Last())
	}
	w.seated = w.seated[:0]
	lanes.Lower(w.improved, w.left, w.on, w.zeros, 0, w.room)
	for stop := range w.improved.All() {
		w.latest.On[stop] = landmark.Least(w.on[stop])
	}
}

// setsOut reports whether the open route has a run, and that sets out before the limit.
func (w *MinimumWalk) setsOut(run int) bool {
	c := &w.route
	return run < len(c.Runs) && c.Time(c.On(run), c.First()) < w.r.Limit
}

// scanRoute carries the least walk from a position back to the start of the open route, if that runs before the limit.
func (w *MinimumWalk) scanRoute(position int) {
	c := &w.route
	if w.firstRun[c.ID] == unknownRun {
		w.firstRun[c.ID] = int32(c.Earliest(c.Last(), 0, len(c.Runs)))
	}
	if !w.setsOut(int(w.firstRun[c.ID])) {
		return
	}
	w.r.Switches.Count(tuning.Routes, 1)
	aboard := w.latest.Aboard[c.Base:][:len(c.Calls)]
	before := aboard[c.First()]
	w.carry(c.Calls, aboard, position)
	if walk := aboard[c.First()]; walk != before && walk.Seconds() < w.room {
		w.staySeated(walk)
	}
}

// carry has no branch on the walks, of which no processor could predict the better.
//
//go:noinline
func (w *MinimumWalk) carry(calls []index.Call, aboard []landmark.Least, position int) {
	c := &w.route
	aboard = aboard[:len(calls)]
	walk, off, on := aboard[position].Seconds(), w.off, w.on[:len(w.off)]
	if call := calls[position]; call&c.NoOff == 0 {
		walk = min(walk, off[call.Stop()])
	}
	for position -= c.Step; uint(position) < uint(len(calls)); position -= c.Step {
		aboard[position] = landmark.Least(min(walk, aboard[position].Seconds()))
		call := calls[position]
		stop := uint32(call.Stop())
		if call&c.NoOn == 0 {
			on[stop] = min(on[stop], walk)
		}
		if call&c.NoOff == 0 {
			walk = min(walk, off[stop])
		}
	}
}

// staySeated offers a walk to the routes from which one may stay seated into the open one.
func (w *MinimumWalk) staySeated(walk landmark.Least) {
	c, t := &w.route, w.r.Timetable
	side := constraints.Side(&t.Rules, !w.r.Backward)
	for seat, run := range c.Seats(side, int(w.firstRun[c.ID])) {
		if !w.setsOut(run) {
			return
		}
		other := side.StaySeated.Items[seat].Other.Route
		last := int(t.Calls.Ends[other]) - 1
		if w.r.Backward {
			last = t.Calls.Start(int(other))
		}
		if walk < w.latest.Aboard[last] {
			w.latest.Aboard[last], w.seated = walk, append(w.seated, other)
		}
	}
}

// walk is the second phase of a round.
func (w *MinimumWalk) walk() {
	walkers, labels := w.walkers[:0], w.r.Labeling().In.Hubs
	for boarded := range w.improved.All() {
		stop, walk := model.StopID(boarded), w.on[boarded]
		if w.nearby != nil && w.room <= transfer.NearbyRadius {
			w.walked[stop] = min(w.walked[stop], walk)
			w.nearby.Relax(w.walked, stop, walk, w.room-walk)
		} else {
			walkers = append(walkers, transfer.Walker{Hubs: labels.At(boarded), Time: walk})
		}
		for from, stated := range w.r.Rules.Stated(stop, !w.r.Backward) { // no more than that counts as walking
			w.walked[from] = min(w.walked[from], walk+stated)
		}
	}
	clear(w.improved)
	w.walkers = walkers
	w.hubs.Forget()
	for _, hub := range w.hubs.Walk(walkers, w.walked, w.room) {
		w.latest.Hub[hub.ID] = landmark.Least(hub.Time)
	}
}
