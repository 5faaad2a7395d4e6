package raptor

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// corridor holds the times from which a traveller is too late for a limit, wherever they are.
type corridor struct {
	limit model.Seconds
	call  []model.Seconds // per call: for a vehicle that leaves it
	on    []model.Seconds // per stop: for boarding
	off   []model.Seconds // per stop: for getting off to ride again
	hub   []model.Seconds // unset if no walk is long enough to go by the hubs
}

// open makes a corridor that holds all journeys of a query.
func (c *corridor) open(q *search.Query) {
	c.limit, c.off, c.hub = q.Limit, search.Fill(c.off, len(q.Access), q.Limit), search.Fill(c.hub, q.Labels.Hubs(), q.Limit)
	c.call, c.on = search.Fill(c.call, len(q.Timetable.Calls.Items), q.Limit), search.Fill(c.on, len(q.Access), q.Limit)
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
