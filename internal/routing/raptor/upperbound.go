package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
)

// This is the speed-up upper-bound. A round learns its best arrival only when it scans the right route, and until then
// prunes with that of the round before. So before each round the search tries one ride on a few likely routes: those
// that call near the target, and those that call where a best journey so far gets off. Such a ride ends a real journey.
// The bound is set a second after its arrival, so that the round still finds that journey, or a better one.

// nearTarget is the longest walk to the target from a stop that is near it. It changes only the speed.
const nearTarget = 10 * index.Minute

// lastRides holds the routes to try.
type lastRides struct {
	routes lanes.Set
	list   []lastRide
	near   lanes.Below // scratch
}

// lastRide is a route, and where to get off it for the target.
type lastRide struct {
	route    index.RouteID
	off      int
	toTarget model.Seconds // about how long after a run's start one is there
}

func (s *Search) resetLastRides() {
	l := &s.lastRides
	l.routes.Reset(s.r.Timetable.Calls.Len())
	l.list = l.list[:0]
	l.near.Find(s.finish, nearTarget)
	for stop := range l.near.All() {
		s.addLastRides(model.StopID(stop))
	}
}

// addLastRides adds the routes that call at a stop. Timed bounds keep a search so narrow that it needs none.
func (s *Search) addLastRides(stop model.StopID) {
	if s.bounds.Timed || !s.r.Switches.Use(tuning.UpperBound) {
		return
	}
	l := &s.lastRides
	for _, visit := range s.r.Timetable.Visits.At(int(stop)) {
		if !l.routes.Has(int(visit.Route)) {
			s.route.Open(visit.Route)
			off, toTarget := s.route.BestAlighting(s.finish)
			l.routes.Add(int(visit.Route))
			l.list = append(l.list, lastRide{visit.Route, off, toTarget})
		}
	}
}

// tryLastRides lowers the bound for the next round. It picks where to board by some times at the stops, and ready says
// from when someone may surely board there.
func (s *Search) tryLastRides(times []model.Seconds, ready func(model.StopID) model.Seconds) {
	c := &s.route
	for _, ride := range s.lastRides.list {
		c.Open(ride.route)
		on, start := c.BestBoarding(times, ride.off)
		if start+ride.toTarget >= s.bound {
			continue
		}
		run := c.Earliest(on, ready(c.Calls[on].Stop())+s.r.SlackOn(), len(c.Runs))
		if run == len(c.Runs) {
			continue
		}
		arrival := s.atTarget(c.Calls[ride.off].Stop(), c.Time(c.Off(run), ride.off)+s.r.SlackOff())
		s.setBound(min(s.bound, arrival+1))
	}
}

// readyAfterRide returns from when someone who has taken a ride may board any vehicle at a stop.
func (s *Search) readyAfterRide(stop model.StopID) model.Seconds {
	return s.rules.ReadyForAny(stop, s.best[stop]+s.r.ChangeOn(stop))
}
