package plan

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// The taste of a plan. None of it bears on the first journey.
const (
	// clearly is a difference in departure, arrival or walk for which a rider would change their mind.
	clearly = 5 * index.Minute
	// longWalk is the most that anyone would walk because they have missed their vehicle.
	longWalk = 30 * index.Minute
	// handicap is added to the cost of a journey that has nothing to show but other vehicles.
	handicap = 10 * index.Minute
)

// choose returns the journey of the pool that adds most to the list.
func (s *Search) choose() (best candidate, ok bool) {
	least := 0.0
	for _, c := range s.pool {
		score := c.cost
		if slices.ContainsFunc(s.list, func(listed candidate) bool { return !c.outdoes(listed) }) {
			score += float64(handicap)
		}
		if (!ok || score < least) && s.adds(c) {
			best, least, ok = c, score, true
		}
	}
	return best, ok
}

// adds reports whether a rider who has read the list would care for another journey.
func (s *Search) adds(c candidate) bool {
	if len(c.rides) > 0 && c.end-c.start >= s.q.Direct && c.walk+clearly > s.q.Direct {
		return false // one might as well walk
	}
	return !slices.ContainsFunc(s.list, func(listed candidate) bool {
		return listed.covers(c) || c.sameVehicles(listed) || c.shared(listed) > 0 && !c.outdoes(listed)
	})
}

// outdoes reports whether c is clearly better than another in some way.
func (c candidate) outdoes(other candidate) bool {
	return c.end+clearly <= other.end || c.start >= other.start+clearly || c.walk+clearly <= other.walk || c.boardings < other.boardings
}

// add takes a choice from the pool, and lists it in its postponed form.
func (s *Search) add(choice, postponed candidate) {
	s.pool = slices.DeleteFunc(s.pool, choice.same)
	if len(s.list) == 0 || s.adds(postponed) {
		s.list = append(slices.DeleteFunc(s.list, postponed.covers), postponed)
	}
}
