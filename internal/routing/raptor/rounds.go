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
	arrival  int32 // its end in the ledger, if that has it
}

// passenger is a label of a route's bag.
type passenger struct {
	ticket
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

	ledger    search.Ledger
	singles   singles
	arrivals  int                                 // how many of the ledger's have been marked
	lastRound struct{ start, end search.LabelID } // the steps of those who wait
	refused   stopSet
	recalled  bags // scratch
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
	r.ledger.Reset(q)
	r.singles.reset(q, &r.course, &r.ledger)
	r.refused.reset(len(r.finish))
	r.arrivals, r.walkers = 0, r.walkers[:0]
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
		if r.promising(l.time, l.walk) {
			l.time += r.boardingDelay(model.StopID(bag), l)
			r.wait(model.StopID(bag), l)
		}
	}
	clear(r.stops.changed)
	r.lastRound.start, r.lastRound.end = r.first, search.LabelID(len(r.steps))
	r.markRuled()
	return len(r.waiting) > 0
}

// wait lets a label board at a stop. Those of one stop stay together.
func (r *rounds) wait(stop model.StopID, l mcLabel) {
	s := &r.marked[stop]
	if s.size == 0 {
		s.start = int32(len(r.waiting))
		r.queue.mark(stop)
	} else if end := int32(len(r.waiting)); s.start+s.size != end {
		r.waiting, s.start = append(r.waiting, r.waiting[s.start:s.start+s.size]...), end
	}
	r.waiting = append(r.waiting, l)
	s.size++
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
		r.rideLater(position)
	}
	r.singles.rideSeats(r)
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
					r.alight(&p.ticket, position, stop, time)
				}
			}
		}
		if s := &r.marked[stop]; call&c.noOn == 0 {
			for i := int32(0); i < s.size; i++ { // a refusal adds to them
				r.board(r.waiting[s.start+i], stop, position)
			}
		}
	}
}

// board offers a label to the route's bag. It has to catch an earlier run than everyone aboard who has walked no more.
func (r *rounds) board(l mcLabel, stop model.StopID, position int) {
	c := &r.course
	limit, earlier := len(c.Runs), r.lastRun
	if n := r.walkedAtMost(l.walk); n > 0 {
		limit, earlier = r.aboard[n-1].run, r.aboard[n-1].earlier
	}
	if c.time(earlier, position) < l.time {
		return
	}
	if run := c.earliest(position, l.time, limit); r.ledger.Governs(stop) {
		r.boardRuled(l, run, limit, position)
	} else {
		r.seat(ticket{run: run, on: position, walk: l.walk, previous: l.last})
	}
}

// walkedAtMost counts such passengers. The route's bag is in order of walk, and so has the latest run first.
func (r *rounds) walkedAtMost(walk model.Seconds) (n int) {
	for n < len(r.aboard) && r.aboard[n].walk <= walk {
		n++
	}
	return n
}

// seat puts a ticket into the route's bag in place of those that it dominates, unless it is dominated itself.
func (r *rounds) seat(t ticket) {
	from := r.walkedAtMost(t.walk)
	if from > 0 && r.aboard[from-1].run <= t.run {
		return
	}
	to := from
	for to < len(r.aboard) && r.aboard[to].run >= t.run {
		to++
	}
	if from > 0 && r.aboard[from-1].walk == t.walk {
		from--
	}
	r.aboard = slices.Replace(r.aboard, from, to, passenger{t, r.course.line(t.run, false), r.course.before(t.run)})
}

func (r *rounds) alight(t *ticket, position int, stop model.StopID, time model.Seconds) {
	change := model.Seconds(0)
	if r.q.Backward {
		time, change = time+r.q.Slack, r.q.ChangeAt(stop)
	}
	id, walk, arrival := search.LabelID(len(r.steps)), t.walk+r.finish[stop]-r.prepaid, r.ledger.Len()
	arrived := walk < r.reach && r.arrive(mcLabel{time + r.finish[stop], walk, id})
	changes := t.walk < r.nextReach && time < r.corridor.stop[stop]
	if l := (mcLabel{time + change, t.walk, id}); changes && r.ledger.Active {
		who := r.q.Timetable.Identity(r.course.id, r.course.stored(t.run))
		changes = r.ledger.Record(search.Arrival{Label: id, Stop: stop, Time: time, Who: who, Cost: search.Cost(t.walk)})
		if changes && !r.reachStop(stop, l) && r.ledger.Terminal(stop) {
			r.walkers = append(r.walkers, walker{l, stop})
		}
	} else if changes {
		changes = r.reachStop(stop, l)
	}
	if changes || arrived {
		r.addStep(t, position, arrival)
	}
}

func (r *rounds) addStep(t *ticket, position, arrival int) {
	ride := r.course.ride(t.run, t.on, position)
	ride.Seated = t.seated
	r.steps = append(r.steps, step{ride, t.previous, int32(arrival)})
}

// reachStop is local pruning: it keeps a label unless the stop's bag dominates it.
func (r *rounds) reachStop(stop model.StopID, l mcLabel) bool {
	return l.time < r.corridor.stop[stop] && r.stops.add(int32(stop), l)
}

// walk is the second phase of a round: new labels go to their stops' out-hubs, then those new at a hub to its stops.
func (r *rounds) walk(ctx context.Context) error {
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
	r.walkers = r.walkers[:0]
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
