package oracle

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// Aim returns a reach that can answer one query, whose Options must be set. It is brute force for a real city,
// where Reach would not end: it keeps to the query's hours and criteria, and forgets the trip of an arrival
// wherever no rule names one. It still tries every walk from every stop, and every run.
func (o *Oracle) Aim(q transit.Query) *Reach {
	a := &aim{
		o: o, q: q, from: o.end(q.From), to: o.end(q.To), start: o.Seconds(q.At),
		alighted: map[visit]pareto{}, seated: map[seat]pareto{}, changes: map[model.StopID][]change{}, choosy: map[model.StopID][]model.StopID{},
	}
	if q.ArriveBy {
		a.start = -a.start
	}
	a.listCourses()
	a.listChoosyPairs()
	a.search()
	var rides []Outcome
	for _, found := range a.found {
		if q.ArriveBy {
			found.Departure, found.Arrival = -found.Arrival, -found.Departure
		}
		rides = append(rides, found)
	}
	return &Reach{o: o, from: a.from, options: *q.Options, known: map[transit.Place][]Outcome{q.To: rides}}
}

// aim is the search of Aim. To arrive by a time, it runs from the destination with all times negated.
type aim struct {
	o        *Oracle
	q        transit.Query
	from, to end
	start    model.Seconds
	courses  []*course

	choosy  map[model.StopID][]model.StopID // the pairs for which a rule names a trip, a line or days
	changes map[model.StopID][]change       // from a stop to each other, for any two trips

	alighted map[visit]pareto // with no trip, those of all trips
	seated   map[seat]pareto
	fresh    []alighting
	found    pareto
}

// course is a run in the direction of the search.
type course struct{ halts []halt }

// seat is a halt of a course, as a place into which one stays seated.
type seat struct {
	*course
	halt int
}

type halt struct {
	visit
	arrival, departure model.Seconds
	on, off            bool
	zone               int32
	next               []seat
}

func (a *aim) end() model.Seconds { return a.start + maxDuration(a.q.Options) }

func (a *aim) listCourses() {
	first, last := a.start, a.end()
	if a.q.ArriveBy {
		first, last = -last, -first
	}
	courses, runs := map[*run]*course{}, []*run{}
	for _, r := range a.o.runs {
		if r.end() >= first && r.start() <= last && a.o.allows(a.q.Options, r) {
			courses[r], runs = a.course(r), append(runs, r)
			a.courses = append(a.courses, courses[r])
		}
	}
	for _, r := range runs {
		for _, next := range r.next {
			if courses[next.run] != nil {
				from, to := inOrder(a, a.seat(courses[r], next.from), a.seat(courses[next.run], next.to))
				from.halts[from.halt].next = append(from.halts[from.halt].next, to)
			}
		}
	}
}

func (a *aim) seat(c *course, call int) seat {
	if a.q.ArriveBy {
		call = len(c.halts) - 1 - call
	}
	return seat{c, call}
}

func (a *aim) course(r *run) *course {
	c := new(course)
	for i := range r.calls {
		call := a.o.callFor(a.q.Options, r, i)
		h := halt{a.o.visit(r, i), r.arrivals[i], r.departures[i], !call.NoBoarding, !call.NoAlighting, r.zone(i), nil}
		if a.q.ArriveBy {
			h.arrival, h.departure, h.on, h.off = -h.departure, -h.arrival, h.off, h.on
		}
		c.halts = append(c.halts, h)
	}
	if a.q.ArriveBy {
		slices.Reverse(c.halts)
	}
	return c
}

// inOrder turns the order of the search into that of the journey, and back.
func inOrder[T any](a *aim, first, second T) (T, T) {
	if a.q.ArriveBy {
		return second, first
	}
	return first, second
}

func (a *aim) listChoosyPairs() {
	for p, rules := range a.o.rules {
		if slices.ContainsFunc(rules, func(r model.Rule) bool { return !r.ForAllTrips() || r.Days != model.EveryDay }) {
			from, to := inOrder(a, p.from, p.to)
			a.choosy[from] = append(a.choosy[from], to)
		}
	}
}

func (a *aim) change(off, on visit) change {
	off, on = inOrder(a, off, on)
	return a.o.change(off, on, a.q.Options)
}

// changesFrom returns the change to each stop, but none to those for which the trips matter.
func (a *aim) changesFrom(from model.StopID) []change {
	if a.changes[from] == nil {
		anyTrip, changes := new(model.Trip), make([]change, len(a.o.Timetable.Places.Stops))
		for to := range changes {
			changes[to] = a.change(visit{stop: from, trip: anyTrip}, visit{stop: model.StopID(to), trip: anyTrip})
		}
		for _, to := range a.choosy[from] {
			changes[to].needs = model.Never
		}
		a.changes[from] = changes
	}
	return a.changes[from]
}

