package raptor

import (
	"math/bits"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Once one stop in thronged is marked, it is quicker to test all calls than to look from each stop.
const thronged = 8

// waiting is what takes the place of RAPTOR's Q: the calls at which someone is in time for a run that nobody has ridden.
type waiting struct {
	set   []uint64       // a bit per call
	calls []index.CallID // in the order in which the search meets them
	next  int            // the first of those that is still to be looked at

	reached []model.Seconds // see outrun
}

func (s *Search) findWaiting() {
	w, t := &s.waiting, s.q.Timetable
	test := lanes.Boarding{Calls: t.Calls.Items, Due: s.due, Ready: s.ready, Reached: s.outrun(), Step: s.course.step, Closed: s.course.noOn}
	if w.set = search.Fill(w.set, len(s.due)/64+1, 0); s.queue.count >= len(t.Change)/thronged {
		test.TestAll(w.set)
	} else {
		for stop := range s.queue.marked.All() {
			for _, visit := range t.Visits.At(stop) {
				call := t.Calls.Start(int(visit.Route)) + int(visit.Position)
				w.set[call>>6] |= test.Test(call) << (call & 63)
			}
		}
	}
	if w.calls, w.next = listCalls(w.calls, w.set), 0; s.course.backward {
		slices.Reverse(w.calls)
	}
}

// outrun returns, per stop, the time from which a ride to it gains nothing on those who are there already, and may get on.
// That is so all along a route that leads back toward the origin, and spares looking up ever earlier runs.
func (s *Search) outrun() []model.Seconds {
	if !s.ledger.Active && !s.q.RideOnly && s.q.Direct < model.Never {
		return s.ready // whoever is there can do all that a later passenger can
	}
	w := &s.waiting
	if len(s.rounds) == 1 {
		w.reached = search.Fill(w.reached, len(s.ready), model.Never)
	}
	for stop := range s.queue.marked.All() {
		if !s.ledger.Governs(model.StopID(stop)) {
			w.reached[stop] = max(s.ready[stop], s.useless[stop], s.bound-s.finish[stop])
		}
	}
	return w.reached
}

func listCalls(old []index.CallID, set []uint64) []index.CallID {
	calls, n := search.Reserve(old, 64*len(set))[:64*len(set)], 0
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			calls[n] = index.CallID(64*i + bits.TrailingZeros64(word))
			n++
		}
	}
	return calls[:n]
}

// nextWanted returns the next of the calls before end at which it is still worth getting on, or end.
func (s *Search) nextWanted(end int) int {
	w, calls := &s.waiting, s.q.Timetable.Calls.Items
	for ; w.next < len(w.calls) && (end-int(w.calls[w.next]))*s.course.step > 0; w.next++ {
		call := w.calls[w.next]
		stop := calls[call].Stop()
		switch ready := s.ready[stop]; {
		case ready > s.due[call]:
		case calls[call]&s.course.noOn != 0:
			s.due[call] = -1
		case ready+s.toGo[stop].Seconds() >= s.horizon:
			s.due[call] = ready - 1
		default:
			w.next++
			return int(call)
		}
	}
	return end
}
