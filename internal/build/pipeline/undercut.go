package pipeline

import (
	"context"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// undercutTransfers notes the stated transfers whose time a walk on the footpaths beats. In the model Paper,
// searches take the faster of the two, so the feed's minimum is not enforced there.
func undercutTransfers(ctx context.Context, footpaths *model.Footpaths, places *model.Places) (model.Notes, error) {
	if len(places.Transfers) == 0 {
		return nil, nil
	}
	search := graph.NewSearch(graph.Walking(footpaths, nil), footpaths.Terminals)
	var notes model.Notes
	for i, t := range places.Transfers {
		if i == 0 || t.From != places.Transfers[i-1].From {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			search.Start(model.VertexID(t.From))
		}
		if walk := search.TimeTo(model.VertexID(t.To), t.Time-1); walk < t.Time {
			notes.Add("transfer_time_undercut", model.Example{
				File: "transfers.txt", ID: places.Stops[t.From].ID,
				Reason: fmt.Sprintf("the transfer to %s states %d s, but the walk takes %d s", places.Stops[t.To].ID, t.Time, walk),
			})
		}
	}
	return notes, nil
}
