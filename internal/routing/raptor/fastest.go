package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// fastest holds HLRaptor's answer, which bounds HLmcRaptor's before that has begun: no journey is
// Pareto-optimal if it walks more than the fastest one with no more rides.
type fastest struct {
	rivals []mcLabel // per number of rides: the fastest journey with at most so many. The last serves for all beyond.

	search   Search
	journeys search.Journeys
}

// compute returns the elapsed time of the fastest journey of all, or the query's limit.
func (f *fastest) compute(ctx context.Context, q *search.Query) (model.Seconds, error) {
	f.journeys.Reset()
	if err := f.search.Run(ctx, q); err != nil {
		return 0, err
	}
	if err := f.search.Journeys(&f.journeys); err != nil {
		return 0, err
	}
	none := mcLabel{time: q.Limit, walk: min(q.Limit, q.MaxWalk)}
	f.rivals = append(f.rivals[:0], none)
	for i := range f.journeys.Len() {
		rides, rival := f.journeys.At(i), mcLabel{time: q.Direct, walk: q.Direct}
		if len(rides) > 0 {
			rival.walk = f.search.trail.Shorten(q, rides)
			rival.time = q.Elapsed(rides)
		}
		if rival.walk > q.MaxWalk {
			rival = none
		}
		for len(f.rivals) <= search.Boardings(rides) {
			f.rivals = append(f.rivals, f.rivals[len(f.rivals)-1])
		}
		f.rivals[search.Boardings(rides)] = rival
	}
	return f.search.Bound(), nil
}

// with returns the fastest journey with at most so many rides, and the most that an optimal one with at least so many walks.
func (f *fastest) with(rides int) (rival mcLabel, mostWalk model.Seconds) {
	rivals := f.rivals[min(rides, len(f.rivals)-1):]
	for _, r := range rivals {
		mostWalk = max(mostWalk, r.walk)
	}
	return rivals[0], mostWalk
}
