package raptor

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// This is the first phase of a round of HLmcRaptor.

// passenger is a label of a route's bag: a ticket, and the times at which it may get off.
type passenger struct {
	run, on  int32
	walk     model.Seconds
	previous search.LabelID
	start    model.Seconds
	row      int32
	seated   bool
}

func (p *passenger) ticket() ticket {
	return ticket{run: int(p.run), on: int(p.on), walk: p.walk, previous: p.previous, seated: p.seated}
}

// stretch is the part of a route in which someone wants to board, by positions times the search's step.
type stretch struct{ first, last int32 }

var unhailed = stretch{math.MaxInt32, math.MinInt32}

// ride scans the routes that someone who waits may gain by.
func (r *rounds) ride() {
	r.first = search.LabelID(len(r.steps))
	r.hailRoutes()
	for route, s := range r.hailed {
		if s != unhailed {
			r.hailed[route] = unhailed
			r.course.open(index.RouteID(route))
			r.scanRoute(int(s.first)*r.course.step, int(s.last)*r.course.step)
			r.rideLater(int(s.first) * r.course.step)
		}
	}
	r.singles.rideSeats(r)
}

// hailRoutes makes RAPTOR's Q.
func (r *rounds) hailRoutes() {
	t, step := r.q.Timetable, int32(r.course.step)
	for _, stop := range r.crowded {
		s, time, walk := r.marked[stop], model.Never, model.Never
		for _, l := range r.waiting[s.start : s.start+s.size] {
			time, walk = min(time, l.time), min(walk, l.walk)
		}
		for _, v := range t.Visits.At(int(stop)) {
			call := t.Calls.Start(int(v.Route)) + int(v.Position)
			if time < r.corridor.call[call] && walk+r.toCome.aboard[call].Seconds() < r.reach {
				h := &r.hailed[v.Route]
				h.first, h.last = min(h.first, v.Position*step), max(h.last, v.Position*step)
			}
		}
	}
}

// scanRoute carries a bag of passengers along the open route, who board from one position to a last one.
func (r *rounds) scanRoute(position, last int) {
	c := &r.course
	r.aboard, r.firstRun = r.aboard[:0], len(c.Runs)
	for ; position != last+c.step; position += c.step {
		if len(r.aboard) > 0 {
			r.callAt(position)
		}
		if call := c.Calls[position]; r.marked[call.Stop()].size > 0 && call&c.noOn == 0 && position != c.last() {
			r.boardAll(call.Stop(), position)
		}
	}
	r.rideOn(position)
}

// rideOn carries the bag from a position for as long as it holds anyone.
func (r *rounds) rideOn(position int) {
	for c := &r.course; position != c.end && len(r.aboard) > 0; position += c.step {
		r.callAt(position)
	}
}

// callAt lets the passengers get off at a position, and drops those who gain nothing by staying aboard.
func (r *rounds) callAt(position int) {
	c, kept := &r.course, 0
	call := c.Calls[position]
	stop := call.Stop()
	late, toCome := r.corridor.call[c.base+position], r.toCome.aboard[c.base+position]
	if position == c.last() {
		late = r.corridor.limit // it may go on as another trip
	}
	for i := range r.aboard {
		p := &r.aboard[i]
		time := c.time(line{p.start, int(p.row)}, position)
		changes := time < r.corridor.off[stop] && p.walk+r.nextToCome.off[stop].Seconds() < r.nextReach
		if call&c.noOff == 0 && (changes || r.promising(time+r.finish[stop], p.walk+r.finish[stop]-r.prepaid)) {
			r.alight(p, position, stop, time)
		}
		if time < late && r.hopeful(r.soonest(stop, time), p.walk, toCome) {
			if kept != i {
				r.aboard[kept] = *p
			}
			kept++
		}
	}
	r.aboard = r.aboard[:kept]
}

func (r *rounds) boardAll(stop model.StopID, position int) {
	late, toCome := r.corridor.call[r.course.base+position], r.toCome.aboard[r.course.base+position]
	for s, i := &r.marked[stop], int32(0); i < s.size; i++ { // a refusal adds to them
		if l := r.waiting[s.start+i]; l.time < late && r.hopeful(r.soonest(stop, l.time), l.walk, toCome) {
			r.board(l, stop, position)
		}
	}
}

