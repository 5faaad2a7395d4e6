package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// This is HLmcRaptor's side of the rules for changing. Its bags know no rules, so a label that waits at a stop
// is only a hope, which is checked against the ledger on boarding.

// boardRuled lets a label try the runs in turn, from the first that it hopes to catch up to a limit,
// until it gets on one with no more walk than it had hoped.
func (r *rounds) boardRuled(l mcLabel, run, limit, position int) {
	c := &r.course
	for ; run < limit && c.time(c.line(run, true), position) < r.deadlines.after(l.walk); run++ {
		t := r.admit(l, run, position)
		if t.walk < r.reach {
			r.seat(t)
		}
		if t.walk <= l.walk {
			return
		}
	}
}

// admit returns the ticket that the rules give a label for a run that it hopes to catch.
func (r *rounds) admit(l mcLabel, run, position int) ticket {
	t := ticket{run: run, on: position, walk: l.walk, previous: l.last}
	b := r.course.boarding(r.q, run, position, r.first)
	if l.last == noRide || !r.ledger.Governs(b.Stop) {
		return t
	}
	a := r.ledger.At(int(r.steps[l.last].arrival))
	gap := r.ledger.Gap(a, &b)
	if t.walk = model.Seconds(a.Cost) + gap.Walk; a.Time+gap.Time <= b.Latest {
		return t
	}
	// If it could have walked here in time, it may have pushed others out of the bags who are allowed to.
	if a.Time+r.ledger.Ruled(a, b.Stop, index.Usual).Time <= b.Latest && r.refused.add(b.Stop) {
		r.recall(b.Stop)
	}
	return ticket{walk: model.Never}
}

// recall lets all arrivals of the last round wait at a stop that could walk there, as if no bag had held them up.
// Those that no rule touches still dominate each other.
func (r *rounds) recall(stop model.StopID) {
	b := search.Boarding{Stop: stop, Latest: min(r.corridor.on[stop], r.deadlines.after(0)), Before: r.lastRound.end}
	r.recalled.reset(1)
	r.ledger.Walker(&b, r.reach-r.prepaid, func(a *search.Arrival, walk model.Seconds) bool {
		l := mcLabel{a.Time + walk + r.q.Change + r.q.SlackOn(), model.Seconds(a.Cost) + walk, a.Label}
		switch {
		case a.Label < r.lastRound.start || !r.promising(l.time, l.walk):
		case r.ledger.Touches(a, stop):
			r.wait(stop, l)
		default:
			r.recalled.add(0, l)
		}
		return false
	})
	for _, l := range r.recalled.at(0) {
		r.wait(stop, l)
	}
}

// markRuled lets the last round's arrivals wait where a stated time beats the walk, and at the stops that refused someone.
func (r *rounds) markRuled() {
	if r.arrivals == r.ledger.Len() {
		return
	}
	for ; r.arrivals < r.ledger.Len(); r.arrivals++ {
		a := r.ledger.At(r.arrivals)
		r.ledger.Stated(a, func(stop model.StopID, stated index.Ruling) {
			if !r.promising(a.Time+model.Seconds(stated), model.Seconds(a.Cost)) {
				return
			}
			gap := r.ledger.Ruled(a, stop, stated)
			l := mcLabel{a.Time + gap.Time + r.q.SlackOn(), model.Seconds(a.Cost) + gap.Walk, a.Label}
			if gap.Time <= gap.Walk+r.q.Change && r.promising(l.time, l.walk) {
				r.wait(stop, l)
			}
		})
	}
	for _, stop := range r.refused.stops {
		r.recall(stop)
	}
}

// rideLater tries the runs after those that the route's bag has ended on.
func (r *rounds) rideLater(position int) {
	limit := len(r.course.Runs)
	for i := range r.aboard {
		r.singles.passAll(r, r.aboard[i].ticket(), limit)
		limit = int(r.aboard[i].run)
	}
	if r.firstRun < len(r.course.Runs) && r.singles.needed() {
		r.singles.ride(r, r.firstRun, position)
	}
}

// The rest makes rounds a traveller.

func (r *rounds) waits(stop model.StopID) bool { return r.marked[stop].size > 0 }

func (r *rounds) deadline(walk model.Seconds) model.Seconds { return r.deadlines.after(walk) }

func (r *rounds) hail(run, position int) ticket {
	c := &r.course
	best, departure := ticket{walk: model.Never}, c.time(c.line(run, true), position)
	for s, i := &r.marked[c.Calls[position].Stop()], int32(0); i < s.size; i++ {
		if l := r.waiting[s.start+i]; l.time <= departure && l.walk < best.walk {
			if t := r.admit(l, run, position); t.walk < best.walk {
				best = t
			}
		}
	}
	return best
}

func (r *rounds) getOff(t ticket, position int, time model.Seconds) {
	var p passenger
	r.hand(&p, t)
	r.alight(&p, position, r.course.Calls[position].Stop(), time)
}

func (r *rounds) rideOut(t ticket) bool {
	r.aboard = r.aboard[:0]
	if t.walk+r.toCome.aboard[r.course.base+t.on].Seconds() < r.reach {
		r.seat(t)
		r.rideOn(t.on + r.course.step)
	}
	return len(r.aboard) > 0
}

func (r *rounds) stayOn(t ticket) search.LabelID {
	var p passenger
	r.hand(&p, t)
	r.addStep(&p, r.course.last(), 0)
	return search.LabelID(len(r.steps) - 1)
}
