package transit

import (
	"context"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/directions"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// answer is what it takes to turn the rides found into journeys.
type answer struct {
	origin, destination Place
	epoch               time.Time      // time 0
	outline             []stretch      // scratch, for the legs of all journeys
	outlineEnds         []int          // where the legs of each journey end
	start, end          access.End     // scratch, for finding the nearest stop of a station
	points              []geo.Point    // scratch, for the path of a leg
	parts               []streets.Part // likewise
	directions          directions.Writer

	day  int       // the last service day asked for
	noon time.Time // of that day
}

// stretch is a leg in outline. Legs are large, so they are counted first, and then filled in where they stay.
type stretch struct {
	from, to search.Event
	ride     *search.Ride // nil for a walk
	staysOn  bool         // one stays seated at the end of the ride
	by       *means       // of a walk
}

// atPoint is the stop of a walk's end that is the query's own point.
const atPoint model.StopID = -1

func (s *searcher) journeys(ctx context.Context) ([]Journey, error) {
	if s.engines.Found.Len() == 0 {
		return nil, nil
	}
	journeys := make([]Journey, s.engines.Found.Len())
	s.outline, s.outlineEnds = s.outline[:0], s.outlineEnds[:0]
	for i := range journeys {
		s.sketch(&journeys[i], s.engines.Found.At(i))
		s.outlineEnds = append(s.outlineEnds, len(s.outline))
	}
	legs, first := make([]Leg, len(s.outline)), 0
	for i, end := range s.outlineEnds {
		if s.paths && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		j := &journeys[i]
		for j.Legs = legs[first:end:end]; first < end; first++ {
			if part := &s.outline[first]; part.ride != nil {
				s.fillRide(&legs[first], part)
			} else {
				s.fillWalk(&legs[first], part)
				j.Walk += duration(part.to.Time - part.from.Time)
			}
		}
	}
	return journeys, nil
}

// sketch gives a journey its times and its number of rides, and adds its legs to the outline.
func (s *searcher) sketch(j *Journey, rides []search.Ride) {
	q := &s.request
	departure, arrival := q.At, q.At+q.Direct
	switch {
	case len(rides) > 0:
		departure, arrival = q.Span(rides)
	case q.Backward:
		departure, arrival = q.At-q.Direct, q.At
	}
	j.Departure, j.Arrival, j.Rides = s.clock(departure), s.clock(arrival), search.Boardings(rides)

	here, now, last := s.from.Stops, departure, s.meansOf(s.bicycle.direct)
	for i := range rides {
		ride := &rides[i]
		board, alight := ride.Ends(q.Timetable)
		if i == 0 {
			s.sketchWalk(s.meansAt(s.bicycle.access, board.Stop), here, s.only(board.Stop), now, now+q.Access[board.Stop])
		} else if !ride.Seated && here[0] != board.Stop {
			s.sketchWalk(&s.means, here, s.only(board.Stop), now, now+s.tracer.WalkBetween(q, rides[i-1], *ride))
		}
		s.outline = append(s.outline, stretch{from: board, to: alight, ride: ride, staysOn: i+1 < len(rides) && rides[i+1].Seated})
		here, now, last = s.only(alight.Stop), alight.Time, s.meansAt(s.bicycle.egress, alight.Stop)
	}
	s.sketchWalk(last, here, s.to.Stops, now, arrival)
}

// sketchWalk adds a walk, unless it goes nowhere. An end without stops is the query's point.
func (s *searcher) sketchWalk(by *means, from, to []model.StopID, departure, arrival model.Seconds) {
	if len(from) > 1 || len(to) > 1 {
		from, to = s.nearestStops(by, from, to)
	}
	a, b := stopOrPoint(from), stopOrPoint(to)
	if a != b || a == atPoint && by.from.Point != by.to.Point {
		s.outline = append(s.outline, stretch{from: search.Event{Stop: a, Time: departure}, to: search.Event{Stop: b, Time: arrival}, by: by})
	}
}

func stopOrPoint(stops []model.StopID) model.StopID {
	if len(stops) == 0 {
		return atPoint
	}
	return stops[0]
}

func (m *means) walkEnds(from, to []model.StopID) (start, end access.Place) {
	return access.Place{Stops: from, Point: m.from.Point}, access.Place{Stops: to, Point: m.to.Point}
}

// restricts reports whether a means keeps to the transfer graph. The bicycle of a first or last leg never does.
func (s *searcher) restricts(by *means) bool { return s.restricted && by == &s.means }

// clock is epoch.Add for whole seconds, which is quicker.
func (s *searcher) clock(t model.Seconds) time.Time {
	return time.Unix(s.epoch.Unix()+int64(t), int64(s.epoch.Nanosecond())).In(s.epoch.Location())
}

func (s *searcher) fillWalk(leg *Leg, walk *stretch) {
	leg.Mode, leg.Departure, leg.Arrival, leg.Line.Type = walk.by.mode, s.clock(walk.from.Time), s.clock(walk.to.Time), unknownType
	s.fillEnd(&leg.From, walk.from.Stop, &s.origin)
	s.fillEnd(&leg.To, walk.to.Stop, &s.destination)
	if s.paths {
		s.fillPath(leg, walk)
	}
	s.noteUnchecked(leg)
}

// fillPath gives a leg on the streets all that follows from its path.
func (s *searcher) fillPath(leg *Leg, walk *stretch) {
	from, to := walk.by.walkEnds(s.only(walk.from.Stop), s.only(walk.to.Stop))
	graph := walk.by.planner.Graph()
	s.parts = walk.by.planner.Path(s.parts[:0], from, to, s.restricts(walk.by))
	if len(s.parts) == 0 && !from.IsPoint() && !to.IsPoint() { // a rule may state a change that no footpath makes
		s.parts = append(s.parts, streets.Line(s.stopPoint(walk.from.Stop), s.stopPoint(walk.to.Stop)))
	}
	s.points = graph.AppendPath(s.points[:0], s.parts)
	leg.trace(s.points)
	leg.Ascent, leg.Descent = graph.Climb(s.parts)
	if s.steps {
		leg.Steps = s.stepsOf(graph, s.parts)
	}
}

// fillEnd describes a stop or, for a point, repeats what the query gave.
func (s *searcher) fillEnd(end *Place, stop model.StopID, point *Place) {
	if stop == atPoint {
		*end = *point
	} else {
		s.fillStop(end, stop)
	}
}

func (n *Network) stopPoint(stop model.StopID) geo.Point {
	return n.index.Names.Points[n.index.Walking.StopVertex[stop]]
}

// nearestStops narrows stations down to the stops between which the walk is shortest, and none if possible.
func (s *searcher) nearestStops(by *means, fromStops, toStops []model.StopID) (nearFrom, nearTo []model.StopID) {
	from, to := by.walkEnds(fromStops, toStops)
	best := 2 * model.Never
	for i := range max(len(from.Stops), 1) {
		by.planner.From(&s.start, from.Part(i))
		for j := range max(len(to.Stops), 1) {
			by.planner.To(&s.end, to.Part(j))
			time := by.planner.Direct(&s.start, &s.end, s.restricts(by))
			if by.planner.Anchor(s.start.Place) == by.planner.Anchor(s.end.Place) {
				time = -1
			}
			if time < best {
				best, nearFrom, nearTo = time, s.start.Stops, s.end.Stops
			}
		}
	}
	return nearFrom, nearTo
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