// board offers a label to the route's bag. It has to catch an earlier run than everyone aboard who has walked no more.
func (r *rounds) board(l mcLabel, stop model.StopID, position int) {
	c := &r.course
	limit := len(c.Runs)
	if n := r.walkedAtMost(l.walk); n > 0 {
		if limit = int(r.aboard[n-1].run); c.time(c.before(limit), position) < l.time {
			return
		}
	}
	switch run := r.catch(position, l.time, limit); {
	case run == limit:
	case r.ledger.Governs(stop):
		r.boardRuled(l, run, limit, position)
	default:
		r.seat(ticket{run: run, on: position, walk: l.walk, previous: l.last})
	}
}

// catch is the course's earliest. Those who wait along a route mostly catch one run, so it tries the last one caught and its neighbours.
func (r *rounds) catch(position int, ready model.Seconds, limit int) int {
	c := &r.course
	caught := &r.caught[c.id]
	run := min(int(*caught), limit)
	switch {
	case c.time(c.before(run), position) >= ready:
		if run--; c.time(c.before(run), position) >= ready {
			run = c.earliest(position, ready, run)
		}
	case run < limit && c.time(c.line(run, true), position) < ready:
		if run++; run < limit && c.time(c.line(run, true), position) < ready {
			run = c.earliest(position, ready, limit)
		}
	}
	*caught = int32(run)
	return run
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
	if from > 0 && int(r.aboard[from-1].run) <= t.run {
		return
	}
	to := from
	for to < len(r.aboard) && int(r.aboard[to].run) >= t.run {
		to++
	}
	if from > 0 && r.aboard[from-1].walk == t.walk {
		from--
	}
	if n := len(r.aboard); to != from+1 {
		if r.aboard = append(r.aboard, passenger{}); to < n {
			copy(r.aboard[from+1:], r.aboard[to:n])
		}
		r.aboard = r.aboard[:n+from+1-to]
	}
	r.hand(&r.aboard[from], t)
	r.firstRun = min(r.firstRun, t.run)
}

// hand gives a passenger a ticket for the open route.
func (r *rounds) hand(p *passenger, t ticket) {
	times := r.course.line(t.run, false)
	p.run, p.on, p.walk, p.previous, p.seated = int32(t.run), int32(t.on), t.walk, t.previous, t.seated
	p.start, p.row = times.start, int32(times.row)
}

// alight offers an arrival to the target's bag and to the stop's.
func (r *rounds) alight(p *passenger, position int, stop model.StopID, time model.Seconds) {
	change := model.Seconds(0)
	if r.q.Backward {
		time, change = time+r.q.Slack, r.q.ChangeAt(stop)
	}
	id, arrival := search.LabelID(len(r.steps)), r.ledger.Len()
	arrived := r.arrive(mcLabel{time + r.finish[stop], p.walk + r.finish[stop] - r.prepaid, id})
	toCome := r.nextToCome.off[stop]
	changes := time < r.corridor.off[stop] && p.walk+toCome.Seconds() < r.nextReach && r.hopeful(r.soonest(stop, time), p.walk, toCome)
	if l := (mcLabel{time + change, p.walk, id}); changes && r.ledger.Active {
		who := r.course.identity(int(p.run))
		changes = r.ledger.Record(search.Arrival{Label: id, Stop: stop, Time: time, Who: who, Cost: search.Cost(p.walk)})
		if changes && !r.reachStop(stop, l) && r.ledger.Terminal(stop) {
			r.walkers = append(r.walkers, walker{l, stop})
		}
	} else if changes {
		changes = r.reachStop(stop, l)
	}
	if changes || arrived {
		r.addStep(p, position, arrival)
	}
}

func (r *rounds) addStep(p *passenger, position, arrival int) {
	r.steps = append(r.steps, step{})
	s := &r.steps[len(r.steps)-1]
	s.route, s.run, s.on, s.off = r.course.id, int32(r.course.stored(int(p.run))), p.on, int32(position)
	s.previous, s.arrival, s.seated = p.previous, int32(arrival), p.seated
}

// reachStop is local pruning: it keeps a label unless the stop's bag dominates it.
func (r *rounds) reachStop(stop model.StopID, l mcLabel) bool {
	return l.time < r.corridor.off[stop] && r.stops.add(int32(stop), l)
}
