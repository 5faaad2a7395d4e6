package raptor

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// step is a ride, and the one before it.
type step struct {
	ride     search.Ride
	previous search.LabelID
}

// passenger is a label of a route's bag.
type passenger struct {
	run, on          int
	walk             model.Seconds
	previous         search.LabelID
	current, earlier line
}

// walker is a label that has just got off at a stop.
type walker struct {
	mcLabel
	stop model.StopID
}

// rounds is the paper's HLmcRaptor proper: its bags, and the two phases of a round.
type rounds struct {
	q      *search.Query
	labels index.Labeling
	finish []model.Seconds
	// prepaid is the shortest last walk. It counts in the walk of every label from the start, so that target pruning sees it.
	prepaid model.Seconds

	stops, hubs, target bags
	steps               []step
	first               search.LabelID // this round's first step
	results             []result

	reach     model.Seconds // no journey that walks this much is wanted
	nextReach model.Seconds // the same, after one more ride
	deadlines deadlines
	corridor  corridor

	waiting []mcLabel // the previous round's new labels, with the time at which they are ready to board
	marked  []span    // per stop: its part of waiting
	aboard  []passenger
	lastRun line // of the route being scanned
	walkers []walker

	course course
	queue  queue
	nearby nearby
}

// reset starts a search for journeys that end before a limit. It keeps the steps.
func (r *rounds) reset(q *search.Query, limit model.Seconds) {
	_, r.finish = q.Ends()
	r.prepaid = shortest(r.finish)
	r.q, r.labels, r.first, r.results = q, q.Labeling(), noRide, r.results[:0]
	r.stops.reset(len(r.finish))
	r.hubs.reset(r.labels.Hubs())
	r.target.reset(1)
	search.Fill(r.deadlines[:], len(r.deadlines), limit)
	r.course.orient(q)
	r.queue.reset(q.Timetable, r.course.step)
	r.nearby.use(q)
}

func shortest(walks []model.Seconds) model.Seconds {
	least := model.Never
	for _, walk := range walks {
		least = min(least, walk)
	}
	return least
}

// promising is target pruning: it reports whether a label may improve the target's bag.
func (r *rounds) promising(time, walk model.Seconds) bool {
	return walk < r.reach && time < r.deadlines.after(walk)
}

// arrive offers a label to the target's bag.
func (r *rounds) arrive(l mcLabel) bool {
	if !r.promising(l.time, l.walk) || !r.target.add(0, l) {
		return false
	}
	r.deadlines.add(l.time, l.walk)
	return true
}

// collect notes the journeys that the round has brought to the target.
func (r *rounds) collect(rides int) {
	for _, l := range r.target.since(r.first) {
		r.results = append(r.results, result{l, rides})
	}
}

// walkFromOrigin is round 0.
func (r *rounds) walkFromOrigin() {
	start, _ := r.q.Ends()
	for stop, time := range start {
		if r.promising(time, time+r.prepaid) {
			r.stops.add(int32(stop), mcLabel{time, time + r.prepaid, noRide})
		}
	}
}

// markImproved sets aside the labels of the round that has ended, since the next may push them out of
// their bags before they have boarded. It reports whether there are any.
func (r *rounds) markImproved() bool {
	r.waiting, r.marked = r.waiting[:0], search.Fill(r.marked, len(r.finish), span{})
	for bag, l := range r.stops.since(r.first) {
		if !r.promising(l.time, l.walk) {
			continue
		}
		stop, s := model.StopID(bag), &r.marked[bag]
		if s.size++; s.size == 1 {
			s.start = int32(len(r.waiting))
			r.queue.mark(stop)
		}
		l.time += r.boardingDelay(stop, l)
		r.waiting = append(r.waiting, l)
	}
	clear(r.stops.changed)
	return len(r.waiting) > 0
}

func (r *rounds) boardingDelay(stop model.StopID, l mcLabel) model.Seconds {
	switch {
	case r.q.Backward: // paid on getting off
		return 0
	case l.last == noRide:
		return r.q.Slack
	default:
		return r.q.Slack + r.q.ChangeAt(stop)
	}
}

// ride is the first phase of a round.
func (r *rounds) ride() {
	r.first = search.LabelID(len(r.steps))
	for route, position := range r.queue.drain() {
		r.course.open(r.q.Timetable, route)
		r.scanRoute(position)
	}
}

