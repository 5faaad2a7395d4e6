package reference

import (
	"context"
	"sort"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// HLCSA returns a journey with the earliest arrival, if there is one. It is the paper's section 4.
func (n *Network) HLCSA(ctx context.Context, r *search.Request, journeys *search.Journeys) error {
	t, all := n.forward(), n.connections()
	s := csa{
		transit: t, r: r, stops: unreached(len(t.visits)), hubs: unreached(len(t.served)),
		boarded: map[int32]leg{}, best: arrival{time: r.At + min(r.Limit, r.Direct)},
	}
	// CSA's starting and stopping criteria.
	for rest := all[firstFrom(all, r.At):]; len(rest) > 0 && rest[0].departure < s.best.time && ctx.Err() == nil; {
		group := rest[:together(rest)]
		s.scanTogether(group)
		rest = rest[len(group):]
	}
	if s.best.leg != nil || r.Direct < r.Limit {
		journeys.Add(t.rides(s.best.leg)...)
	}
	return ctx.Err()
}

func firstFrom(all []connection, time model.Seconds) int {
	return sort.Search(len(all), func(i int) bool { return all[i].departure >= time })
}

// together returns how many connections at the start of a list have the same times as the first.
func together(list []connection) (n int) {
	for n < len(list) && list[n].departure == list[0].departure && list[n].arrival == list[0].arrival {
		n++
	}
	return n
}

type csa struct {
	*transit
	r           *search.Request
	stops, hubs []arrival     // after at least one ride
	boarded     map[int32]leg // by vehicle
	best        arrival       // at the target
}

// scanTogether scans connections with the same times. The paper takes each to last some time. Those that last none
// may feed each other in any order, and so are scanned until nothing improves.
func (s *csa) scanTogether(group []connection) {
	for again := true; again; {
		again = false
		for _, c := range group {
			improved := s.scan(c)
			again = again || improved && c.arrival == c.departure
		}
	}
}

// scan reports whether a connection improves its arrival stop.
func (s *csa) scan(c connection) bool {
	from, to := s.routes[c.route].stops[c.position], s.routes[c.route].stops[c.position+1]
	ride, boarded := s.boarded[c.vehicle]
	if !boarded || ride.on > int(c.position) {
		previous, ready := s.readyFor(c, from.stop)
		if !ready || !from.boarding {
			return false
		}
		ride = leg{route: int(c.route), trip: int(c.trip), on: int(c.position), previous: previous}
		s.boarded[c.vehicle] = ride
	}
	if !to.alighting || c.arrival >= s.stops[to.stop].time { // CSA's limited walking
		return false
	}
	ride.off = int(c.position) + 1
	s.stops[to.stop] = arrival{c.arrival, new(ride)}
	s.scanOutHubs(to.stop)
	return true
}

// readyFor reports whether anyone can board a connection, and after which ride. It scans the in-hubs of its stop.
func (s *csa) readyFor(c connection, stop model.StopID) (previous *leg, ready bool) {
	latest := c.departure - s.r.Slack
	if s.r.At+s.r.Access[stop] <= latest {
		return nil, true
	}
	at := &s.stops[stop]
	for _, hub := range s.inHubs[stop] {
		if s.r.At+hub.time >= min(at.time, s.best.time) { // local pruning
			break
		}
		if from := s.hubs[hub.to]; from.time+hub.time < at.time {
			*at = arrival{from.time + hub.time, from.leg}
		}
	}
	return at.leg, at.time+s.r.ChangeAt(stop) <= latest
}

// scanOutHubs walks on from a stop that a connection has improved.
func (s *csa) scanOutHubs(stop model.StopID) {
	from := s.stops[stop]
	if time := from.time + s.r.Egress[stop]; time < s.best.time {
		s.best = arrival{time, from.leg}
	}
	for _, hub := range s.outHubs[stop] {
		time := from.time + hub.time
		if time >= s.best.time { // target pruning
			break
		}
		if time < s.hubs[hub.to].time {
			s.hubs[hub.to] = arrival{time, from.leg}
		}
	}
}
