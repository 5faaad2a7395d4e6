package plan

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// The taste of a plan. None of it bears on the first journey.
const (
	// clearly is a difference in departure, arrival or walk for which a rider would change their mind.
	clearly = 5 * index.Minute
	// longWalk is the most that anyone would walk because they have missed their vehicle.
	longWalk = 30 * index.Minute
	// patience is by how much a journey may last longer than twice the first.
	patience = 30 * index.Minute
)

func anything(candidate) bool { return true }

// choose returns the journey of the pool that adds most to the list.
// The last of three or more places is kept for whoever misses the first journey, unless one of the others serves them.
func (s *Search) choose() (best candidate, ok bool) {
	if n := len(s.list); n > 1 && n == s.wish.Count-1 && !slices.ContainsFunc(s.list, s.list[0].precedes) {
		if best, ok = s.bestOf(s.list[0].precedes); ok {
			return best, true
		}
	}
	return s.bestOf(anything)
}

func (s *Search) bestOf(eligible func(candidate) bool) (best candidate, ok bool) {
	var least leastcost.Cost
	for _, c := range s.pool {
		score := c.cost + leastcost.Cost(s.handicap(c))*leastcost.Second
		if !c.dear && (!ok || score < least || score == least && compare(c, best) < 0) && eligible(c) && s.adds(c) {
			best, least, ok = c, score, true
		}
	}
	return best, ok
}

// lacksLater reports whether the pool has no journey to offer that leaves after all of the list, given the best of the last search.
func (s *Search) lacksLater(next candidate) bool {
	if s.adds(next) {
		return false
	}
	last := candidate{start: -step}
	for _, c := range s.list {
		if !c.apart && c.start > last.start {
			last = c
		}
	}
	_, ok := s.bestOf(last.precedes)
	return !ok
}

// handicap corrects the cost of a journey for what the list already offers.
func (s *Search) handicap(c candidate) model.Seconds {
	if len(s.list) == 0 {
		return 0
	}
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
	return handicap - c.start/4 // a later departure also serves whoever misses the others
}

// sameWay reports whether two journeys board at the same stops.
func (s *Search) sameWay(a, b candidate) bool {
	calls := &s.r.Timetable.Calls
	return slices.EqualFunc(a.rides, b.rides, func(a, b search.Ride) bool {
		return calls.At(int(a.Route))[a.Board].Stop() == calls.At(int(b.Route))[b.Board].Stop()
	})
}

// adds reports whether a rider who has read the list would care for another journey.
func (s *Search) adds(c candidate) bool {
	switch {
	case len(s.list) == 0 && !s.r.RideOnly: // the first journey of the first page
	case s.futile(c), s.isHike(c) && slices.ContainsFunc(s.list, s.isHike):
		return false
	case len(s.list) > 0 && c.duration() > 2*s.list[0].duration()+patience:
		return false
	}
	return !s.wasShown(c) && !slices.ContainsFunc(s.list, func(listed candidate) bool { return s.idleBeside(c, listed) })
}

// idleBeside reports whether c is of no interest to one who knows of another journey.
func (s *Search) idleBeside(c, other candidate) bool {
	// The journey of few rides must stay listed. Placing its changes may have added to its walk, so that c now beats it.
	if other.covers(c) || other.apart && c.covers(other) {
		return true
	}
	shared := s.shared(c, other)
	return shared > 0 && (!c.outdoes(other) || shared == len(c.rides) && s.shared(other, c) == len(other.rides))
}

// futile reports whether one might as well walk all the way.
func (s *Search) futile(c candidate) bool {
	return len(c.rides) > 0 && s.r.Direct <= s.r.MaxWalk && c.duration()+clearly > s.r.Direct && c.walk >= s.shortcut()
}

// isHike reports whether a journey is most of a long walk, with a ride that saves no time or leaves over an hour on foot.
func (s *Search) isHike(c candidate) bool {
	return s.r.Direct > longWalk && (s.futile(c) || c.walk > max(s.shortcut(), 2*longWalk))
}

// shortcut is the most walk of a journey that clearly spares one's feet, against walking all the way.
func (s *Search) shortcut() model.Seconds { return s.r.Direct - s.r.Direct/3 }

// outdoes reports whether c is clearly better than another in some way. Each further change has to save a walk of its own.
func (c candidate) outdoes(other candidate) bool {
	changes := model.Seconds(max(c.boardings-other.boardings, 1))
	return c.end+clearly <= other.end || c.start >= other.start+clearly || c.walk+changes*clearly <= other.walk || c.boardings < other.boardings
}

// add takes a choice from the pool, puts its changes in their best places, and lists it.
// It may oust others of the list, but not the first or the one for few rides.
func (s *Search) add(choice candidate) {
	s.pool = slices.DeleteFunc(s.pool, func(c candidate) bool { return slices.Equal(c.rides, choice.rides) })
	if len(choice.rides) > 0 {
		s.found.Add(choice.rides...)
		rides := s.found.At(s.found.Len() - 1)
		s.tracer.PlaceChanges(s.r, rides)
		placed := s.measure(rides, s.tracer.Walk(s.r, rides))
		choice.rides, choice.walk, choice.cost = rides, placed.walk, placed.cost
	}
	if !choice.apart && !s.adds(choice) {
		return
	}
	if len(s.list) > 0 {
		others := slices.DeleteFunc(s.list[1:], func(listed candidate) bool { return !listed.apart && s.idleBeside(listed, choice) })
		s.list = s.list[:1+len(others)]
	}
	s.list = append(s.list, choice)
}
