package reference

import (
	"context"
	"maps"
	"slices"
	"sort"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// HLprCSA returns what HLprRaptor does. It is "HLprCSA: Profile queries with HLCSA" in the paper's section 4.
func (n *Network) HLprCSA(ctx context.Context, r *search.Request, within model.Seconds, journeys *search.Journeys) error {
	t, all := n.forward(), n.connections()
	s := profileCSA{
		transit: t, r: r, end: r.At + min(r.Limit, within+r.Direct),
		stops: make([]profile, len(t.visits)), hubs: make([]profile, len(t.served)), seated: map[int32]onward{},
	}
	// The connections go in order of falling departure, those with the same times together.
	for rest := all[firstFrom(all, r.At):firstFrom(all, s.end)]; len(rest) > 0 && ctx.Err() == nil; {
		first := len(rest) - 1
		for first > 0 && together(rest[first-1:first+1]) == 2 {
			first--
		}
		s.scanTogether(rest[first:])
		rest = rest[:first]
	}
	for _, p := range slices.Backward(s.source) {
		if p.departure <= r.At+within && p.arrival-p.departure < r.Direct {
			rides := t.rides(p.leg)
			slices.Reverse(rides) // the scan has linked each to the one after it
			journeys.Add(rides...)
		}
	}
	return ctx.Err()
}

// pair is a departure from some place, with its arrival at the target and its first ride.
type pair struct {
	departure, arrival model.Seconds
	leg                *leg
}

// profile is a bag of Pareto-optimal pairs, the last departure first.
type profile []pair

// from returns the best pair for someone who is ready at a time.
func (p profile) from(time model.Seconds) pair {
	if later := sort.Search(len(p), func(i int) bool { return p[i].departure < time }); later > 0 {
		return p[later-1]
	}
	return pair{arrival: model.Never}
}

// insert adds a pair in place of those that it dominates, and reports whether it is not dominated itself.
func (p *profile) insert(added pair) bool {
	if p.from(added.departure).arrival <= added.arrival {
		return false
	}
	first := sort.Search(len(*p), func(i int) bool { return (*p)[i].departure <= added.departure })
	end := first
	for end < len(*p) && (*p)[end].arrival >= added.arrival {
		end++
	}
	*p = slices.Replace(*p, first, end, added)
	return true
}

// onward is the best that the passengers of a trip can do: where they get off, and how they go on.
type onward struct {
	arrival model.Seconds
	off     int
	next    *leg
}

type profileCSA struct {
	*transit
	r           *search.Request
	end         model.Seconds // no arrival is wanted from then on
	stops, hubs []profile
	source      profile
	seated      map[int32]onward // by vehicle
}

// scanTogether is that of HLCSA. Each scan starts from what the passengers could do after the whole group.
func (s *profileCSA) scanTogether(group []connection) {
	after := map[int32]onward{}
	for _, c := range group {
		if c.arrival == c.departure {
			after[c.vehicle] = s.aboard(c)
		}
	}
	for again := true; again; {
		again = false
		maps.Copy(s.seated, after)
		for _, c := range slices.Backward(group) {
			improved := s.scan(c)
			again = again || improved && c.arrival == c.departure
		}
	}
}

func (s *profileCSA) aboard(c connection) onward {
	if best, ok := s.seated[c.vehicle]; ok {
		return best
	}
	return onward{arrival: s.end}
}

// scan reports whether a connection improves the profile of its departure stop.
func (s *profileCSA) scan(c connection) bool {
	from, to := s.routes[c.route].stops[c.position], s.routes[c.route].stops[c.position+1]
	best := s.aboard(c)
	if to.alighting {
		best = s.alight(c, to.stop, best)
	}
	if best.arrival == s.end {
		return false
	}
	s.seated[c.vehicle] = best
	ride := leg{route: int(c.route), trip: int(c.trip), on: int(c.position), off: best.off, previous: best.next}
	return from.boarding && s.board(from.stop, pair{c.departure - s.r.Slack, best.arrival, &ride})
}

// alight weighs the walk to the target, and the bags of the stop's out-hubs, against staying on.
func (s *profileCSA) alight(c connection, stop model.StopID, best onward) onward {
	off := int(c.position) + 1
	if arrival := c.arrival + s.r.Egress[stop]; arrival < best.arrival {
		best = onward{arrival, off, nil}
	}
	for _, hub := range s.outHubs[stop] {
		if c.arrival+hub.time >= best.arrival { // target pruning
			break
		}
		if p := s.hubs[hub.to].from(c.arrival + hub.time); p.arrival < best.arrival {
			best = onward{p.arrival, off, p.leg}
		}
	}
	return best
}

// board offers a pair to its stop and, if that takes it, to the source and to the stop's in-hubs.
func (s *profileCSA) board(stop model.StopID, p pair) bool {
	if improved := s.stops[stop].insert(p); !improved {
		return false
	}
	if departure := p.departure - s.r.Access[stop]; departure >= s.r.At {
		s.source.insert(pair{departure, p.arrival, p.leg})
	}
	for _, hub := range s.inHubs[stop] {
		departure := p.departure - s.r.ChangeAt(stop) - hub.time
		if departure < s.r.At {
			break
		}
		s.hubs[hub.to].insert(pair{departure, p.arrival, p.leg})
	}
	return true
}
