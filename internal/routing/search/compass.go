package search

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// ToGo holds lower bounds on the time that a search still needs, for someone at a stop or a hub, on foot or aboard.
// Whoever cannot beat the search's bound even so is dropped, which is what makes it head for its target.
type ToGo struct {
	Stop, Hub []landmark.Least
	// Fixed is set if Stop says when travellers from the other end are there at the earliest. That includes
	// their wait before they set out, so it counts against this limit, and not against a bound that falls.
	Fixed model.Seconds
}

// Horizon returns what a time and its Stop must add up to less than.
func (t *ToGo) Horizon(bound model.Seconds) model.Seconds { return max(bound, t.Fixed) }

// Compass makes the bounds toward one end of a query. Its memory is reused.
type Compass struct {
	stop, hub []landmark.Least
	goal      landmark.Goal
	pointed   bool // whether some bound may be above 0
}

// Anywhere returns bounds of 0, for a search without a target or without landmarks.
func (c *Compass) Anywhere(q *Query) ToGo {
	c.reserve(q)
	if c.pointed {
		clear(c.stop)
		clear(c.hub)
		c.pointed = false
	}
	return c.toGo(q)
}

// Toward returns the bounds for a search that ends at some stops or, if there are none, at the point with a label.
func (c *Compass) Toward(q *Query, l *index.Landmarks, backward bool, stops []model.StopID, label []index.Hub) ToGo {
	if len(l.Stops) <= 1 { // one block of stops is searched in less time than its bounds would take
		return c.Anywhere(q)
	}
	c.reserve(q)
	c.goal.Reset(backward)
	for _, stop := range stops {
		c.goal.Join(l.Stops.Node(int(stop)), 0)
	}
	if len(stops) == 0 {
		for _, hub := range label {
			c.goal.Join(l.Hubs.Node(int(hub.ID)), hub.Time)
		}
	}
	if c.goal.Bounds(c.stop, l.Stops); !q.Restricted {
		c.goal.Bounds(c.hub, l.Hubs)
	}
	c.pointed = true
	return c.toGo(q)
}

func (c *Compass) reserve(q *Query) {
	room := func(bounds []landmark.Least, nodes int) []landmark.Least {
		if n := landmark.Blocks(nodes) * landmark.Lanes; len(bounds) < n {
			return make([]landmark.Least, n)
		}
		return bounds
	}
	c.stop, c.hub = room(c.stop, len(q.Timetable.Change)), room(c.hub, q.Labels.Hubs())
}

func (c *Compass) toGo(q *Query) ToGo {
	if q.Restricted {
		return ToGo{Stop: c.stop, Hub: c.stop} // its hubs are the stops
	}
	return ToGo{Stop: c.stop, Hub: c.hub}
}
