package transit

import (
	"cmp"

	"github.com/hubwalk/hubwalk/internal/routing/plan"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// The limits of a plan.
const (
	MaxCount       = 50
	MaxWalkPenalty = 100
)

const defaultCount = 3

// wish reads what only a plan takes from a query.
func (q *Query) wish(o *Options) (plan.Wish, error) {
	switch inBounds := o.WalkPenalty >= 0 && o.WalkPenalty <= MaxWalkPenalty; {
	case q.Algorithm != Plan:
		return plan.Wish{}, nil
	case q.Count < 0 || q.Count > MaxCount:
		return plan.Wish{}, invalid("the count is %d, and must be from 1 to %d, or 0 for %d", q.Count, MaxCount, defaultCount)
	case !inBounds:
		return plan.Wish{}, invalid("the walk penalty is %v, and must be from 0 to %d", o.WalkPenalty, MaxWalkPenalty)
	}
	wish := plan.Wish{Count: cmp.Or(q.Count, defaultCount), Penalties: search.Penalties{Walk: o.WalkPenalty, Change: ceil(o.ChangePenalty)}}
	return wish, checkDuration("change penalty", o.ChangePenalty)
}
