package raptor

import (
	"iter"
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

const (
	unmarked = math.MaxInt32
	// Once one stop in crowd is marked, it is quicker to look along the routes than from each stop.
	crowd = 12
)

// queue is RAPTOR's Q: the routes to scan in a round, each from the first marked stop that the search meets.
type queue struct {
	timetable *index.Timetable
	step      int32
	marked    lanes.Set // of stops
	count     int       // of marks
	first     []int32   // per route: its first marked position times step, or unmarked
}

func (q *queue) reset(t *index.Timetable, step int) {
	q.timetable, q.step, q.count = t, int32(step), 0
	q.marked.Reset(t.Visits.Len())
	q.first = search.Fill(q.first, t.Calls.Len(), unmarked)
}

func (q *queue) mark(stop model.StopID) {
	q.marked.Add(int(stop))
	q.count++
}

func (q *queue) has(stop model.StopID) bool { return q.marked.Has(int(stop)) }

func (q *queue) empty() bool { return q.count == 0 }

func (q *queue) crowded() bool { return q.count >= q.timetable.Visits.Len()/crowd }

func (q *queue) unmark() {
	clear(q.marked)
	q.count = 0
}

// drain yields each route through a marked stop with its first marked position, and then unmarks all.
func (q *queue) drain() iter.Seq2[index.RouteID, int] {
	return func(yield func(index.RouteID, int) bool) {
		switch {
		case q.empty():
			return
		case q.crowded():
			q.alongRoutes()
		default:
			q.fromStops()
		}
		for route, first := range q.first {
			if first != unmarked {
				q.first[route] = unmarked
				if !yield(index.RouteID(route), int(first*q.step)) {
					break
				}
			}
		}
		q.unmark()
	}
}

func (q *queue) fromStops() {
	for stop := range q.marked.All() {
		for _, v := range q.timetable.Visits.At(stop) {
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
			if q.has(calls[position].Stop()) {
				q.first[route] = int32(position) * q.step
				break
			}
		}
	}
}
