package plan

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// candidate is a journey, with the figures by which it is judged.
type candidate struct {
	rides      []search.Ride
	start, end model.Seconds // elapsed when it leaves and when it arrives
	walk       model.Seconds
	boardings  int
	cost       leastcost.Cost
	dear       bool // whether it costs over the margin more than the best of its search
	apart      bool // whether it is listed only for its few rides
}

func (s *Search) measure(rides []search.Ride, walk model.Seconds) candidate {
	c := candidate{rides: rides, end: walk, walk: walk, boardings: search.Boardings(rides)}
	if len(rides) > 0 {
		c.start, c.end = s.r.Elapsed(rides)
	}
	c.cost = s.wish.Cost(c.start, c.end, c.walk, c.boardings)
	return c
}

// walk returns the journey on foot all the way.
func (s *Search) walk() candidate { return s.measure(nil, min(s.r.Direct, s.r.Limit)) }

func (c candidate) duration() model.Seconds { return c.end - c.start }

// penalties returns the part of the cost that is not the time of arrival.
func (c candidate) penalties() leastcost.Cost { return c.cost - leastcost.Cost(c.end)*leastcost.Second }

// compare orders journeys by cost. Of equal costs, one that another beats comes after it.
func compare(a, b candidate) int {
	if a.cost != b.cost {
		return cmp.Compare(a.cost, b.cost)
	}
	return cmp.Or(cmp.Compare(a.boardings, b.boardings), cmp.Compare(a.walk, b.walk), cmp.Compare(a.end, b.end), cmp.Compare(b.start, a.start))
}

// covers reports whether c is no worse than another in any of departure, arrival, rides and walk.
func (c candidate) covers(other candidate) bool {
	return c.start >= other.start && c.end <= other.end && c.boardings <= other.boardings && c.walk <= other.walk
}

// precedes reports whether one who has missed c can still take another journey.
func (c candidate) precedes(other candidate) bool { return c.start+step <= other.start }

// wasShown reports whether a journey of the pages before leaves no earlier than c, and arrives no later.
func (s *Search) wasShown(c candidate) bool {
	departure, arrival := s.r.Clock(c.start), s.r.Clock(c.end)
	if s.r.Backward {
		departure, arrival = arrival, departure
	}
	return slices.ContainsFunc(s.wish.Shown, func(shown Span) bool { return shown.Departure >= departure && shown.Arrival <= arrival })
}

// vehicle names what a rider takes for one run.
type vehicle struct {
	trip index.TripID
	day  int
}

func (s *Search) vehicleOf(ride search.Ride) vehicle {
	trip, day := s.r.Timetable.Trip(ride.Route, int(ride.Run))
	return vehicle{s.r.Copies.Original(trip), day}
}

// shared counts the rides of c whose vehicle another rides too.
func (s *Search) shared(c, other candidate) (n int) {
	for _, a := range c.rides {
		own := s.vehicleOf(a)
		if slices.ContainsFunc(other.rides, func(b search.Ride) bool { return s.vehicleOf(b) == own }) {
			n++
		}
	}
	return n
}
