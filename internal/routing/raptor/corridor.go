package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// corridor holds the times from which a traveller is too late for a limit, wherever they are. They come from
// a search from the other end.
type corridor struct {
	limit model.Seconds
	off   []model.Seconds // per stop: for getting off to ride again
	hub   []model.Seconds // unset if no walk is long enough to go by the hubs
	lastRuns

	back    search.Query // from the limit to the start
	search  Search
	walkers []hublist.Entry // scratch
}

// open makes a corridor that holds all journeys of a query.
func (c *corridor) open(q *search.Query) {
	c.limit, c.off, c.hub = q.Limit, search.Fill(c.off, len(q.Access), q.Limit), search.Fill(c.hub, q.Labels.Hubs(), q.Limit)
	c.call, c.on = search.Fill(c.call, len(q.Timetable.Calls.Items), q.Limit), search.Fill(c.on, len(q.Access), q.Limit)
}

// compute makes the corridor of the journeys of f's query that end before a limit.
// Their last walks take at least finish, and those between two rides less than reach.
func (c *corridor) compute(ctx context.Context, f *Fastest, limit model.Seconds, finish []model.Seconds, reach model.Seconds, near *nearby) (err error) {
	back := c.turn(&f.query, limit)
	back.ToGo().Stop, back.ToGo().Fixed = f.earliest(), limit
	if back.Backward {
		back.Egress = finish
	} else {
		back.Access = finish
	}
	if c.start(back); reach <= nearbyRadius {
		err = c.scout(ctx, near, reach)
	} else {
		err = c.survey(ctx, &f.query, reach)
	}
	for stop, needed := range c.off {
		c.off[stop] = limit - needed
	}
	return err
}

// survey is scout for any reach: HLRaptor finds the times, and one more scan of the routes the vehicles.
func (c *corridor) survey(ctx context.Context, q *search.Query, reach model.Seconds) error {
	if err := c.search.Run(ctx, &c.back); err != nil {
		return err
	}
	c.off = append(c.off[:0], c.search.Earliest()...)
	c.mark(c.off, 0)
	c.scanRoutes()
	c.reachHubs(q, reach)
	return nil
}

// retrace makes the corridor of a query that runs against f's, which has told already how soon one can be anywhere.
func (c *corridor) retrace(q *search.Query, f *Fastest) {
	c.open(q)
	span, earliest := max(q.At-f.query.At, f.query.At-q.At)+1, f.earliest()[:len(q.Timetable.Change)]
	off := c.off[:len(earliest)]
	for stop, least := range earliest {
		off[stop] = span - least.Seconds()
	}
	copy(c.on, off)
}

// turn returns the query for all departures from which one ends before a limit.
func (c *corridor) turn(q *search.Query, limit model.Seconds) *search.Query {
	back := &c.back
	*back, c.limit = *q, limit
	back.Backward, back.At, back.Limit, back.Margin, back.RideOnly = !q.Backward, q.At+limit-1, limit, limit, true
	if q.Backward {
		back.At = q.At - limit + 1
	}
	return back
}

// reachHubs finds the times at the hubs, from those at the stops where one may board.
func (c *corridor) reachHubs(q *search.Query, reach model.Seconds) {
	hubs, labels := search.Fill(c.hub, q.Labels.Hubs(), 0), q.Labeling().In.Hubs
	for stop := range c.served.All() {
		latest := c.on[stop] - q.SlackOn()
		if !q.Backward {
			latest -= q.ChangeAt(model.StopID(stop))
		}
		for _, hub := range labels.At(stop) {
			if hub.Time >= reach {
				break
			}
			hubs[hub.ID] = max(hubs[hub.ID], latest-hub.Time)
		}
	}
	c.hub = hubs
}
