package plan

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// The taste of a plan. None of it bears on the first journey.
const (
	// clearly is a difference in departure, arrival or walk for which a rider would change their mind.
	clearly = 5 * index.Minute
	// fewSteps is a difference in walk that nobody would notice.
	fewSteps = 2 * index.Minute
	// longWalk is the most that anyone would walk because they have missed their vehicle.
	longWalk = 30 * index.Minute
)

// choose returns the journey of the pool that adds most to the list.
// The last of three or more places is kept for whoever misses the first journey, unless one of the others serves them.
func (s *Search) choose() (best candidate, ok bool) {
	if n := len(s.list); n > 1 && n == s.wish.Count-1 && !slices.ContainsFunc(s.list, s.list[0].precedes) {
		if best, ok = s.bestOf(s.list[0].precedes); ok {
			return best, true
		}
	}
	return s.bestOf(func(candidate) bool { return true })
}

func (s *Search) bestOf(eligible func(candidate) bool) (best candidate, ok bool) {
	least := 0.0
	for _, c := range s.pool {
		if score := c.cost + float64(s.handicap(c)); (!ok || score < least) && eligible(c) && s.adds(c) {
			best, least, ok = c, score, true
		}
	}
	return best, ok
}

// holdsLater reports whether the pool has a journey to offer that leaves after all of the list.
func (s *Search) holdsLater() bool {
	last := slices.MaxFunc(s.list, func(a, b candidate) int { return cmp.Compare(a.start, b.start) })
	_, ok := s.bestOf(last.precedes)
	return ok
}

// handicap corrects the cost of a journey for what the list already offers.
func (s *Search) handicap(c candidate) model.Seconds {
	handicap := -2 * clearly // for arriving clearly before all of them
	for _, listed := range s.list {
		switch {
		case !c.outdoes(listed) && s.sameWay(c, listed): // whoever sees one metro can guess that of two minutes later
			handicap = max(handicap, 2*clearly)
		case !c.outdoes(listed):
			handicap = max(handicap, clearly)
		case c.end+clearly > listed.end:
			handicap = max(handicap, 0)
		}
	}
	// Waiting before one sets off is only half as bad as on the way.
	return handicap - c.start/2
}

// sameWay reports whether two journeys board at the same stops.
func (s *Search) sameWay(a, b candidate) bool {
	calls := &s.q.Timetable.Calls
	return slices.EqualFunc(a.rides, b.rides, func(a, b search.Ride) bool {
		return calls.At(int(a.Route))[a.Board].Stop() == calls.At(int(b.Route))[b.Board].Stop()
	})
}

// adds reports whether a rider who has read the list would care for another journey.
func (s *Search) adds(c candidate) bool {
	return !s.futile(c) && !slices.ContainsFunc(s.list, c.idleBeside)
}

// idleBeside reports whether c is of no interest to one who knows of another journey.
func (c candidate) idleBeside(other candidate) bool {
	return other.covers(c) || c.sameVehicles(other) || c.shared(other) > 0 && !c.outdoes(other)
}

// futile reports whether one might as well walk all the way.
func (s *Search) futile(c candidate) bool {
	return len(c.rides) > 0 && s.q.Direct <= s.q.MaxWalk && c.end-c.start+clearly > s.q.Direct && c.walk > s.shortcut()
}

// isHike reports whether a journey is most of a long walk, with a ride that saves no time or leaves over an hour on foot.
func (s *Search) isHike(c candidate) bool {
	return s.q.Direct > longWalk && (s.futile(c) || c.walk > max(s.shortcut(), 2*longWalk))
}

// shortcut is the most walk of a journey that clearly spares one's feet, against walking all the way.
func (s *Search) shortcut() model.Seconds { return s.q.Direct - s.q.Direct/3 }

// outdoes reports whether c is clearly better than another in some way. Each further change has to save a walk of its own.
func (c candidate) outdoes(other candidate) bool {
	changes := model.Seconds(max(c.boardings-other.boardings, 1))
	return c.end+clearly <= other.end || c.start >= other.start+clearly || c.walk+changes*clearly <= other.walk || c.boardings < other.boardings
}

// add takes a choice from the pool, and lists it in its postponed form. That may oust any of the list but the first.
func (s *Search) add(choice, postponed candidate) {
	s.pool = slices.DeleteFunc(s.pool, choice.same)
	if len(s.list) > 0 {
		if !s.adds(postponed) {
			return
		}
		others := slices.DeleteFunc(s.list[1:], func(listed candidate) bool { return listed.idleBeside(postponed) })
		s.list = s.list[:1+len(others)]
	}
	s.list = append(s.list, postponed)
}
