package plan

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Wish says how many journeys are wanted, and what the traveller minds.
type Wish struct {
	Count int
	search.Penalties
}

// candidate is a journey, with the figures by which it is judged.
type candidate struct {
	rides      []search.Ride
	start, end model.Seconds // elapsed when it leaves and when it arrives
	walk       model.Seconds
	boardings  int
	cost       float64
	postponed  bool // whether a later start has been looked for
}

func (s *Search) measure(rides []search.Ride) candidate {
	q := s.q
	c := candidate{rides: rides, end: q.Direct, walk: q.Direct, boardings: search.Boardings(rides)}
	if len(rides) > 0 {
		departure, arrival := q.Span(rides)
		c.end, c.walk = q.Elapsed(rides), s.trail.Walk(q, rides)
		c.start = c.end - (arrival - departure)
	}
	c.cost = s.wish.Cost(c.end, c.walk, c.boardings)
	return c
}

// penalties returns what a journey costs besides its time.
func (c candidate) penalties() float64 { return c.cost - float64(c.end) }

// compare orders journeys by cost. Of equal costs, one that another beats comes after it.
func compare(a, b candidate) int {
	return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.boardings, b.boardings), cmp.Compare(a.walk, b.walk),
		cmp.Compare(a.end, b.end), cmp.Compare(b.start, a.start))
}

// covers reports whether c is no worse than another in any of departure, arrival, rides and walk.
func (c candidate) covers(other candidate) bool {
	return c.start >= other.start && c.end <= other.end && c.boardings <= other.boardings && c.walk <= other.walk
}

// beatenBy reports whether another is better than c in arrival, rides or walk, and worse in none.
func (c candidate) beatenBy(other candidate) bool {
	return other.end <= c.end && other.boardings <= c.boardings && other.walk <= c.walk && compare(other, c) < 0
}

// precedes reports whether one who has missed c can still take another journey.
func (c candidate) precedes(other candidate) bool { return c.start+step <= other.start }

// supersedes reports whether c leaves after another journey, or with it and is the better.
func (c candidate) supersedes(other candidate) bool {
	return cmp.Or(cmp.Compare(other.start, c.start), compare(c, other)) < 0
}

func (c candidate) same(other candidate) bool { return slices.Equal(c.rides, other.rides) }

// shared counts the rides of c whose vehicle another rides too.
func (c candidate) shared(other candidate) (n int) {
	for _, a := range c.rides {
		if slices.ContainsFunc(other.rides, func(b search.Ride) bool { return a.Route == b.Route && a.Run == b.Run }) {
			n++
		}
	}
	return n
}

func (c candidate) sameVehicles(other candidate) bool {
	return c.shared(other) == len(c.rides) && other.shared(c) == len(other.rides)
}
