package raptor

import (
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// ceiling is the highest cost that is wanted of HLmcRaptor. It is infinite for the whole Pareto set.
type ceiling struct {
	search.Penalties
	margin, cost float64
	soonest      model.Seconds // the elapsed time of the fastest journey
}

// lower takes note of a journey.
func (c *ceiling) lower(l mcLabel, rides int) {
	c.cost = min(c.cost, c.Cost(l.time, l.walk, rides)+c.margin)
}

// prune rules out what costs more, if it has at least so many rides.
func (c *ceiling) prune(r *rounds, rides int) {
	if math.IsInf(c.cost, 1) {
		return
	}
	r.reach, r.nextReach = min(r.reach, c.reach(rides)), min(r.nextReach, c.reach(rides+1))
	for i := range min(len(r.deadlines), int(r.reach/walkStep)+1) {
		r.deadlines[i] = min(r.deadlines[i], above(c.cost-c.Cost(0, model.Seconds(i*walkStep), rides)))
	}
}

// reach returns the walk from which even the fastest journey would cost more.
func (c *ceiling) reach(rides int) model.Seconds {
	if room := c.cost - c.Cost(c.soonest, 0, rides) + 1; room <= 0 {
		return 0
	} else if c.Walk > 0 {
		return above(room / c.Walk)
	}
	return model.Never
}

// above returns a time that exceeds a number of seconds, whatever its rounding.
func above(seconds float64) model.Seconds {
	return model.Seconds(min(max(seconds, -2)+2, float64(model.Never)))
}

// Cheap adds to journeys the part of the Pareto set that costs at most margin more than its cheapest journey.
// The cost of HLRaptor's journeys bounds both the arrival and the walk of those, so one narrow pass finds them.
func (m *Multi) Cheap(ctx context.Context, q *search.Query, penalties search.Penalties, margin model.Seconds, journeys *search.Journeys) error {
	best, err := m.start(ctx, q)
	if err != nil || best == q.Limit {
		return err
	}
	m.ceiling = ceiling{Penalties: penalties, margin: float64(margin), cost: math.Inf(1), soonest: best}
	for rides, rival := range m.fastest.rivals {
		if rival.time < q.Limit {
			m.ceiling.lower(rival, rides)
		}
	}
	// A journey also has to make its shortest first and last walk.
	limit := min(q.Limit, above(m.ceiling.cost-penalties.Cost(0, min(q.Direct, shortest(q.Access)+shortest(q.Egress)), 0)))
	if err := m.rounds.corridor.compute(ctx, q, limit, min(m.reach(2), m.ceiling.reach(2)), &m.fastest.search); err != nil {
		return err
	}
	if err := m.pass(ctx, q, limit); err != nil {
		return err
	}
	m.results = slices.DeleteFunc(m.results, func(r result) bool { return penalties.Cost(r.time, r.walk, r.rides) > m.ceiling.cost })
	m.report(q, journeys)
	return nil
}
