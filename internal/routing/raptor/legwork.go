package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// legwork finds the walk that is still to come. It runs RAPTOR's rounds back from the target, on a network without
// a clock: riding is free, and every change can be made. The late journeys of a Pareto set walk little or ride seldom,
// and few places allow either.
type legwork struct {
	rounds int
	kept   []toCome // after each of the first rounds; the last serves for all others
	toCome          // the latest of those

	q             *search.Query
	late          []model.Seconds // per call: as in the corridor; where that is 0, nobody rides
	prepaid, ends model.Seconds
	room          model.Seconds // the walk from which nothing is wanted
	course        course
	queue         queue
	firstRun      []int32         // per route: its first run that has not ended, or unknownRun
	joined        []index.RouteID // the routes whose last call has been improved through a joint

	exit           []model.Seconds // per stop: the least walk after getting off
	walked, onward []model.Seconds // the same, to ride again: as the walks offer it, and as far as that is of use
	boards, left   []model.Seconds // per stop: the least walk after boarding, now and when it was last walked to
	boarded        lanes.Set       // the stops that this round has improved
	walkers        []hublist.Entry // scratch
	behind         search.ToGo     // all 0: nothing is known of the walk so far
	hubs           search.Hubs
	nearby         *nearby
}

const unknownRun = -1

// start begins with no rides, for the journeys of f's query. It will tell so many numbers of rides apart.
func (w *legwork) start(f *Fastest, apart int, near *nearby) {
	q := &f.query
	t, stops := q.Timetable, len(q.Access)
	w.q, w.rounds, w.prepaid, w.ends, w.nearby = q, 0, f.prepaid(q), f.ends(), near
	if len(w.kept) != apart {
		w.kept = make([]toCome, apart)
	}
	w.kept[0].resize(q)
	w.toCome = w.kept[0]
	search.Fill(w.all, len(w.all), landmark.Most)
	w.exit, w.walked, w.onward = search.Fill(w.exit, stops, landmark.Most), search.Fill(w.walked, stops, landmark.Most), search.Fill(w.onward, stops, landmark.Most)
	w.boards, w.left = search.Fill(w.boards, stops, landmark.Most), search.Fill(w.left, stops, landmark.Most)
	w.boarded.Reset(stops)
	w.behind.Stop, w.behind.Hub = search.Fill(w.behind.Stop, stops, 0), search.Fill(w.behind.Hub, len(w.hub), 0)
	labels := q.Labeling()
	w.hubs.Reset(labels.Reversed(), &w.behind)
	w.firstRun = search.Fill(w.firstRun, t.Calls.Len(), unknownRun)
	w.course.orient(q)
	w.queue.reset(t, -w.course.step)
}

// extend goes on to the journeys of so many rides that keep to a corridor, and walk less than reach.
// Neither may be wider than it was the last time.
func (w *legwork) extend(rides int, within *corridor, reach model.Seconds) {
	w.late, w.room = within.call, min(reach-w.ends, landmark.Most)
	for w.rounds < rides {
		if w.rounds == 0 {
			_, finish := w.q.Ends()
			w.queue.count = lanes.Lower(w.queue.marked, w.exit, finish, w.behind.Stop, -w.prepaid, w.room)
		} else if w.walk(); w.queue.empty() {
			return
		} else if w.rounds < len(w.kept) {
			next := &w.kept[w.rounds]
			next.resize(w.q)
			copy(next.all, w.all)
			w.toCome = *next
		}
		w.rounds++
		w.ride()
	}
}

// with returns the bounds for those who take at most so many rides. It must have been extended that far.
func (w *legwork) with(rides int) toCome { return w.kept[max(min(rides, w.rounds, len(w.kept)), 1)-1] }

// least returns a lower bound on the whole walk of the journeys that it knows of.
func (w *legwork) least() model.Seconds {
	start, _ := w.q.Ends()
	least, on := model.Never, w.on[:len(start)]
	for stop, walk := range start {
		least = min(least, walk+on[stop].Seconds())
	}
	return least + w.prepaid
}

// ride is the first phase of a round.
func (w *legwork) ride() {
	for route, position := range w.queue.drain() {
		if w.open(route) {
			w.scanRoute(position)
		}
	}
	for i := 0; i < len(w.joined); i++ { //nolint:intrange // it grows meanwhile
		if w.open(w.joined[i]) {
			w.scanRoute(w.course.last())
		}
	}
	w.joined = w.joined[:0]
	lanes.Lower(w.boarded, w.left, w.boards, w.behind.Stop, 0, w.room)
	for stop := range w.boarded.All() {
		w.on[stop] = landmark.Least(w.boards[stop])
	}
}

