package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// corridor holds the time from which a traveller between two rides is too late, at each stop and hub.
type corridor struct {
	stop, hub []model.Seconds

	mirror search.Query
	search Search
}

// open makes a corridor that holds all journeys of a query.
func (c *corridor) open(q *search.Query) {
	c.stop, c.hub = search.Fill(c.stop, len(q.Access), q.Limit), search.Fill(c.hub, q.Labels.Hubs(), q.Limit)
}

// compute makes the corridor of those that end before a limit and walk less than reach, by HLRaptor from the other end.
func (c *corridor) compute(ctx context.Context, q *search.Query, limit, reach model.Seconds, fastest *Search) error {
	c.mirror.Mirror(q, limit-1, fastest.Earliest(), fastest.Bound())
	c.mirror.Margin = limit // every departure is wanted, not only the last
	if err := c.search.Run(ctx, &c.mirror); err != nil {
		return err
	}
	c.stop, c.hub = search.Fill(c.stop, len(q.Access), 0), search.Fill(c.hub, q.Labels.Hubs(), 0)
	labels := q.Labeling()
	// The search's own hub times will not do: it skips a stop that it has already reached on foot.
	for stop, needed := range c.search.Earliest() {
		if needed+c.mirror.ToGo().Stop[stop].Seconds() < limit {
			c.stop[stop] = limit - needed
			for _, hub := range labels.In.Hubs.At(stop) {
				if hub.Time >= reach {
					break
				}
				c.hub[hub.ID] = max(c.hub[hub.ID], c.stop[stop]-hub.Time)
			}
		}
	}
	return nil
}
