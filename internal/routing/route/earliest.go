package route

import (
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
)

// This is RAPTOR's et(r, p), the earliest trip. The speed-up prefetch has to know which times to ask for. So it guesses
// the run among the starts of the runs, which lie together in memory, as if all kept one pace. Settle corrects any guess.

// Earliest returns the first run before a limit that someone who is ready at a position can get on, or the limit.
// Unless the limit is the number of runs, they must be in time for the run before it.
func (r *Route) Earliest(position int, ready model.Seconds, limit int) int {
	if limit < len(r.Runs) && r.Time(r.Before(limit-1), position) < ready {
		return limit - 1
	}
	return r.Settle(position, ready, r.guess(position, ready), limit)
}

// Settle is Earliest, from a guess.
func (r *Route) Settle(position int, ready model.Seconds, guess, limit int) int {
	run := min(guess, limit)
	for run < limit && r.Time(r.On(run), position) < ready {
		run++
	}
	for r.Time(r.Before(run), position) >= ready {
		run--
	}
	return run
}

func (r *Route) guess(position int, ready model.Seconds) int {
	if !r.guesses {
		return sort.Search(len(r.Runs), func(run int) bool { return r.Time(r.On(run), position) >= ready })
	}
	start := r.startFor(r.Base+position, ready)
	from, end := r.timetable.Guide.RunsAround(r.ID, start)
	return max(r.Stored(from+startingBefore(r.Runs[from:end], start)), 0)
}

// startFor returns about when a run starts that is at a call after some time has elapsed.
func (r *Route) startFor(call int, elapsed model.Seconds) model.Seconds {
	return r.at + model.Seconds(r.Step)*elapsed - r.timetable.Guide.Pace[call]
}

// startingBefore counts the runs that start before a time. It probes three at once, so that their cache misses overlap.
func startingBefore(runs []index.Run, time model.Seconds) (count int) {
	early := func(i int) int { return int(uint32(runs[i].Start-time) >> 31) }
	n := len(runs)
	for ; n > 3; n -= 3 * (n / 4) {
		part := n / 4
		count += part * (early(count+part-1) + early(count+2*part-1) + early(count+3*part-1))
	}
	if last := count + n - 1; n > 0 {
		count += min(early(count)+early(min(count+1, last))+early(last), n)
	}
	return count
}

// Entry is an entry of RAPTOR's Q: a route, and the position from which to scan it.
type Entry struct {
	Route    index.RouteID
	Position int32

	runs  []index.Run   // those among which start falls
	start model.Seconds // about when the earliest run starts
	guess int32         // the timetable's number of the first of runs; after Prefetch, that of the guess
}

// Prefetch guesses the earliest run of each entry, for those who are ready at each call. A guess is a chain of cache
// misses. These overlap if each link of the chain is taken for all routes at once.
func (r *Route) Prefetch(queue []Entry, ready []model.Seconds) {
	if !r.guesses {
		return
	}
	t := r.timetable
	for i := range queue {
		e, route := &queue[i], t.Route(queue[i].Route)
		call := int(route.First) + int(e.Position)
		e.start = r.startFor(call, ready[call])
		from, end := t.Guide.RunsAround(e.Route, e.start)
		e.runs, e.guess = route.Runs[from:end], int32(from)
		prefetch.List(e.runs)
	}
	for i := range queue {
		e, route := &queue[i], t.Route(queue[i].Route)
		e.guess += int32(startingBefore(e.runs, e.start))
		before, after := max(int(e.guess)-1, 0), min(int(e.guess), len(route.Runs)-1)
		prefetch.Pair(route.Address(before, int(e.Position)), route.Address(after, int(e.Position)))
	}
}

// EarliestOf is Earliest over all runs, at a position of the route of an entry. It starts from what Prefetch has guessed, if anything.
func (r *Route) EarliestOf(e *Entry, position int, ready model.Seconds) int {
	if e.runs == nil || position != int(e.Position) {
		return r.Earliest(position, ready, len(r.Runs))
	}
	return r.Settle(position, ready, max(r.Stored(int(e.guess)), 0), len(r.Runs))
}
