package reference

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// HLmcRaptor returns the Pareto set over arrival, number of rides and walking time, in order of rides.
// It is "HLmcRaptor: HLRaptor with multiple criteria" in the paper's section 3.
func (n *Network) HLmcRaptor(ctx context.Context, r *search.Request, journeys *search.Journeys) error {
	t := n.forward()
	s := mcRaptor{transit: t, r: r, stops: make([]bag, len(t.visits)), hubs: make([]bag, len(t.served))}
	if r.Direct < r.Limit {
		s.target.insert(label{time: r.At + r.Direct, walk: r.Direct})
	}
	for stop := range s.stops {
		s.offer(&s.stops[stop], label{time: r.At + r.Access[stop], walk: r.Access[stop]})
	}
	for ctx.Err() == nil {
		results := s.target.of(s.round)
		slices.SortFunc(results, func(a, b label) int { return cmp.Compare(a.walk, b.walk) })
		for _, l := range results {
			journeys.Add(t.rides(l.leg)...)
		}
		if marked := s.markStops(); !marked {
			break
		}
		s.round++
		s.scanRoutes()
		s.scanStops()
		s.scanHubs()
	}
	return ctx.Err()
}

// label is a partial journey.
type label struct {
	time, walk model.Seconds
	round      int
	leg        *leg
}

func (l label) dominates(other label) bool { return l.time <= other.time && l.walk <= other.walk }

func (l label) after(walk model.Seconds) label {
	return label{l.time + walk, l.walk + walk, l.round, l.leg}
}

// bag holds labels that do not dominate each other. It serves all rounds, so that those of earlier rounds prune: local pruning.
type bag []label

func (b bag) dominates(l label) bool {
	return slices.ContainsFunc(b, func(other label) bool { return other.dominates(l) })
}

func (b *bag) insert(l label) {
	if !b.dominates(l) {
		*b = append(slices.DeleteFunc(*b, l.dominates), l)
	}
}

// of returns the labels that a round has inserted.
func (b bag) of(round int) (labels []label) {
	for _, l := range b {
		if l.round == round {
			labels = append(labels, l)
		}
	}
	return labels
}

type mcRaptor struct {
	*transit
	r           *search.Request
	round       int
	stops, hubs []bag
	target      bag
	marked      [][]label // per stop: the labels of the last round
}

// pruned is target pruning.
func (s *mcRaptor) pruned(l label) bool { return l.time >= s.r.At+s.r.Limit || s.target.dominates(l) }

func (s *mcRaptor) offer(b *bag, l label) {
	if !s.pruned(l) {
		b.insert(l)
	}
}

// markStops sets the labels of the last round aside, and reports whether there are any.
func (s *mcRaptor) markStops() (marked bool) {
	s.marked = make([][]label, len(s.stops))
	for stop, b := range s.stops {
		s.marked[stop] = b.of(s.round)
		marked = marked || len(s.marked[stop]) > 0
	}
	return marked
}

// passenger is a label of a route's bag.
type passenger struct {
	leg
	walk model.Seconds
}

// scanRoutes is the first phase of a round, as in McRAPTOR.
func (s *mcRaptor) scanRoutes() {
	queue := s.collect(func(stop model.StopID) bool { return len(s.marked[stop]) > 0 })
	for i, r := range s.routes {
		var aboard []passenger
		for position := queue[i]; position < len(r.stops); position++ {
			c := r.stops[position]
			for _, p := range aboard {
				if c.alighting {
					p.off = position
					s.alight(p, c.stop, r.trips[p.trip][position].arrival)
				}
			}
			for _, l := range s.marked[c.stop] {
				trip := r.earliestTrip(position, s.ready(l, c.stop))
				if c.boarding && trip < len(r.trips) {
					aboard = board(aboard, passenger{leg{route: i, trip: trip, on: position, previous: l.leg}, l.walk})
				}
			}
		}
	}
}

func (s *mcRaptor) ready(l label, stop model.StopID) model.Seconds {
	if l.leg == nil {
		return l.time + s.r.Slack
	}
	return l.time + s.r.Slack + s.r.ChangeAt(stop)
}

func board(aboard []passenger, p passenger) []passenger {
	if slices.ContainsFunc(aboard, func(other passenger) bool { return other.trip <= p.trip && other.walk <= p.walk }) {
		return aboard
	}
	return append(slices.DeleteFunc(aboard, func(other passenger) bool { return p.trip <= other.trip && p.walk <= other.walk }), p)
}

func (s *mcRaptor) alight(p passenger, stop model.StopID, time model.Seconds) {
	l := label{time: time, walk: p.walk, round: s.round}
	if s.pruned(l) || s.stops[stop].dominates(l) {
		return
	}
	l.leg = new(p.leg)
	s.stops[stop].insert(l)
	s.offer(&s.target, l.after(s.r.Egress[stop]))
}

// scanStops takes each new label of a stop to its out-hubs.
func (s *mcRaptor) scanStops() { s.propagate(s.stops, s.outHubs, s.hubs) }

// scanHubs takes each new label of a hub to the stops that have it as an in-hub.
func (s *mcRaptor) scanHubs() { s.propagate(s.hubs, s.served, s.stops) }

func (s *mcRaptor) propagate(from []bag, lists [][]link, to []bag) {
	for i, b := range from {
		for _, l := range b.of(s.round) {
			for _, link := range lists[i] {
				walked := l.after(link.time)
				if s.pruned(walked) { // the rest of the list is further still
					break
				}
				to[link.to].insert(walked)
			}
		}
	}
}
