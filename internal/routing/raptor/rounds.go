package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// step is a ride, and the one before it.
type step struct {
	route        index.RouteID
	run, on, off int32
	previous     search.LabelID
	arrival      int32 // its end in the ledger, if that has it
	seated       bool
}

func (s *step) ride() search.Ride {
	return search.Ride{Route: s.route, Run: s.run, Board: min(s.on, s.off), Alight: max(s.on, s.off), Seated: s.seated}
}

// rounds is the paper's HLmcRaptor proper: its bags, and the two phases of a round (rounds_ride.go, rounds_walk.go).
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

	// What target pruning knows.
	reach, nextReach   model.Seconds // no journey that walks this much is wanted: with the next ride, and with one more
	toCome, nextToCome toCome        // from those rides on
	deadlines          deadlines
	toGo               []landmark.Least
	corridor           *corridor

	waiting  []mcLabel      // the previous round's new labels, with the time at which they are ready to board
	marked   []span         // per stop: its part of waiting
	crowded  []model.StopID // the stops at which that is not empty
	hailed   []stretch      // per route
	caught   []int32        // per route: the run that was last looked up
	aboard   []passenger
	firstRun int // the earliest run of the open route that anyone has been on
	walkers  []walker

	course   course
	nearby   *nearby // of this direction
	nearbies nearbies

	ledger    search.Ledger
	singles   singles
	arrivals  int                                 // how many of the ledger's have been marked
	lastRound struct{ start, end search.LabelID } // the steps of those who wait
	refused   stopSet
	recalled  bags // scratch
}

// reset starts a search for the journeys in a corridor. It keeps the steps.
func (r *rounds) reset(q *search.Query, within *corridor, prepaid model.Seconds) {
	_, r.finish = q.Ends()
	r.corridor, r.prepaid = within, prepaid
	r.q, r.labels, r.toGo, r.first, r.results = q, q.Labeling(), q.ToGo().Stop, noRide, r.results[:0]
	r.stops.reset(len(r.finish))
	r.hubs.reset(r.labels.Hubs())
	r.target.reset(1)
	search.Fill(r.deadlines[:], len(r.deadlines), r.corridor.limit)
	r.course.orient(q)
	r.marked, r.crowded = search.Fill(r.marked, len(r.finish), span{}), r.crowded[:0]
	r.caught = search.Fill(r.caught, q.Timetable.Calls.Len(), 0)
	r.hailed = search.Fill(r.hailed, q.Timetable.Calls.Len(), unhailed)
	r.nearby = r.nearbies.going(q, q.Backward)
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

// hopeful is promising for someone who has a ride and some walk to come, and cannot arrive before a time.
func (r *rounds) hopeful(arrival, walk model.Seconds, toCome landmark.Least) bool {
	return r.promising(arrival, walk+toCome.Seconds())
}

// soonest returns the earliest arrival of someone who is at a stop at a time.
func (r *rounds) soonest(stop model.StopID, time model.Seconds) model.Seconds {
	return time + r.toGo[stop].Seconds()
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

// markImproved sets aside the labels of the round that has ended, since the next may push them out of
// their bags before they have boarded. It reports whether there are any.
func (r *rounds) markImproved() bool {
	for _, stop := range r.crowded {
		r.marked[stop].size = 0
	}
	r.waiting, r.crowded = r.waiting[:0], r.crowded[:0]
	for bag, l := range r.stops.since(r.first) {
		stop := model.StopID(bag)
		if l.time += r.boardingDelay(stop, l); l.time < r.corridor.on[stop] && r.hopeful(r.soonest(stop, l.time), l.walk, r.toCome.on[stop]) {
			r.wait(stop, l)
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
		s.start, r.crowded = int32(len(r.waiting)), append(r.crowded, stop)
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
