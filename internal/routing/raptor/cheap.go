package raptor

import (
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// firstDelay is how long after the fastest journey the first pass of Cheap ends.
const firstDelay model.Seconds = 600

// ceiling is the highest cost that is wanted of HLmcRaptor. It is infinite for the whole Pareto set.
type ceiling struct {
	search.Penalties
	margin, cost float64
	soonest      model.Seconds // no journey that is still to be found takes less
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
	for i := range min(len(r.deadlines), int(r.reach/walkStep)+1) {
		r.deadlines[i] = min(r.deadlines[i], c.deadline(model.Seconds(i*walkStep), rides))
	}
}

// deadline returns the time from which a journey would cost more.
func (c *ceiling) deadline(walk model.Seconds, rides int) model.Seconds {
	return beyond(c.cost - c.Cost(0, walk, rides))
}

// reach returns the walk from which even the fastest journey would cost more.
func (c *ceiling) reach(rides int) model.Seconds {
	if room := c.cost - c.Cost(c.soonest, 0, rides) + 1; room <= 0 {
		return 0
	} else if c.Walk > 0 {
		return beyond(room / c.Walk)
	}
	return model.Never
}

// beyond returns a time that exceeds a number of seconds, whatever its rounding.
func beyond(seconds float64) model.Seconds {
	switch {
	case seconds < -2:
		return 0
	case seconds < float64(model.Never-2):
		return model.Seconds(seconds + 2)
	default:
		return model.Never
	}
}

// Cheap adds to journeys the part of the Pareto set of f's query that costs at most margin more than its cheapest
// journey. That costs no more than known. Each pass lowers the ceiling, and leaves the next less room to walk.
func (m *Multi) Cheap(ctx context.Context, f *Fastest, penalties search.Penalties, known float64, margin model.Seconds, journeys *search.Journeys) error {
	q, best, c := &f.query, f.elapsed(), &m.ceiling
	m.reset(q, f, f.rivals)
	*c = ceiling{Penalties: penalties, margin: float64(margin), cost: known + float64(margin), soonest: best}
	for rides, rival := range f.rivals {
		if rival.time < q.Limit {
			c.lower(rival, rides)
		}
	}
	for delay := firstDelay; ; delay *= 3 {
		// A journey also has to make its shortest first and last walk.
		limit := min(q.Limit, c.deadline(min(q.Direct, f.ends()), 0))
		if c.soonest >= limit {
			break
		}
		if best+delay+delay/2 < limit {
			limit = best + delay
		}
		if err := m.passBefore(ctx, limit); err != nil {
			return err
		}
		c.soonest = limit
	}
	m.results = slices.DeleteFunc(m.results, func(r result) bool { return penalties.Cost(r.time, r.walk, r.rides) > c.cost })
	m.report(journeys)
	return nil
}
