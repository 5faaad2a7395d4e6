package reference

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// HLRaptor returns the Pareto set over arrival and number of rides, in order of rides. It is the paper's section 3.
func (n *Network) HLRaptor(ctx context.Context, r *search.Request, journeys *search.Journeys) error {
	t, target := n.forward(), r.At+min(r.Limit, r.Direct)
	if r.Direct < r.Limit {
		journeys.Add()
	}
	results, err := hlRaptor(ctx, t, forwardFrom(r, r.At), target)
	for _, result := range results {
		journeys.Add(t.rides(result.leg)...)
	}
	return err
}

// query is one search of HLRaptor, in either direction of time.
type query struct {
	time           model.Seconds
	source, target []model.Seconds // per stop: the walk from the source, and that to the target
	// A boarding takes slackOn, and changeOn too after another ride. An alighting takes slackOff, and changeOff too before another.
	slackOn, slackOff   model.Seconds
	changeOn, changeOff func(model.StopID) model.Seconds
}

func noChange(model.StopID) model.Seconds { return 0 }

func forwardFrom(r *search.Request, time model.Seconds) query {
	return query{time: time, source: r.Access, target: r.Egress, slackOn: r.Slack, changeOn: r.ChangeAt, changeOff: noChange}
}

// arrival is a time at a stop, a hub or the target, and the last ride before it.
type arrival struct {
	time model.Seconds
	leg  *leg
}

func unreached(places int) []arrival { return slices.Repeat([]arrival{{time: model.Never}}, places) }

type raptor struct {
	*transit
	query
	stops, hubs []arrival // τu and τh, after at least one ride
	ready       []arrival // per stop: when one can board in this round, if the last round has marked it
	best        arrival   // at the target
}

// hlRaptor returns the arrival of each round that improves on a time at the target.
func hlRaptor(ctx context.Context, t *transit, q query, toBeat model.Seconds) (results []arrival, _ error) {
	s := raptor{transit: t, query: q, stops: unreached(len(t.visits)), hubs: unreached(len(t.served)), ready: unreached(len(t.visits)), best: arrival{time: toBeat}}
	for stop := range s.ready {
		if q.source[stop] < model.Never {
			s.ready[stop].time = q.time + q.source[stop] + q.slackOn
		}
	}
	for ctx.Err() == nil {
		before := s.best
		improved := s.scanRoutes()
		if s.best != before {
			results = append(results, s.best)
		}
		if len(improved) == 0 {
			break
		}
		improved = append(improved, s.scanHubs(s.scanStops(improved))...)
		s.ready = unreached(len(s.ready))
		for _, stop := range improved {
			s.ready[stop] = arrival{s.stops[stop].time + q.changeOn(stop) + q.slackOn, s.stops[stop].leg}
		}
	}
	return results, ctx.Err()
}

// scanRoutes is the first phase of a round, as in RAPTOR. It returns the stops that it improves.
func (s *raptor) scanRoutes() (improved []model.StopID) {
	queue := s.collect(func(stop model.StopID) bool { return s.ready[stop].time < s.best.time })
	seen := make([]bool, len(s.stops))
	for i, r := range s.routes {
		riding := leg{route: i, trip: len(r.trips)}
		for position := queue[i]; position < len(r.stops); position++ {
			c := r.stops[position]
			if riding.trip < len(r.trips) && c.alighting {
				riding.off = position
				better := s.alight(riding, c.stop, r.trips[riding.trip][position].arrival+s.slackOff)
				if better && !seen[c.stop] {
					improved, seen[c.stop] = append(improved, c.stop), true
				}
			}
			ready := s.ready[c.stop]
			if c.boarding && riding.trip > 0 && ready.time <= r.trips[riding.trip-1][position].departure {
				riding.trip, riding.on, riding.previous = r.earliestTrip(position, ready.time), position, ready.leg
			}
		}
	}
	return improved
}

// alight ends a ride at a stop. It reports whether that improves the stop, under local and target pruning.
func (s *raptor) alight(ride leg, stop model.StopID, time model.Seconds) bool {
	if end := time + s.target[stop]; end < s.best.time && s.target[stop] < model.Never {
		s.best = arrival{end, new(ride)}
	}
	time += s.changeOff(stop)
	if time >= min(s.stops[stop].time, s.best.time) {
		return false
	}
	s.stops[stop] = arrival{time, new(ride)}
	return true
}

// scanStops is the first sub-phase: from the improved stops to their out-hubs. It returns the hubs that it improves.
func (s *raptor) scanStops(stops []model.StopID) (improved []int32) {
	seen := make([]bool, len(s.hubs))
	for _, stop := range stops {
		for _, hub := range s.outHubs[stop] {
			time := s.stops[stop].time + hub.time
			if time >= s.best.time { // the target pruning optimization
				break
			}
			if time >= s.hubs[hub.to].time {
				continue
			}
			s.hubs[hub.to] = arrival{time, s.stops[stop].leg}
			if !seen[hub.to] {
				improved, seen[hub.to] = append(improved, hub.to), true
			}
		}
	}
	return improved
}

// scanHubs is the second sub-phase: from the improved hubs to the stops that have them as in-hubs. It returns the stops
// that it improves, some more than once.
func (s *raptor) scanHubs(hubs []int32) (improved []model.StopID) {
	for _, hub := range hubs {
		for _, stop := range s.served[hub] {
			time := s.hubs[hub].time + stop.time
			if time >= s.best.time { // the target pruning optimization
				break
			}
			if time < s.stops[stop.to].time {
				s.stops[stop.to] = arrival{time, s.hubs[hub].leg}
				improved = append(improved, model.StopID(stop.to))
			}
		}
	}
	return improved
}
