package pipeline

import (
	"context"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// undercutTransfers notes the stated transfers whose time a walk on the footpaths beats. Searches take the
// faster of the two, so the feed's minimum is not enforced there.
func undercutTransfers(ctx context.Context, footpaths *model.Footpaths, places *model.Places) (model.Notes, error) {
	if len(places.Transfers) == 0 {
		return nil, nil
	}
	search := walkSearch{graph: graph.Walking(footpaths, nil), time: slices.Repeat([]model.Seconds{model.Never}, footpaths.Vertices)}
	var notes model.Notes
	for i, t := range places.Transfers {
		if i == 0 || t.From != places.Transfers[i-1].From {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			search.start(model.VertexID(t.From))
		}
		if walk := search.timeTo(model.VertexID(t.To), t.Time); walk < t.Time {
			notes.Add("transfer_time_undercut", model.Example{
				File: "transfers.txt", ID: places.Stops[t.From].ID,
				Reason: fmt.Sprintf("the transfer to %s states %d s, but the walk takes %d s", places.Stops[t.To].ID, t.Time, walk),
			})
		}
	}
	return notes, nil
}

// walkSearch is Dijkstra's algorithm, taken only as far as each question needs.
type walkSearch struct {
	graph   *graph.Graph
	time    []model.Seconds
	reached []model.VertexID
	queue   graph.Queue
	radius  model.Seconds // all times below it are final
}

func (s *walkSearch) start(source model.VertexID) {
	for _, v := range s.reached {
		s.time[v] = model.Never
	}
	s.reached, s.queue, s.radius = s.reached[:0], s.queue[:0], 0
	s.relax(source, 0)
}

// timeTo returns the time to target, which is exact if it is under limit.
func (s *walkSearch) timeTo(target model.VertexID, limit model.Seconds) model.Seconds {
	for len(s.queue) > 0 && s.radius < min(limit, s.time[target]) {
		var v model.VertexID
		if v, s.radius = s.queue.Pop(); s.radius == s.time[v] {
			for _, arc := range s.graph.At(int(v)) {
				s.relax(arc.To, s.radius+arc.Time)
			}
		}
	}
	return s.time[target]
}

func (s *walkSearch) relax(v model.VertexID, time model.Seconds) {
	if time < s.time[v] {
		s.time[v], s.reached = time, append(s.reached, v)
		s.queue.Push(v, time)
	}
}
