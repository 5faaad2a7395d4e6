package transit

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

const (
	// MaxDepartures is the most that one call of Departures lists.
	MaxDepartures = 1000
	// departureWalk is how far from a point its stops may be.
	departureWalk model.Seconds = 10 * 60
)

// Departure is a vehicle that one can board, as the ride from there to the last stop at which one may alight.
type Departure struct {
	Ride Leg
	Walk time.Duration // from a point to the stop
}

// Departures returns the next count vehicles from the query's From, in order of time: those that can be boarded
// from At on, with the board slack, and within MaxDuration. From a point they are those at the stops within 10 minutes
// on foot, each at the nearest stop where it can be caught. The query's To and Algorithm are not read.
func (n *Network) Departures(ctx context.Context, q Query, count int) (departures []Departure, err error) {
	switch {
	case q.ArriveBy:
		return nil, invalid("departures leave from a time, and cannot arrive by one")
	case count < 1 || count > MaxDepartures:
		return nil, invalid("ask for 1 to %d departures, not %d", MaxDepartures, count)
	}
	q.Algorithm = Raptor
	err = n.withQuery(ctx, q, func(s *searcher) error {
		if s.maxRides == 0 {
			return nil
		}
		s.prepare(model.Never)
		for _, b := range s.nextBoardings(count) {
			if err := ctx.Err(); err != nil {
				return err
			}
			departures = append(departures, Departure{s.departingLeg(b.ride), duration(b.walk)})
		}
		return nil
	})
	return departures, err
}

// boarding is a departure, before it is described.
type boarding struct {
	ride       search.Ride
	time, walk model.Seconds
}

// vehiclePass is a pass of one run, whichever of its copies makes it.
type vehiclePass struct {
	trip     index.TripID
	day      int
	position int32
	start    model.Seconds
}

func (s *searcher) nextBoardings(count int) (next []boarding) {
	q := &s.request
	nearer := map[index.Visit]int{} // per pass: from this run on, it can be caught at a nearer stop
	listed := map[vehiclePass]bool{}
	for _, stop := range s.stopsAtOrigin() {
		for _, visit := range q.Timetable.Visits.At(int(stop.Stop)) {
			route := q.Timetable.Route(visit.Route)
			position, last := int(visit.Position), lastAlighting(route.Calls)
			if position >= last || route.Calls[position]&index.NoBoarding != 0 {
				continue
			}
			first, end := runsBetween(route, position, q.At+stop.Time+q.Slack, q.At+q.Limit)
			pass := s.passOf(visit, route.Calls)
			if taken, ok := nearer[pass]; ok {
				end = min(end, taken)
			}
			if first < end {
				nearer[pass] = first
			}
			for run := first; run < min(end, first+count); run++ {
				// A run with local zones is boarded on another route in each, which nearer does not see.
				trip, day := q.Timetable.Trip(visit.Route, run)
				key := vehiclePass{s.index.Copies.Original(trip), day, pass.Position, route.Runs[run].Start}
				if listed[key] {
					continue
				}
				listed[key] = true
				ride := search.Ride{Route: visit.Route, Run: int32(run), Board: visit.Position, Alight: int32(last)}
				next = append(next, boarding{ride, route.Departure(run, position), stop.Time})
			}
		}
	}
	slices.SortStableFunc(next, func(a, b boarding) int { return cmp.Compare(a.time, b.time) })
	return next[:min(len(next), count)]
}

// stopsAtOrigin returns the origin's own stops or, for a point, those around it with their walks, the nearest first.
// Where a stop's runs are those of another feed, the stop at which they call there counts too.
func (s *searcher) stopsAtOrigin() (stops []search.Event) {
	own := slices.Clone(s.from.Stops)
	for _, stop := range s.from.Stops {
		for _, same := range s.index.Copies.SameAs(stop) {
			if !slices.Contains(own, same) {
				own = append(own, same)
			}
		}
	}
	for _, stop := range own {
		stops = append(stops, search.Event{Stop: stop})
	}
	if !s.from.IsPoint() {
		return stops
	}
	s.request.Access = s.planner.Access(s.request.Access, &s.from, s.restricted, departureWalk+1)
	for stop, walk := range s.request.Access[:s.info.Stops] {
		if walk <= departureWalk {
			stops = append(stops, search.Event{Stop: model.StopID(stop), Time: walk})
		}
	}
	slices.SortStableFunc(stops, func(a, b search.Event) int { return cmp.Compare(a.Time, b.Time) })
	return stops
}

// passOf returns the first of the calls in a row that a route makes around a point. One that leaves and comes back
// makes another pass, and at a stop or a station each call is one.
func (s *searcher) passOf(visit index.Visit, calls []index.Call) index.Visit {
	for s.from.IsPoint() && visit.Position > 0 && s.request.Access[calls[visit.Position-1].Stop()] <= departureWalk {
		visit.Position--
	}
	return visit
}

func lastAlighting(calls []index.Call) int {
	last := len(calls) - 1
	for last > 0 && calls[last]&index.NoAlighting != 0 {
		last--
	}
	return last
}

// runsBetween returns the runs that leave a position from one time to before another, as the first and the one after the last.
func runsBetween(route *index.Route, position int, from, before model.Seconds) (first, end int) {
	earlier := func(time model.Seconds) int {
		return sort.Search(len(route.Runs), func(run int) bool { return route.Departure(run, position) >= time })
	}
	return earlier(from), earlier(before)
}

func (s *searcher) departingLeg(ride search.Ride) (leg Leg) {
	board, alight := ride.Ends(s.request.Timetable)
	s.fillRide(&leg, &stretch{from: board, to: alight, ride: &ride})
	return leg
}
