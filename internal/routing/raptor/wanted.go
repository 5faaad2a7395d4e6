package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Once one stop in thronged is marked, it is quicker to test all calls than to look from each stop.
const thronged = 64

// waiting is what takes the place of RAPTOR's Q: the calls at which someone is in time for a run that nobody has ridden.
// It copies the times of the marked stops to their calls, where they can be compared in a row.
type waiting struct {
	lanes.Boarding

	// Nobody need board for a stop where someone is ready already. That is so all along a route that leads back toward
	// the origin, and spares looking up ever earlier runs. But a later passenger may be allowed what they are not.
	unequal        bool
	atStop, atCall []model.Seconds // if so, Reached: the time from which a ride to there gains nothing
}

func (w *waiting) reset(q *search.Query, c *course, due []model.Seconds, ledger *search.Ledger) {
	w.Calls, w.Due, w.Step, w.Closed = ledger.Calls(), due, c.step, c.noOn
	w.Ready, w.Waits = search.Fill(w.Ready, len(due), model.Never), search.Fill(w.Waits, len(due), model.Never)
	if w.Reached, w.unequal = w.Ready, ledger.Strict || q.RideOnly || q.Unwalked; w.unequal {
		w.atStop, w.atCall = search.Fill(w.atStop, len(q.Access), model.Never), search.Fill(w.atCall, len(due), model.Never)
		w.Reached = w.atCall
	}
}

func (s *Search) findWaiting() {
	w, t := &s.waiting, s.q.Timetable
	if w.unequal {
		s.noteReached()
	}
	for first, last := range s.queue.marked.Spans() {
		if visits := t.CallsAt(first, last); w.unequal {
			scatterBoth(w.Ready, w.atCall, s.ready, w.atStop, visits)
		} else {
			scatter(w.Ready, s.ready, visits)
		}
	}
	if w.Passed.Reset(len(s.due)); s.queue.count >= len(t.Change)/thronged {
		w.TestAll()
		return
	}
	for stop := range s.queue.marked.All() {
		for _, visit := range t.CallsAt(stop, stop) {
			w.Test(int(visit.Call))
		}
	}
}

func (s *Search) noteReached() {
	reached := s.waiting.atStop
	ready, useless, finish := s.ready[:len(reached)], s.useless[:len(reached)], s.finish[:len(reached)]
	for stop := range s.queue.marked.All() {
		if !s.ledger.Governs(model.StopID(stop)) {
			reached[stop] = max(ready[stop], useless[stop], s.bound-finish[stop])
		}
	}
}

//go:noinline
func scatter(atCall, atStop []model.Seconds, visits []index.StopCall) {
	for i := range visits {
		atCall[uint32(visits[i].Call)] = atStop[uint32(visits[i].Stop)]
	}
}

//go:noinline
func scatterBoth(atCall, atCall2, atStop, atStop2 []model.Seconds, visits []index.StopCall) {
	atCall2, atStop2 = atCall2[:len(atCall)], atStop2[:len(atStop)]
	for i := range visits {
		call, stop := uint32(visits[i].Call), uint32(visits[i].Stop)
		atCall[call], atCall2[call] = atStop[stop], atStop2[stop]
	}
}

// wanted reports whether it is still worth getting on at a position of the open route.
func (s *Search) wanted(position int) bool {
	c := &s.course
	call, due, ready := c.Calls[position], &s.due[c.base+position], s.waiting.Waits[c.base+position]
	switch {
	case ready > *due:
	case call&c.noOn != 0 || position == c.last():
		*due = -1
	case ready+s.toGo[call.Stop()].Seconds() >= s.horizon:
		*due = ready - 1
	default:
		return true
	}
	return false
}
