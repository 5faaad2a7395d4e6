package view

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// tries is how many chains a run is tried in before it gets its own, which bounds the work if all overtake each other.
const tries = 16

// member is a run of a chain: one of the mapped route or, as its complement, one of the edit.
type member int32

func (m member) edited() (int32, bool) { return int32(^m), m < 0 }

// chain is a route of the view: runs with the same calls, in an order in which no time at any call decreases.
type chain struct {
	calls   []index.Call
	members []member
}

// chains is what becomes of one mapped route. The first has its unchanged runs.
type chains struct {
	runs   []Run
	drops  func(index.TripID) bool
	omits  func(int) bool
	during *Period

	id    index.RouteID
	route index.Route
	list  []chain
	first []member // the memory of the first chain
}

// open sorts the runs of a route, with its changes, into chains.
func (c *chains) open(base *index.Timetable, id index.RouteID, changes []int32) {
	c.id, c.route, c.first = id, index.Route{}, c.first[:0]
	if id != Extra.Route {
		c.route = *base.Route(id)
		c.keep(base, changes)
	}
	c.list = append(c.list[:0], chain{c.route.Calls, c.first})
	for _, i := range changes {
		if run := &c.runs[i]; len(run.Calls) > 0 && c.during.holds(run) && (c.omits == nil || !c.omits(int(i))) {
			c.place(^member(i), run.Calls)
		}
	}
}

// keep lists the runs of the route that are in the period, and neither changed nor dropped.
func (c *chains) keep(base *index.Timetable, changes []int32) {
	const gone = -1
	first, end := c.during.runsOf(&c.route)
	for run := first; run < end; run++ {
		c.first = append(c.first, member(run))
	}
	for _, i := range changes {
		if run := int(c.runs[i].Of.Run); first <= run && run < end {
			c.first[run-first] = gone
		}
	}
	offset := base.Runs.Start(int(c.id))
	c.first = slices.DeleteFunc(c.first, func(m member) bool {
		return m == gone || c.drops != nil && c.drops(index.TripID(base.RunTrip.At(offset+int(m))))
	})
}

func (c *chains) place(m member, calls []index.Call) {
	for i := range min(len(c.list), tries) {
		if to := &c.list[i]; slices.Equal(to.calls, calls) {
			at, _ := slices.BinarySearchFunc(to.members, m, func(a, b member) int { return c.compare(a, b, len(calls)) })
			if (at == 0 || c.precedes(to.members[at-1], m, len(calls))) && (at == len(to.members) || c.precedes(m, to.members[at], len(calls))) {
				to.members = slices.Insert(to.members, at, m)
				return
			}
		}
	}
	c.list = append(c.list, chain{calls, []member{m}})
}

// compare orders runs by the first time in which they differ, which is their order in any chain that holds both.
func (c *chains) compare(a, b member, calls int) int {
	for position := range calls {
		arrivalA, departureA := c.times(a, position)
		arrivalB, departureB := c.times(b, position)
		if order := cmp.Or(cmp.Compare(arrivalA, arrivalB), cmp.Compare(departureA, departureB)); order != 0 {
			return order
		}
	}
	return 0
}

// precedes reports whether a is nowhere later than b.
func (c *chains) precedes(a, b member, calls int) bool {
	for position := range calls {
		arrivalA, departureA := c.times(a, position)
		arrivalB, departureB := c.times(b, position)
		if arrivalA > arrivalB || departureA > departureB {
			return false
		}
	}
	return true
}

func (c *chains) times(m member, position int) (arrival, departure model.Seconds) {
	if i, ok := m.edited(); ok {
		return c.runs[i].Arrivals[position], c.runs[i].Departures[position]
	}
	return c.route.Arrival(int(m), position), c.route.Departure(int(m), position)
}