// open turns to a route, and reports whether it runs before the limit.
func (w *legwork) open(route index.RouteID) bool {
	c := &w.course
	if c.open(route); w.firstRun[route] == unknownRun {
		w.firstRun[route] = int32(c.earliest(c.last(), 0, len(c.Runs)))
	}
	return w.starts(int(w.firstRun[route]))
}

// starts reports whether the open route has a run, and it sets out before the limit.
func (w *legwork) starts(run int) bool {
	c := &w.course
	return run < len(c.Runs) && c.time(c.line(run, true), c.first()) < w.q.Limit
}

// scanRoute carries the least walk from a position back to the start of the open route.
func (w *legwork) scanRoute(position int) {
	c := &w.course
	aboard := w.aboard[c.base:][:len(c.Calls)]
	before := aboard[c.first()]
	if w.carry(c.Calls, aboard, position); aboard[c.first()] != before && aboard[c.first()].Seconds() < w.room {
		w.passJoints(aboard[c.first()])
	}
}

// carry has no branch on the walks, of which no processor could predict the better.
//
//go:noinline
func (w *legwork) carry(calls []index.Call, aboard []landmark.Least, position int) {
	c := &w.course
	aboard = aboard[:len(calls)]
	walk, late, exit, boards := aboard[position].Seconds(), w.late[c.base:][:len(calls)], w.exit, w.boards[:len(w.exit)]
	if call := calls[position]; call&c.noOff == 0 {
		walk = min(walk, exit[call.Stop()])
	}
	for position -= c.step; uint(position) < uint(len(calls)); position -= c.step {
		if late[position] <= 0 {
			walk = landmark.Most
		}
		aboard[position] = landmark.Least(min(walk, aboard[position].Seconds()))
		if call := calls[position]; call&(index.NoBoarding|index.NoAlighting) == 0 {
			stop := uint32(call.Stop())
			boards[stop], walk = min(boards[stop], walk), min(walk, exit[stop])
		} else if call&c.noOn == 0 {
			boards[call.Stop()] = min(boards[call.Stop()], walk)
		} else if call&c.noOff == 0 {
			walk = min(walk, exit[call.Stop()])
		}
	}
}

// passJoints offers a walk to the routes from which one may stay seated into the open one.
func (w *legwork) passJoints(walk landmark.Least) {
	c, t := &w.course, w.q.Timetable
	_, side := w.q.Sides()
	joints := side.JointsOfRoute(c.id)
	if len(joints) == 0 {
		return
	}
	for i := c.firstJoint(joints, int(w.firstRun[c.id])); 0 <= i && i < len(joints) && w.starts(c.stored(int(joints[i].Run))); i += c.step {
		route := joints[i].Other.Route
		last := int(t.Calls.Ends[route]) - 1
		if c.backward {
			last = t.Calls.Start(int(route))
		}
		if walk < w.aboard[last] {
			w.aboard[last], w.joined = walk, append(w.joined, route)
		}
	}
}

// walk is the second phase of a round.
func (w *legwork) walk() {
	walkers, rules := w.walkers[:0], &w.q.Timetable.Rules
	_, side := w.q.Sides()
	for boarded := range w.boarded.All() {
		stop, walk := model.StopID(boarded), w.on[boarded].Seconds()
		if walk >= w.room {
			continue
		}
		walkers = append(walkers, hublist.Entry{Stop: stop, Time: walk})
		if rules.Has(side, stop) {
			for from, stated := range rules.Stated(side, stop) { // no more than that counts as walking
				w.walked[from] = min(w.walked[from], walk+stated)
			}
		}
	}
	clear(w.boarded)
	if w.walkers = walkers; w.room <= shortWalk {
		w.nearby.spread(w.walked, walkers, w.room, w.room) // as the pass will, so the hubs need no bounds
	} else {
		w.byHubs(walkers)
	}
	w.queue.count = lanes.Lower(w.queue.marked, w.onward, w.walked, w.behind.Stop, 0, w.room)
	for stop := range w.queue.marked.All() {
		w.off[stop] = landmark.Least(w.onward[stop])
		w.exit[stop] = min(w.exit[stop], w.onward[stop])
	}
}

func (w *legwork) byHubs(walkers []hublist.Entry) {
	labels := w.q.Labeling().In.Hubs
	for i, from := range walkers {
		prefetch.List(labels.At(int(walkers[min(i+prefetch.Ahead, len(walkers)-1)].Stop)))
		w.hubs.Leave(labels.At(int(from.Stop)), from.Time, w.room, search.NoLabel)
	}
	w.hubs.Forget()
	for _, hub := range w.hubs.Spread(w.walked, w.room) {
		w.hub[hub.ID] = landmark.Least(hub.Time)
	}
}
