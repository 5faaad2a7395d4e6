package transit

import (
	"context"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// answer is what it takes to turn the rides found into journeys.
type answer struct {
	origin, destination Place
	epoch               time.Time   // time 0
	legs                []Leg       // scratch, for those of all journeys
	start, end          access.End  // scratch, for finding the nearest stop of a station
	points              []geo.Point // scratch, for the path of a ride

	day  int       // the last service day asked for
	noon time.Time // of that day
}

func (s *searcher) journeys(ctx context.Context) ([]Journey, error) {
	if s.found.Len() == 0 {
		return nil, nil
	}
	journeys := make([]Journey, s.found.Len())
	s.legs = s.legs[:0]
	defer func() { clear(s.legs) }()
	for i := range journeys {
		if s.paths && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		journeys[i] = s.journey(s.found.At(i))
	}
	// Legs are large, so they get one allocation of just their size.
	legs := append([]Leg{}, s.legs...)
	for i := range journeys {
		n := len(journeys[i].Legs)
		journeys[i].Legs, legs = legs[:n:n], legs[n:]
	}
	return journeys, nil
}

func (s *searcher) journey(rides []search.Ride) Journey {
	q, first := &s.query, len(s.legs)
	departure, arrival := q.At, q.At+q.Direct
	switch {
	case len(rides) > 0:
		departure, arrival = q.Span(rides)
	case q.Backward:
		departure, arrival = q.At-q.Direct, q.At
	}
	here, now := s.from.Place, departure
	for i, ride := range rides {
		board, alight := ride.Ends(q.Timetable)
		if i == 0 {
			s.addWalk(here, s.atStop(board.Stop), now, now+q.Access[board.Stop])
		} else if !ride.Seated {
			s.addWalk(here, s.atStop(board.Stop), now, now+s.trail.WalkBetween(q, rides[i-1], ride))
		}
		s.addRide(ride, board, alight, i+1 < len(rides) && rides[i+1].Seated)
		here, now = s.atStop(alight.Stop), alight.Time
	}
	s.addWalk(here, s.to.Place, now, arrival)

	j := Journey{Departure: s.clock(departure), Arrival: s.clock(arrival), Rides: search.Boardings(rides), Legs: s.legs[first:]}
	for i := range j.Legs {
		if leg := &j.Legs[i]; leg.Mode == ModeWalk {
			j.Walk += leg.Arrival.Sub(leg.Departure)
		}
	}
	return j
}

func (s *searcher) clock(t model.Seconds) time.Time { return s.epoch.Add(duration(t)) }

// addLeg returns a new leg, to be filled in place.
func (s *searcher) addLeg(mode Mode, departure, arrival model.Seconds) *Leg {
	s.legs = append(s.legs, Leg{})
	leg := &s.legs[len(s.legs)-1]
	leg.Mode, leg.Departure, leg.Arrival = mode, s.clock(departure), s.clock(arrival)
	return leg
}

func (s *searcher) addWalk(from, to access.Place, departure, arrival model.Seconds) {
	if len(from.Stops) > 1 || len(to.Stops) > 1 {
		from, to = s.nearestStops(from, to)
	}
	if s.planner.Anchor(from) == s.planner.Anchor(to) {
		return
	}
	leg := s.addLeg(ModeWalk, departure, arrival)
	leg.From, leg.To, leg.Line.Type = s.describe(from, s.origin), s.describe(to, s.destination), -1
	if s.paths {
		path := s.planner.Path(from, to, s.restricted)
		if len(path) == 0 && !from.IsPoint() && !to.IsPoint() { // a rule may state a change that no footpath makes
			path = []geo.Point{s.stopPoint(from.Stops[0]), s.stopPoint(to.Stops[0])}
		}
		leg.trace(path)
	}
}

func (n *Network) stopPoint(stop model.StopID) geo.Point {
	return n.index.Names.Points[n.index.Walking.StopVertex[stop]]
}

// nearestStops narrows stations down to the stops between which the walk is shortest, and none if possible.
func (s *searcher) nearestStops(from, to access.Place) (nearFrom, nearTo access.Place) {
	best := 2 * model.Never
	for i := range max(len(from.Stops), 1) {
		s.planner.From(&s.start, from.Part(i))
		for j := range max(len(to.Stops), 1) {
			s.planner.To(&s.end, to.Part(j))
			time := s.planner.Direct(&s.start, &s.end, s.restricted)
			if s.planner.Anchor(s.start.Place) == s.planner.Anchor(s.end.Place) {
				time = -1
			}
			if time < best {
				best, nearFrom, nearTo = time, s.start.Place, s.end.Place
			}
		}
	}
	return nearFrom, nearTo
}

// describe returns the stop of a place or, for a point, what the query gave.
func (s *searcher) describe(p access.Place, point Place) Place {
	if p.IsPoint() {
		return point
	}
	return s.stop(p.Stops[0])
}

func (l *Leg) trace(points []geo.Point) {
	l.Path = make([]Position, 0, len(points))
	last := geo.Nowhere
	for _, p := range points {
		if p == geo.Nowhere {
			continue
		}
		if last != geo.Nowhere {
			l.Distance += geo.Distance(last, p)
		}
		l.Path, last = append(l.Path, position(p)), p
	}
}