// scanRoute carries a bag of passengers along a route.
func (r *rounds) scanRoute(position int) {
	c := &r.course
	r.aboard, r.lastRun = r.aboard[:0], c.before(len(c.Runs))
	for ; position != c.end; position += c.step {
		call := c.Calls[position]
		stop := call.Stop()
		if call&c.noOff == 0 {
			for i := range r.aboard {
				p := &r.aboard[i]
				if time := c.time(p.current, position); time < r.deadlines.after(p.walk) {
					r.alight(p, position, stop, time)
				}
			}
		}
		if s := r.marked[stop]; call&c.noOn == 0 {
			for _, l := range r.waiting[s.start : s.start+s.size] {
				r.board(l, position)
			}
		}
	}
}

// board merges a label into the route's bag, which is in order of walk and so has the latest run first.
func (r *rounds) board(l mcLabel, position int) {
	c := &r.course
	from := 0
	for from < len(r.aboard) && r.aboard[from].walk <= l.walk {
		from++
	}
	// It has to catch an earlier run than everyone aboard who has walked no more.
	run, earlier := len(c.Runs), r.lastRun
	if from > 0 {
		run, earlier = r.aboard[from-1].run, r.aboard[from-1].earlier
	}
	if c.time(earlier, position) < l.time {
		return
	}
	run = c.earliest(position, l.time, run-1)
	to := from
	for to < len(r.aboard) && r.aboard[to].run >= run {
		to++
	}
	if from > 0 && r.aboard[from-1].walk == l.walk {
		from--
	}
	r.aboard = slices.Replace(r.aboard, from, to, passenger{run, position, l.walk, l.last, c.line(run, false), c.before(run)})
}

func (r *rounds) alight(p *passenger, position int, stop model.StopID, time model.Seconds) {
	change := model.Seconds(0)
	if r.q.Backward {
		time, change = time+r.q.Slack, r.q.ChangeAt(stop)
	}
	id, walk := search.LabelID(len(r.steps)), p.walk+r.finish[stop]-r.prepaid
	arrived := walk < r.reach && r.arrive(mcLabel{time + r.finish[stop], walk, id})
	if p.walk < r.nextReach && r.reachStop(stop, mcLabel{time + change, p.walk, id}) || arrived {
		r.steps = append(r.steps, step{r.course.ride(p.run, p.on, position), p.previous})
	}
}

// reachStop is local pruning: it keeps a label unless the stop's bag dominates it.
func (r *rounds) reachStop(stop model.StopID, l mcLabel) bool {
	return l.time < r.corridor.stop[stop] && r.stops.add(int32(stop), l)
}

// walk is the second phase of a round: new labels go to their stops' out-hubs, then those new at a hub to its stops.
func (r *rounds) walk(ctx context.Context) error {
	r.walkers = r.walkers[:0]
	for stop, l := range r.stops.since(r.first) {
		r.walkers = append(r.walkers, walker{l, model.StopID(stop)})
	}
	for _, w := range r.walkers {
		if r.promising(w.time+nearbyRadius, w.walk+nearbyRadius) {
			r.toHubs(w)
		} else if r.promising(w.time, w.walk) {
			r.toNearbyStops(w)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for hub, l := range r.hubs.since(r.first) {
		r.fromHub(index.HubID(hub), l)
	}
	clear(r.hubs.changed)
	return ctx.Err()
}

func (r *rounds) toHubs(w walker) {
	for _, hub := range r.labels.Out.Hubs.At(int(w.stop)) {
		l := w.after(hub.Time)
		if !r.promising(l.time, l.walk) {
			return
		}
		if l.time < r.corridor.hub[hub.ID] {
			r.hubs.add(int32(hub.ID), l)
		}
	}
}

func (r *rounds) fromHub(hub index.HubID, at mcLabel) {
	list := r.labels.In.Stops.At(int(hub))
	for i := 0; i < len(list) && r.promising(at.time+list[i].Time, at.walk+list[i].Time); i++ {
		for e := range list[i].Within(r.reach - at.walk) {
			if l := at.after(e.Time); l.time < r.deadlines.after(l.walk) {
				r.reachStop(e.Stop, l)
			}
		}
	}
}

// toNearbyStops takes both hops at once, for a label that cannot walk far.
func (r *rounds) toNearbyStops(w walker) {
	for _, e := range r.nearby.of(w.stop) {
		l := w.after(e.Time)
		if !r.promising(l.time, l.walk) {
			return
		}
		r.reachStop(e.Stop, l)
	}
}
