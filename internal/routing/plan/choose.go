package plan

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// The taste of a plan. None of it bears on the first journey.
const (
	// clearly is a difference in departure, arrival or walk for which a rider would change their mind.
	clearly = 5 * index.Minute
	// longWalk is the most that anyone would walk because they have missed their vehicle.
	longWalk = 30 * index.Minute
)

// choose returns the journey of the pool that adds most to the list.
func (s *Search) choose() (best candidate, ok bool) {
	least := 0.0
	for _, c := range s.pool {
		if score := c.cost + float64(s.handicap(c)); (!ok || score < least) && s.adds(c) {
			best, least, ok = c, score, true
		}
	}
	return best, ok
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
	if direct := s.q.Direct; len(c.rides) > 0 && direct <= s.q.MaxWalk && c.end-c.start+clearly > direct && c.walk > direct-direct/3 {
		return false // one might as well walk
	}
	return !slices.ContainsFunc(s.list, func(listed candidate) bool {
		return listed.covers(c) || c.sameVehicles(listed) || c.shared(listed) > 0 && !c.outdoes(listed)
	})
}

// outdoes reports whether c is clearly better than another in some way. Each further change has to save a walk of its own.
func (c candidate) outdoes(other candidate) bool {
	changes := model.Seconds(max(c.boardings-other.boardings, 1))
	return c.end+clearly <= other.end || c.start >= other.start+clearly || c.walk+changes*clearly <= other.walk || c.boardings < other.boardings
}

// add takes a choice from the pool, and lists it in its postponed form.
func (s *Search) add(choice, postponed candidate) {
	s.pool = slices.DeleteFunc(s.pool, choice.same)
	if len(s.list) == 0 || s.adds(postponed) {
		s.list = append(slices.DeleteFunc(s.list, postponed.covers), postponed)
	}
}
