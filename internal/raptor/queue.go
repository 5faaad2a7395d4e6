package raptor

import (
	"iter"
	"math"

	"github.com/hubwalk/hubwalk/internal/blocks"
	"github.com/hubwalk/hubwalk/internal/index"
	"github.com/hubwalk/hubwalk/internal/model"
	"github.com/hubwalk/hubwalk/internal/search"
)

const unmarked = math.MaxInt32

// queue is RAPTOR's Q: the routes to scan in a round, each from the first marked stop that the search meets.
type queue struct {
	visits *model.Lists[index.Visit]
	step   int32
	first  []int32 // per route: its first marked position times step, or unmarked
	empty  bool
}

func (q *queue) reset(t *index.Timetable, step int) {
	q.visits, q.step, q.empty = &t.Visits, int32(step), true
	q.first = search.Fill(q.first, t.Calls.Len(), unmarked)
}

func (q *queue) mark(stop model.StopID) {
	q.empty = false
	for _, v := range q.visits.At(int(stop)) {
		q.first[v.Route] = min(q.first[v.Route], v.Position*q.step)
	}
}

// drain yields each marked route with its first marked position, and unmarks it.
func (q *queue) drain() iter.Seq2[index.RouteID, int] {
	return func(yield func(index.RouteID, int) bool) {
		q.empty = true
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

// improved yields the stops whose time is lower now than before, and brings before up to date.
// Comparing whole blocks afterwards is cheaper than marking stops while walking to them.
func improved(before, now []model.Seconds) iter.Seq[model.StopID] {
	type block = [blocks.Lanes]model.Seconds
	return func(yield func(model.StopID) bool) {
		for first := 0; first < len(now); first += blocks.Lanes {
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
