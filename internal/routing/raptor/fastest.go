package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// rivals holds, per number of rides, the fastest journey with at most so many. The last serves for all beyond.
// No journey is Pareto-optimal if it walks more than the fastest one with no more rides.
type rivals []mcLabel

// noRival stands for no journey.
func noRival(q *search.Query) mcLabel { return mcLabel{time: q.Limit, walk: min(q.Limit, q.MaxWalk)} }

// with returns the fastest journey with at most so many rides, and the most that an optimal one with at least so many walks.
func (r rivals) with(rides int) (rival mcLabel, mostWalk model.Seconds) {
	r = r[min(rides, len(r)-1):]
	for _, rival := range r {
		mostWalk = max(mostWalk, rival.walk)
	}
	return r[0], mostWalk
}

// Fastest holds HLRaptor's answer to a query, which bounds HLmcRaptor's before that has begun. The zero value is ready.
type Fastest struct {
	query          search.Query
	search         Search
	journeys       search.Journeys
	rivals         rivals
	access, egress model.Seconds // the shortest of each

	mirror search.Query
	turned bool // whether mirror is that of this query
}

// Run answers a query.
func (f *Fastest) Run(ctx context.Context, query *search.Query) error {
	f.query, f.turned, f.access, f.egress = *query, false, shortest(query.Access), shortest(query.Egress)
	f.journeys.Reset()
	q := &f.query
	if err := f.search.Run(ctx, q); err != nil {
		return err
	}
	if err := f.search.Journeys(&f.journeys); err != nil {
		return err
	}
	f.rivals = append(f.rivals[:0], noRival(q))
	for i := range f.journeys.Len() {
		rides, rival := f.journeys.At(i), mcLabel{time: q.Direct, walk: q.Direct}
		if len(rides) > 0 {
			rival.walk = f.search.trail.Shorten(q, rides)
			rival.time = q.Elapsed(rides)
		}
		if rival.walk > q.MaxWalk {
			rival = noRival(q)
		}
		for len(f.rivals) <= search.Boardings(rides) {
			f.rivals = append(f.rivals, f.rivals[len(f.rivals)-1])
		}
		f.rivals[search.Boardings(rides)] = rival
	}
	return nil
}

// Journeys returns the answer, with its walks shortened.
func (f *Fastest) Journeys() *search.Journeys { return &f.journeys }

// elapsed returns the time that the fastest journey of all takes, or the query's limit.
func (f *Fastest) elapsed() model.Seconds { return f.search.Bound() }

// earliest returns, per stop, a time before which nobody is there, on foot or aboard.
func (f *Fastest) earliest() []landmark.Least {
	if q := &f.query; !f.turned {
		f.mirror.Mirror(q, 0, f.search.Earliest(), f.search.Bound())
		earliest, static := f.mirror.ToGo().Stop, q.FromOrigin.Stop
		if q.Backward {
			static = q.ToDestination.Stop
		}
		for stop, least := range static[:len(q.Timetable.Change)] {
			earliest[stop] = max(earliest[stop], least)
		}
	}
	f.turned = true
	return f.mirror.ToGo().Stop
}

// ends returns the least that a journey with a ride walks.
func (f *Fastest) ends() model.Seconds { return f.access + f.egress }

// prepaid returns the shortest last walk of the query, or of one that runs against it.
func (f *Fastest) prepaid(q *search.Query) model.Seconds {
	if q.Backward {
		return f.access
	}
	return f.egress
}