// outerWalk returns the time between a stop and the origin or the destination. The slack goes with the origin.
func (a *aim) outerWalk(stop model.StopID, atOrigin bool) change {
	if atOrigin {
		walk := a.o.firstLeg(a.from, a.o.atStop(stop), a.q.Options).time
		return change{needs: walk + seconds(a.q.Options.BoardSlack), walk: walk}
	}
	walk := a.o.lastLeg(a.o.atStop(stop), a.to, a.q.Options).time
	return change{needs: walk, walk: walk}
}

// board returns what counts of someone who boards after a change.
func (a *aim) board(before Outcome, c change) Outcome {
	if a.q.Algorithm == transit.Raptor || a.q.Algorithm == transit.McRaptor {
		before.Rides++
	}
	return a.after(before, c)
}

func (a *aim) after(before Outcome, c change) Outcome {
	if before.Arrival += c.needs; a.q.Algorithm == transit.McRaptor {
		before.Walk += c.walk
	}
	return before
}

// isHopeless reports whether it is too late, or a journey that is known already is as good.
func (a *aim) isHopeless(so Outcome) bool {
	return so.Arrival > a.end() || slices.ContainsFunc(a.found, func(known Outcome) bool { return known.covers(so) })
}

func (a *aim) search() {
	a.rideAll(func(aboard *pareto, h halt) {
		c := a.outerWalk(h.stop, !a.q.ArriveBy)
		if leave := h.departure - c.needs; leave >= a.start {
			// The departure counts only in a profile, and there all after the range are alike.
			latest := a.start
			if isProfile(a.q) {
				latest += seconds(a.q.Range) + 1
			}
			enter(aboard, a.board(Outcome{Departure: min(leave, latest)}, c))
		}
	})
	for len(a.fresh) > 0 {
		ready, waiting := a.walkOn()
		a.rideAll(func(aboard *pareto, h halt) {
			for _, so := range ready[h.stop] {
				if so.Arrival <= h.departure {
					enter(aboard, so)
				}
			}
			for _, w := range waiting[h.stop] {
				if w.Arrival <= h.departure {
					if so := a.board(w.Outcome, a.change(w.visit, h.visit)); so.Arrival <= h.departure {
						enter(aboard, so)
					}
				}
			}
		})
	}
}

// enter adds a rider. It no longer matters when they came to the stop.
func enter(aboard *pareto, so Outcome) {
	so.Arrival = 0
	aboard.add(so)
}

// walkOn returns, by stop, those who are ready there for any trip, and those whose change depends on the trip.
func (a *aim) walkOn() (ready []pareto, waiting map[model.StopID][]alighting) {
	ready, waiting = make([]pareto, len(a.o.Timetable.Places.Stops)), map[model.StopID][]alighting{}
	for _, f := range a.fresh {
		switch {
		case a.isHopeless(f.Outcome) || !slices.Contains(a.alighted[f.visit], f.Outcome):
		case f.trip != nil:
			for _, to := range a.choosy[f.stop] {
				waiting[to] = append(waiting[to], f)
			}
		default:
			for to, c := range a.changesFrom(f.stop) {
				if f.Arrival+c.needs <= a.end() {
					ready[to].add(a.board(f.Outcome, c))
				}
			}
		}
	}
	return ready, waiting
}

func (a *aim) rideAll(board func(*pareto, halt)) {
	a.fresh = nil
	for _, c := range a.courses {
		a.ride(seat{c, 0}, nil, board)
	}
}

// ride follows a course from a halt with those who are seated in it, and then each into which one may stay seated.
func (a *aim) ride(from seat, seated pareto, board func(*pareto, halt)) {
	aboard, halts := riders{seated}, from.halts[from.halt:]
	for i, h := range halts[1:] {
		if before := halts[i]; before.on {
			board(aboard.from(before.zone), before)
		}
		for _, so := range aboard.mayAlight(h.zone) {
			if so.Arrival = h.arrival; h.off && !a.isHopeless(so) {
				a.alight(so, h.visit)
			}
		}
		for _, next := range h.next {
			if stay := newIn(a.seated, next, aboard); len(stay) > 0 {
				a.ride(next, stay, func(*pareto, halt) {})
			}
		}
	}
}

func (a *aim) alight(so Outcome, off visit) {
	keep := func(v visit) bool {
		alighted := a.alighted[v]
		isNew := alighted.add(so)
		if isNew {
			a.alighted[v], a.fresh = alighted, append(a.fresh, alighting{so, v})
		}
		return isNew
	}
	if len(a.choosy[off.stop]) > 0 {
		keep(off)
	}
	if keep(visit{stop: off.stop}) {
		if there := a.after(so, a.outerWalk(off.stop, a.q.ArriveBy)); there.Arrival <= a.end() {
			a.found.add(there)
		}
	}
}
