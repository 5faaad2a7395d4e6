package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/index"
	"github.com/hubwalk/hubwalk/internal/model"
	"github.com/hubwalk/hubwalk/internal/search"
)

// remaining holds lower bounds on the time from each stop and hub to the target. They come from HLRaptor
// run from the target on a timetable in which the fastest vehicle is always just leaving.
type remaining struct {
	stop, hub []model.Seconds

	before []model.Seconds
	ridden []model.StopID
	queue  queue
	hubs   search.Hubs
}

func (r *remaining) compute(ctx context.Context, q *search.Query) error {
	_, finish := q.Ends()
	labels, step := q.Labeling(), -1
	if q.Backward {
		step = 1
	}
	r.stop = append(r.stop[:0], finish...)
	r.before = search.Fill(r.before, len(finish), model.Never)
	r.queue.reset(q.Timetable, step)
	r.hubs.Reset(labels.Reversed())
	for {
		for stop := range improved(r.before, r.stop) {
			r.queue.mark(stop)
		}
		if r.queue.empty {
			break
		}
		for route, position := range r.queue.drain() {
			r.scanRoute(q, route, position, step)
		}
		r.walk(q.Limit)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	// The search's own hub times will not do: it skips a stop that it has already reached on foot.
	r.hub = search.Fill(r.hub, labels.Hubs(), model.Never)
	for stop := range labels.In.Hubs.Len() {
		for _, hub := range labels.In.Hubs.At(stop) {
			r.hub[hub.ID] = min(r.hub[hub.ID], hub.Time+r.stop[stop])
		}
	}
	return nil
}

func (r *remaining) scanRoute(q *search.Query, route index.RouteID, position, step int) {
	calls := q.Timetable.Calls.At(int(route))
	fastest := q.Timetable.Fastest[q.Timetable.Calls.Start(int(route)):]
	aboard := model.Never
	for next := position + step; next >= 0 && next < len(calls); position, next = next, next+step {
		aboard = min(aboard, r.before[calls[position].Stop()]+q.Slack) + fastest[max(position, next)]
		if stop := calls[next].Stop(); aboard < min(r.stop[stop], q.Limit) {
			if r.stop[stop] == r.before[stop] {
				r.ridden = append(r.ridden, stop)
			}
			r.stop[stop] = aboard
		}
	}
}

func (r *remaining) walk(limit model.Seconds) {
	for _, stop := range r.ridden {
		r.hubs.Leave(stop, r.stop[stop], limit, 0)
	}
	r.hubs.Spread(0, r.stop, limit)
	r.ridden, r.hubs.Log = r.ridden[:0], r.hubs.Log[:0]
}
