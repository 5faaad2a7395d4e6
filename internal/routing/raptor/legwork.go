package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// legwork holds lower bounds on the walk that is still to come, beyond the shortest last walk, by the number of rides.
// They come from RAPTOR's rounds, run back from the target on a network without a clock: riding is free, and every
// change can be made. The late journeys of a Pareto set walk little or ride seldom, and few places allow either.
type legwork struct {
	aboard  []ladder // per call: for whoever leaves it in a vehicle, which counts as a ride
	on, off []ladder // per stop: for whoever boards there, and whoever gets off there to ride again
	hub     []ladder

	q        *search.Query // nil while all bounds are 0
	course   course
	queue    queue
	firstRun []int32 // per route: its first run that has not ended, or unknownRun

	mask ladder        // the rungs of this round
	room model.Seconds // the walk from which nothing is wanted of it

	exit           []model.Seconds  // per stop: the least walk after getting off
	walked, onward []model.Seconds  // the same, to ride again: as the hubs offer it, and as far as that is of use
	boarded, left  lanes.Set        // the stops and hubs that this round has improved
	zeros          []landmark.Least // for lanes.Lower: nothing is known of the walk so far
	spread         []index.Hub
	joined         []index.RouteID // the routes whose last call has been improved through a joint
}

const unknownRun = -1

// compute makes the bounds for the journeys that walk less than reach says for their number of rides.
// It returns a lower bound on the whole walk of those.
func (w *legwork) compute(q *search.Query, reach func(rides int) model.Seconds) model.Seconds {
	start, finish := q.Ends()
	w.reset(q)
	prepaid := shortest(finish)
	least := prepaid + shortest(start)
	w.room = min(reach(1)-least, far)
	w.queue.count = lanes.Lower(w.queue.marked, w.exit, finish, w.zeros, -prepaid, w.room)
	for rides := 1; !w.queue.empty(); rides++ {
		w.mask = above(rides)
		w.ride()
		w.room = min(reach(rides+1)-least, far)
		w.walk()
	}
	least = model.Never
	for stop, walk := range start {
		least = min(least, walk+prepaid+w.on[stop].least())
	}
	return least
}

// none makes bounds of 0.
func (w *legwork) none(q *search.Query) {
	if stops := len(q.Access); w.q != nil || len(w.aboard) != len(q.Timetable.Calls.Items) || len(w.hub) < q.Labels.Hubs() || len(w.on) < stops {
		w.aboard, w.hub = search.Fill(w.aboard, len(q.Timetable.Calls.Items), 0), search.Fill(w.hub, q.Labels.Hubs(), 0)
		w.on, w.off, w.q = search.Fill(w.on, stops, 0), search.Fill(w.off, stops, 0), nil
	}
}

func (w *legwork) reset(q *search.Query) {
	t, stops, hubs := q.Timetable, len(q.Access), hublist.Padded(q.Labels.Hubs())
	w.q = q
	w.aboard, w.hub = search.Fill(w.aboard, len(t.Calls.Items), unreached), search.Fill(w.hub, hubs, unreached)
	w.on, w.off = search.Fill(w.on, stops, unreached), search.Fill(w.off, stops, unreached)
	w.exit, w.walked, w.onward = search.Fill(w.exit, stops, far), search.Fill(w.walked, stops, far), search.Fill(w.onward, stops, far)
	w.boarded.Reset(stops)
	w.left.Reset(hubs)
	w.zeros = search.Fill(w.zeros, stops, 0)
	w.firstRun = search.Fill(w.firstRun, t.Calls.Len(), unknownRun)
	w.course.orient(q)
	w.queue.reset(t, -w.course.step)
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
	if w.carry(c.Calls, aboard, position); aboard[c.first()] != before {
		w.passJoints(aboard[c.first()].least())
	}
}

func (w *legwork) carry(calls []index.Call, aboard []ladder, position int) {
	c := &w.course
	aboard = aboard[:len(calls)]
	walk := min(aboard[position].least(), w.room)
	for call := calls[position]; ; {
		if call&c.noOff == 0 {
			walk = min(walk, w.exit[call.Stop()])
		}
		if position -= c.step; uint(position) >= uint(len(calls)) {
			return
		}
		if call = calls[position]; walk < aboard[position].least() && walk < w.room {
			aboard[position].lower(w.mask, walk)
			if on := &w.on[call.Stop()]; walk < on.least() && call&c.noOn == 0 {
				on.lower(w.mask, walk)
				w.boarded.Add(int(call.Stop()))
			}
		}
	}
}

// passJoints offers a walk to the routes from which one may stay seated into the open one.
func (w *legwork) passJoints(walk model.Seconds) {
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
		if walk < w.aboard[last].least() {
			w.aboard[last].lower(w.mask, walk)
			w.joined = append(w.joined, route)
		}
	}
}

// walk is the second phase of a round.
func (w *legwork) walk() {
	labels, rules := w.q.Labeling(), &w.q.Timetable.Rules
	_, side := w.q.Sides()
	for stop := range w.boarded.All() {
		walk := w.on[stop].least()
		if walk < w.room {
			w.toHubs(labels.In.Hubs.At(stop), walk)
			if rules.Any() {
				w.byRules(side.Rules.At(stop), walk)
				if station := rules.Station[stop]; station != index.NoSite {
					w.byRules(side.Rules.At(int(station)), walk)
				}
			}
		}
	}
	w.spread = w.spread[:0]
	for hub := range w.left.All() {
		w.spread = append(w.spread, index.Hub{ID: index.HubID(hub), Time: w.hub[hub].least()})
	}
	clear(w.boarded)
	clear(w.left)
	hublist.Relax(w.walked, &labels.Out.Stops, w.spread, w.room)
	w.queue.count = lanes.Lower(w.queue.marked, w.onward, w.walked, w.zeros, 0, w.room)
	for stop := range w.queue.marked.All() {
		w.off[stop].lower(w.mask, w.onward[stop])
		w.exit[stop] = min(w.exit[stop], w.onward[stop])
	}
}

func (w *legwork) toHubs(label []index.Hub, walk model.Seconds) {
	for _, hub := range label {
		if hub.Time += walk; hub.Time >= w.room {
			return
		}
		if l := &w.hub[hub.ID]; hub.Time < l.least() {
			l.lower(w.mask, hub.Time)
			w.left.Add(int(hub.ID))
		}
	}
}

// byRules takes the stated times, since no more than those counts as walking.
func (w *legwork) byRules(rules []index.Rule, walk model.Seconds) {
	for _, rule := range rules {
		if stated := walk + model.Seconds(rule.Ruling); rule.Ruling.States() && stated < w.room {
			for _, stop := range w.q.Timetable.Rules.Stops.At(int(rule.Site)) {
				w.walked[stop] = min(w.walked[stop], stated)
			}
		}
	}
}
