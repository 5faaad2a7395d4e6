package route

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// A set of calls is a finer Q than RAPTOR's: a scan goes from one of them to the next, and passes over the rest of the route.

// Collect lists each route that has calls in a set, with the first that the search meets, in the memory of old.
func (r *Route) Collect(old []Entry, calls lanes.Set) []Entry {
	t, queue := r.timetable, old[:0]
	all := len(t.Calls.Items)
	for call := calls.Next(0, all); call < all; {
		id, _ := t.Locate(index.CallID(call))
		first, end := t.Calls.Start(int(id)), int(t.Calls.Ends[id])
		if r.backward() {
			call = calls.Previous(end-1, call)
		}
		queue = append(queue, Entry{})
		added := &queue[len(queue)-1] // filled in place, which is quicker than a copy
		added.Route, added.Position = id, int32(call-first)
		call = calls.Next(end, all)
	}
	return queue
}

// NextOf returns the first position of the open route that is in a set of calls, from one on, or End.
func (r *Route) NextOf(calls lanes.Set, position int) int {
	if r.backward() {
		return calls.Previous(r.Base+position, r.Base-1) - r.Base
	}
	return calls.Next(r.Base+position, r.Base+len(r.Calls)) - r.Base
}

// Lower brings the times of the open route's calls down to those of a run, from a position on, for as long as the
// run is before both them and some limits. It returns the first position that it has left as it was.
func (r *Route) Lower(times, limits []model.Seconds, run Times, position int) int {
	offsets, ok := r.Narrow(int(run.Row))
	if !ok {
		return position
	}
	return lower(times[r.Base:][:len(r.Calls)], limits[r.Base:], offsets, run.Start, position, r.Step)
}

// Inlined, lower would run out of registers.
//
//go:noinline
func lower(times, limits []model.Seconds, offsets []uint16, start model.Seconds, position, step int) int {
	offsets, limits = offsets[:len(times)], limits[:len(times)]
	for ; uint(position) < uint(len(times)); position += step {
		time := (start + model.Seconds(offsets[position])) * model.Seconds(step)
		if time >= min(times[position], limits[position]) {
			break
		}
		times[position] = time
	}
	return position
}

// Queue is RAPTOR's Q for the searches that mark stops one by one: the stretch of each route in which someone waits.
type Queue struct {
	stretches []stretch // per route
	routes    lanes.Set
	step      int32
}

// stretch is a first and a last position, both times the step.
type stretch struct{ first, last int32 }

// Reset empties the queue. Its routes will be scanned in steps of 1 or -1.
func (q *Queue) Reset(t *index.Timetable, step int) {
	q.stretches, q.step = scratch.Sized(q.stretches, t.Calls.Len()), int32(step)
	q.routes.Reset(t.Calls.Len())
}

// Add extends a route's stretch to a position.
func (q *Queue) Add(v index.Visit) {
	s, at := &q.stretches[v.Route], v.Position*q.step
	if !q.routes.Has(int(v.Route)) {
		q.routes.Add(int(v.Route))
		*s = stretch{at, at}
	}
	s.first, s.last = min(s.first, at), max(s.last, at)
}

// Drain opens each route of the queue in r, yields the first and the last position of its stretch, and empties the queue.
func (q *Queue) Drain(r *Route) iter.Seq2[int, int] {
	return func(yield func(first, last int) bool) {
		for id := range q.routes.All() {
			r.Open(index.RouteID(id))
			if s := q.stretches[id]; !yield(int(s.first*q.step), int(s.last*q.step)) {
				break
			}
		}
		clear(q.routes)
	}
}
