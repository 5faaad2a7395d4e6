package raptor

import (
	"iter"
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

const (
	unmarked = math.MaxInt32
	// Once one stop in crowded is marked, it is quicker to look along each route than from each stop.
	crowded = 12
)

// queue is RAPTOR's Q: the routes to scan in a round, each from the first marked stop that the search meets.
type queue struct {
	timetable *index.Timetable
	step      int32
	stops     []model.StopID // marked since the last drain
	marked    []bool         // the same, per stop
	first     []int32        // per route: its first marked position times step, or unmarked
}

func (q *queue) reset(t *index.Timetable, step int) {
	q.timetable, q.step, q.stops = t, int32(step), q.stops[:0]
	q.marked, q.first = search.Fill(q.marked, t.Visits.Len(), false), search.Fill(q.first, t.Calls.Len(), unmarked)
}

func (q *queue) mark(stop model.StopID) { q.stops, q.marked[stop] = append(q.stops, stop), true }

func (q *queue) empty() bool { return len(q.stops) == 0 }

// drain yields each route through a marked stop with its first marked position, and unmarks all.
func (q *queue) drain() iter.Seq2[index.RouteID, int] {
	return func(yield func(index.RouteID, int) bool) {
		if len(q.stops) < len(q.marked)/crowded {
			q.fromStops()
		} else {
			q.alongRoutes()
		}
		q.stops = q.stops[:0]
		clear(q.marked)
		for route, first := range q.first {
			if first != unmarked {
				q.first[route] = unmarked
				if !yield(index.RouteID(route), int(first*q.step)) {
					return
				}
			}
		}
	}
}

func (q *queue) fromStops() {
	for _, stop := range q.stops {
		for _, v := range q.timetable.Visits.At(int(stop)) {
			q.first[v.Route] = min(q.first[v.Route], v.Position*q.step)
		}
	}
}

func (q *queue) alongRoutes() {
	for route := range q.first {
		calls, position := q.timetable.Calls.At(route), 0
		if q.step < 0 {
			position = len(calls) - 1
		}
		for ; 0 <= position && position < len(calls); position += int(q.step) {
			if q.marked[calls[position].Stop()] {
				q.first[route] = int32(position) * q.step
				break
			}
		}
	}
}

// improved yields the stops whose time is lower now than before, and brings before up to date.
// Comparing whole blocks afterwards is cheaper than marking stops while walking to them.
func improved(before, now []model.Seconds) iter.Seq[model.StopID] {
	type block = [hublist.Lanes]model.Seconds
	return func(yield func(model.StopID) bool) {
		for first := 0; first < len(now); first += hublist.Lanes {
			old, current := (*block)(before[first:]), (*block)(now[first:])
			if *old == *current {
				continue
			}
			for lane := range old {
				if current[lane] != old[lane] && !yield(model.StopID(first+lane)) {
					return
				}
			}
			*old = *current
		}
	}
}
