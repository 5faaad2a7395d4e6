package index

import (
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

type (
	// RouteID numbers the routes.
	RouteID int32
	// CallID numbers the calls of all routes, route after route.
	CallID int32
	// TripID numbers the trips.
	TripID int32
)

// Call is a stop of a route in the upper 30 bits, above its boarding rules.
type Call uint32

// The boarding rules.
const (
	NoBoarding  Call = 1
	NoAlighting Call = 2
)

// CallAt returns a call at a stop, with no rule set.
func CallAt(stop model.StopID) Call { return Call(stop) << 2 }

// Stop returns where the call is.
func (c Call) Stop() model.StopID { return model.StopID(c >> 2) }

// Run is a trip on one day: a line of its route's timetable.
type Run struct {
	Start   model.Seconds
	Profile uint32 // which of the route's time profiles it follows
}

// Visit is a call, seen from its stop.
type Visit struct {
	Route    RouteID
	Position int32
}

// Timetable holds the routes. The runs of all days are on one timeline, so no search handles a calendar.
type Timetable struct {
	Calls model.Lists[Call] // per route
	Runs  model.Lists[Run]  // per route, in an order in which no time at any call decreases
	// Profiles holds each route's distinct time profiles, as the low 16 bits of offsets from a run's start:
	// a row of arrivals, followed by a row of departures only if the route Dwells.
	Profiles model.Lists[uint16]
	High     []uint16 // the upper bits of all those offsets; empty unless a trip lasts over 18 hours
	Dwells   []uint8  // per route: 1 if some vehicle leaves a stop later than it arrives, else 0

	Visits model.Lists[Visit] // per stop
	Change []model.Seconds    // per stop: its own change time, or model.DefaultChange

	RunTrip narrow.Ints // per run of all routes: its trip
	RunDay  narrow.Ints // likewise: its service day, plus DayBias

	// PrunedHubs holds, per call, the part of its stop's label that a rider on foot needs (prunedhubs.go).
	// An empty list stands for the whole label, and there may be no lists at all.
	PrunedHubs model.Lists[Hub]
	// Planned is nil, or else says per route how many of its first profiles the PrunedHubs were made for.
	Planned []uint32

	Rules Rules
	Guide Guide
}

// DayBias makes the service days before the first date positive.
const DayBias = 1 << 15

// Route is the timetable of one route.
type Route struct {
	Calls []Call
	Runs  []Run
	First CallID // the number of its first call

	low, high          []uint16
	stride, departures int
}

// Route returns a route, which must not be changed. The timetable must have been surveyed.
func (t *Timetable) Route(id RouteID) *Route { return &t.Guide.routes[id] }

func (t *Timetable) cutRoute(id RouteID) Route {
	r := Route{Calls: t.Calls.At(int(id)), Runs: t.Runs.At(int(id)), First: CallID(t.Calls.Start(int(id))), low: t.Profiles.At(int(id))}
	if len(t.High) > 0 {
		r.high = t.High[t.Profiles.Start(int(id)):]
	}
	r.departures = len(r.Calls) * int(t.Dwells[id])
	r.stride = len(r.Calls) + r.departures
	return r
}

// ListVisits makes Visits from Calls.
func (t *Timetable) ListVisits(stops int) {
	t.Visits = model.Group(stops, func(add func(int, Visit)) {
		for route := range t.Calls.Len() {
			for position, call := range t.Calls.At(route) {
				add(int(call.Stop()), Visit{Route: RouteID(route), Position: int32(position)})
			}
		}
	})
}

// Locate returns the route of a call, and its position there.
func (t *Timetable) Locate(call CallID) (RouteID, int) {
	route := t.Guide.routeOf[call]
	return route, int(call - t.Route(route).First)
}

// NextDeparture returns when a vehicle next takes passengers on at a stop, from a time on, or model.Never.
func (t *Timetable) NextDeparture(stop model.StopID, from model.Seconds) model.Seconds {
	next := model.Never
	for _, visit := range t.Visits.At(int(stop)) {
		route, position := t.Route(visit.Route), int(visit.Position)
		if position == len(route.Calls)-1 || route.Calls[position]&NoBoarding != 0 {
			continue
		}
		if departure := route.Departure(t.RunFrom(visit.Route, position, from), position); departure >= from {
			next = min(next, departure)
		}
	}
	return next
}

// Trip returns the trip that a run makes, and its service day counted from the first date.
func (t *Timetable) Trip(route RouteID, run int) (TripID, int) {
	i := t.Runs.Start(int(route)) + run
	return TripID(t.RunTrip.At(i)), int(t.RunDay.At(i)) - DayBias
}

// Row returns a run's start, and where its row of arrivals or of departures begins for Offset.
func (r *Route) Row(run int, departures bool) (start model.Seconds, row int) {
	row = int(r.Runs[run].Profile) * r.stride
	if departures {
		row += r.departures
	}
	return r.Runs[run].Start, row
}

// Offset returns the time from a run's start to the event at a row plus a position.
func (r *Route) Offset(i int) model.Seconds {
	offset := model.Seconds(r.low[i])
	if r.high != nil {
		offset |= model.Seconds(r.high[i]) << 16
	}
	return offset
}

// Address returns where a run's departure from a position is kept.
func (r *Route) Address(run, position int) *uint16 {
	return &r.low[int(r.Runs[run].Profile)*r.stride+r.departures+position]
}

// Narrow returns the offsets from an index on, unless some of the timetable's are too wide for that.
func (r *Route) Narrow(i int) (offsets []uint16, ok bool) { return r.low[i:], r.high == nil }

// Arrival is the paper's τarr: when a run arrives at a position.
func (r *Route) Arrival(run, position int) model.Seconds {
	start, row := r.Row(run, false)
	return start + r.Offset(row+position)
}

// Departure is the paper's τdep: when a run leaves a position.
func (r *Route) Departure(run, position int) model.Seconds {
	start, row := r.Row(run, true)
	return start + r.Offset(row+position)
}

// RunFrom returns a route's first run that leaves a position no earlier than a time or, if none does, the last.
func (t *Timetable) RunFrom(id RouteID, position int, from model.Seconds) int {
	r := t.Route(id)
	low, high := t.Guide.RunsAround(id, from-t.Guide.Pace[int(r.First)+position])
	if low > 0 && r.Departure(low-1, position) >= from {
		low = 0
	}
	if high = min(high+1, len(r.Runs)-1); r.Departure(high, position) < from {
		high = len(r.Runs) - 1
	}
	low = min(low, high)
	return low + sort.Search(high-low, func(i int) bool { return r.Departure(low+i, position) >= from })
}
