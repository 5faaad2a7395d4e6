package mcraptor

import (
	"cmp"
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/pruning"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// The paper's HLmcRaptor fills the whole network with labels, since a journey may be late if it walks little or rides
// seldom. With anchor labels, Search divides the Pareto set into passes so that none is free in more than one of time,
// rides and walk. Each pass finds either the journeys before a later limit, or those with one more ride.
// Which comes next changes only the speed.

const (
	// fewRides is up to how many rides a pass by rides is cheaper than one by time, and someRides the same for short walks.
	fewRides, someRides = 3, 5
	// shortWalk is an avoidable walk that leaves few choices.
	shortWalk model.Seconds = 300
)

// Search is HLmcRaptor. It keeps its memory from one request to the next, and serves one goroutine. The zero value is ready.
type Search struct {
	r        *search.Request
	anchors  []pruning.Anchor
	least    model.Seconds // no journey with a ride walks less
	measured bool          // whether least counts the walks between rides too

	results      []result      // of the passes that have ended
	floor        model.Seconds // they hold all journeys that end before this
	fewest, most int           // the rides of the journeys that a pass looks for

	rounds   rounds
	forward  pruning.Forward
	earliest pruning.Earliest
	backward pruning.Backward
	walks    pruning.MinimumWalk
	nearbies transfer.Nearbies
	open     pruning.TimeBounds // for a pass without a limit of its own
	unknown  pruning.WalkBounds // all 0
}

// Run adds the Pareto set to journeys, in order of rides and then of walk.
func (s *Search) Run(ctx context.Context, r *search.Request, bounds lowerbound.Both, journeys *search.Journeys) error {
	s.r, s.results, s.floor, s.fewest, s.most = r, s.results[:0], 0, 0, r.MaxRides
	s.rounds.least, s.rounds.nearby = bounds.Ahead, s.nearby(r.Backward)
	s.rounds.rides.Reset()
	s.open.Open(r)
	s.unknown.Resize(r)
	if err := s.findAll(ctx, bounds); err != nil {
		return err
	}
	slices.SortFunc(s.results, func(a, b result) int { return cmp.Or(cmp.Compare(a.rides, b.rides), cmp.Compare(a.walk, b.walk)) })
	for _, found := range s.results {
		s.rounds.rides.Trace(r, found.last, journeys)
		journey.SkipLoops(r.Timetable, journeys.At(journeys.Len()-1))
	}
	return nil
}

func (s *Search) nearby(backward bool) *transfer.Nearby {
	if !s.r.Switches.Use(tuning.NearbyStops) {
		return nil
	}
	return s.nearbies.Going(s.r.Labels, backward)
}

func (s *Search) findAll(ctx context.Context, bounds lowerbound.Both) error {
	r, f := s.r, &s.earliest
	if !r.Switches.Use(tuning.AnchorLabels) {
		s.anchors, s.rounds.prepaid = append(s.anchors[:0], pruning.NoAnchor(r)), 0
		return s.pass(ctx, &s.open, nil)
	}
	if err := s.forward.Run(ctx, r, bounds.Ahead, f, false); err != nil || f.Fastest() == r.Limit {
		return err
	}
	s.anchors, s.least, s.rounds.prepaid = s.forward.Anchors(s.anchors), f.FirstWalk+f.LastWalk, f.LastWalk
	s.measured = false
	s.walks.Reset(r, f, s.nearby(!r.Backward))
	s.backward.Reset(r, f, bounds.Behind)
	if err := s.earlyPass(ctx); err != nil {
		return err
	}
	if err := s.passWith(ctx, 1); err != nil {
		return err
	}
	for s.reach(s.fewest) > s.least {
		if err := s.nextPass(ctx); err != nil {
			return err
		}
	}
	return nil
}

// earlyPass is the speed-up of that name. It finds the journeys that take up to a seventh longer than the fastest.
// Their bounds are narrow, and all later journeys must then walk less.
func (s *Search) earlyPass(ctx context.Context) error {
	fastest, switches := s.earliest.Fastest(), &s.r.Switches
	limit := fastest + fastest/7 + 1
	if limit >= s.r.Limit || s.reach(fewRides) <= s.least+shortWalk || !switches.Use(tuning.BackwardPruning) || !switches.Use(tuning.EarlyPass) {
		return nil
	}
	return s.passBefore(ctx, limit)
}

// nextPass allows a later arrival or one more ride. When neither can pay any more, it finds all that is left.
func (s *Search) nextPass(ctx context.Context) error {
	reach := s.reach(s.most)
	avoidable := reach - s.least
	limit, known := s.nextLimit(reach - avoidable/8)
	byTime := avoidable > 0 && limit < s.r.Limit
	switch {
	case byTime && !known && (s.fewest <= fewRides || s.fewest <= someRides && avoidable < shortWalk):
		return s.passWith(ctx, s.fewest)
	case byTime && !known && avoidable < shortWalk && s.mayMeasure():
		return s.measureLeast(ctx)
	case byTime && s.r.Switches.Use(tuning.BackwardPruning):
		return s.passBefore(ctx, limit)
	case s.reach(s.fewest) > reach: // more rides must walk less
		return s.passWith(ctx, s.fewest)
	default:
		return s.passWith(ctx, s.most)
	}
}

func (s *Search) mayMeasure() bool {
	return !s.measured && s.r.Switches.Use(tuning.MinimumWalk) && s.r.Switches.Use(tuning.LeastWalk)
}

// measureLeast is the speed-up least-walk. The last minutes on foot often cannot be avoided, and passes by time would
// go on to the limit to learn that. With any number of rides, the minimum walk tells it at once.
func (s *Search) measureLeast(ctx context.Context) (err error) {
	s.measured = true
	s.least, err = s.walks.Extend(ctx, s.most, s.reach(1))
	return err
}

// nextLimit doubles the time, but stops at a journey that is known to walk no more than so much.
func (s *Search) nextLimit(walk model.Seconds) (limit model.Seconds, known bool) {
	limit = 2*max(s.floor, s.earliest.Fastest()) + 1
	for _, found := range s.results {
		if found.walk <= walk && found.time > s.floor && found.time <= limit {
			limit, known = found.time, true
		}
	}
	return limit, known
}

// passWith is a pass for the journeys of at most so many rides, however late.
func (s *Search) passWith(ctx context.Context, most int) error {
	all := s.most
	s.most = min(most, all)
	defer func() { s.fewest, s.most = s.most+1, all }()
	if !s.r.Switches.Use(tuning.MinimumWalk) {
		return s.pass(ctx, &s.open, nil)
	}
	least, err := s.walks.Extend(ctx, s.most, s.reach(1))
	if err != nil || s.fewest > 0 && least >= s.reach(1) {
		return err
	}
	return s.pass(ctx, &s.open, &s.walks)
}

// passBefore is a pass for the journeys that end before a limit.
func (s *Search) passBefore(ctx context.Context, limit model.Seconds) error {
	between := s.reach(2) - s.earliest.FirstWalk - s.earliest.LastWalk
	var nearby *transfer.Nearby
	if between <= transfer.NearbyRadius {
		nearby = s.nearby(!s.r.Backward)
	}
	if err := s.backward.Run(ctx, limit, s.reach(1)-s.earliest.FirstWalk, between, nearby); err != nil {
		return err
	}
	err := s.pass(ctx, &s.backward.TimeBounds, nil)
	s.floor = limit
	return err
}

// pass finds the journeys within some bounds that no earlier pass has found or beaten. It may go without those on the walk.
func (s *Search) pass(ctx context.Context, times *pruning.TimeBounds, walks *pruning.MinimumWalk) error {
	m := &s.rounds
	m.reset(s.r, times)
	err := m.run(ctx, s.fewest == 0 && s.r.Walkable(), s.most, func(rides int) { s.tighten(rides, walks) })
	s.results = append(s.results, m.results...)
	return err
}

// tighten rules out what is beaten whenever a journey has at least so many rides.
// Ties with the anchor labels stay, since the passes have yet to find those.
func (s *Search) tighten(rides int, walks *pruning.MinimumWalk) {
	m, fewest := &s.rounds, max(rides, s.fewest)
	anchor := s.anchors[min(fewest, len(s.anchors)-1)]
	m.deadlines.add(anchor.Time+1, anchor.Walk)
	for _, known := range s.results {
		if known.time >= s.floor && known.rides <= fewest {
			m.target.add(0, known.label)
			m.deadlines.add(known.time, known.walk)
		}
	}
	m.reach, m.nextReach = s.reach(rides), s.reach(rides+1)
	m.walks, m.nextWalks = s.unknown, s.unknown
	if walks != nil {
		more := s.most - max(rides, 1)
		m.walks, m.nextWalks = walks.With(more+1), walks.With(more)
	}
}

// reach returns the walk from which a journey with at least so many rides is beaten: by an anchor label, or by a result
// that no journey which is still to be found can precede.
func (s *Search) reach(rides int) model.Seconds {
	rides = max(rides, s.fewest)
	if rides > s.most {
		return 0
	}
	reach := model.Seconds(0)
	for _, anchor := range s.anchors[min(rides, len(s.anchors)-1):] {
		reach = max(reach, anchor.Walk+1)
	}
	for _, found := range s.results {
		if found.rides <= rides && found.time <= s.floor {
			reach = min(reach, found.walk)
		}
	}
	return reach
}
