package plan

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/leastcost"
	"github.com/hubwalk/hubwalk/internal/routing/pruning"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// period stands for the journeys that leave between two times. A forward search from the first of those bounds how
// early they are anywhere, and the second how much they gain by leaving late.
type period struct {
	from     model.Seconds  // elapsed
	request  search.Request // the plan's, but after from
	earliest pruning.Earliest
	best     candidate // the cheapest journey with a ride among the anchor labels and the early arrivals, if any
}

const (
	// mostPeriods bounds the forward searches for the first journey. One more serves the next departures.
	mostPeriods = 8
	// early is how long after a period's fastest journey its early arrivals end.
	early = 5 * index.Minute
	// usualWalk is as much as the best journey of a town mostly walks.
	usualWalk = 20 * index.Minute
)

// divide is the speed-up departure-periods. It begins a new period after the best journey of each, for as long as that
// finds a cheaper one. By day this gives two, of which the second has the next departure. At night the fastest journeys walk
// for hours, and it goes on until the first vehicles of the morning.
func (s *Search) divide(ctx context.Context) error {
	s.periods = s.memory[:0]
	for from, least := model.Seconds(0), leastcost.Unbounded; ; {
		s.periods = s.memory[:len(s.periods)+1]
		p := &s.periods[len(s.periods)-1]
		if err := s.open(ctx, p, from); err != nil || p.best.rides == nil {
			return err
		}
		if p.best.cost >= least && !s.setsOutOnFoot(p, least) {
			return nil
		}
		from, least = p.best.after(), min(least, p.best.cost)
		if from >= s.r.Limit || len(s.periods) == mostPeriods || !s.r.Switches.Use(tuning.DeparturePeriods) {
			return nil
		}
		s.forward.Narrow(&p.earliest, from-p.from)
	}
}

// setsOutOnFoot reports whether a period may hold a journey below some cost, and begins before the vehicles run:
// its best journey walks far past the nearest stop.
func (s *Search) setsOutOnFoot(p *period, cost leastcost.Cost) bool {
	first, _ := s.r.Ends()
	on, _ := p.best.rides[0].Ends(s.r.Timetable)
	if s.r.Backward {
		_, on = p.best.rides[len(p.best.rides)-1].Ends(s.r.Timetable)
	}
	return first[on.Stop] > p.earliest.FirstWalk+longWalk && s.wish.Cost(p.best.start, p.best.end, 0, 0) < cost
}

// after returns a departure that is clearly another than c's. Whoever walks far and leaves a minute later, only walks far again.
func (c candidate) after() model.Seconds { return c.start + max(step, (c.walk-usualWalk)/2) }

// open makes a period of all journeys from some departure on. It adds to the pool its anchor labels, and the best of
// its early arrivals. That one often leaves later and walks less than any anchor, and so spares a period.
func (s *Search) open(ctx context.Context, p *period, from model.Seconds) error {
	p.from, p.request, p.best = from, s.r.After(from), candidate{}
	if err := s.findAnchorsWithARide(ctx, p); err != nil || p.best.rides == nil {
		return err
	}
	goal, fresh := s.goal(s.ceiling(from, p.best)), len(s.pool)
	goal.Last = max(from+p.earliest.Fastest()+early, p.best.end)
	err := s.gather(ctx, p, goal)
	if best := cheapest(s.pool[fresh:], s.r.MaxRides); best.rides != nil {
		p.best = best
	}
	return err
}

func (s *Search) findAnchorsWithARide(ctx context.Context, p *period) error {
	if err := s.findAnchors(ctx, p); err != nil || p.best.rides != nil || s.walksNear() {
		return err
	}
	// Beside a long walk all the way, the first vehicle of the morning is worth showing.
	if r := &p.request; !r.RideOnly && p.earliest.Fastest() == r.Direct {
		r.RideOnly = true
		if err := s.findAnchors(ctx, p); err != nil || p.best.rides != nil {
			return err
		}
	}
	if p.earliest.Fastest() == p.request.Limit {
		return nil
	}
	return s.findAnchorsThatWalkLess(ctx, p)
}

func (s *Search) findAnchors(ctx context.Context, p *period) error {
	if err := s.forward.Run(ctx, &p.request, s.bounds.Ahead, &p.earliest, true); err != nil {
		return err
	}
	for rides, walk := range s.forward.Journeys() {
		if len(rides) > 0 && walk <= s.r.MaxWalk {
			s.found.Add(rides...)
			s.addAnchor(p, s.found.At(s.found.Len()-1), walk)
		}
	}
	return nil
}

// findAnchorsThatWalkLess serves where the fastest journeys walk further than the request allows.
func (s *Search) findAnchorsThatWalkLess(ctx context.Context, p *period) error {
	first := s.found.Len()
	p.request.RideOnly = true
	err := s.pareto.Run(ctx, &p.request, s.bounds, &s.found)
	for i := first; i < s.found.Len(); i++ {
		s.addAnchor(p, s.found.At(i), s.tracer.Walk(s.r, s.found.At(i)))
	}
	return err
}

func (s *Search) addAnchor(p *period, rides []search.Ride, walk model.Seconds) {
	c := s.measure(rides, walk)
	s.pool = append(s.pool, c)
	if p.best.rides == nil || compare(c, p.best) < 0 {
		p.best = c
	}
}
