package live

import (
	"slices"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// changeByLine applies an update that has no trip_id, and names its run by a line and a start.
// The artifact has no direction_id, so the update's stops tell apart the runs that leave together.
func (r *reading) changeByLine(u *gtfs.TripUpdate, s start) Reason {
	relation := u.Trip.GetScheduleRelationship()
	if u.Trip.GetRouteId() == "" || !s.dated || !s.timed ||
		relation != gtfs.TripDescriptor_SCHEDULED && relation != gtfs.TripDescriptor_CANCELED && relation != deletedTrip {
		return Unsupported
	}
	line, ok := r.lines[u.Trip.GetRouteId()]
	if !ok {
		return UnknownTrip
	}
	runs := r.leaving(line, s)
	if len(runs) == 0 {
		return UnknownRun
	}
	if len(runs) > 1 {
		runs = slices.DeleteFunc(runs, func(run index.RunID) bool { return !r.callsInOrder(run.Route, u.StopTimeUpdate) })
	}
	if len(runs) != 1 {
		return AmbiguousRun
	}
	return r.changeRun(r.scheduled(runs[0]), u)
}

// leaving returns the runs of a line that leave their first stop at a start.
func (m *Matcher) leaving(line model.LineID, s start) (runs []index.RunID) {
	at := m.origin(s.day) + s.clock
	for _, id := range m.lineRoutes().At(int(line)) {
		route := m.Timetable.Route(id)
		for run := m.Timetable.RunFrom(id, 0, at); run < len(route.Runs) && route.Departure(run, 0) == at; run++ {
			if trip, day := m.Timetable.Trip(id, run); day == s.day && m.lineOf(trip) == line {
				runs = append(runs, index.RunID{Route: id, Run: int32(run)})
			}
		}
	}
	return runs
}

// callsInOrder reports whether a route calls at the known stops of some updates, in their order.
func (m *Matcher) callsInOrder(route index.RouteID, updates []*callUpdate) bool {
	calls := m.Timetable.Calls.At(int(route))
	for _, update := range updates {
		if stop, known := m.stops[update.GetStopId()]; known {
			i := slices.IndexFunc(calls, func(c index.Call) bool { return c.Stop() == stop })
			if i < 0 {
				return false
			}
			calls = calls[i+1:]
		}
	}
	return true
}

// routesByLine lists the routes on which each line has a run.
func (m *Matcher) routesByLine() *model.Lists[index.RouteID] {
	t := &m.Timetable
	routes := model.Group(m.Meta.Lines, func(add func(int, index.RouteID)) {
		last := slices.Repeat([]index.RouteID{-1}, m.Meta.Lines)
		for route := range index.RouteID(t.Runs.Len()) {
			for run := range t.Runs.At(int(route)) {
				trip, _ := t.Trip(route, run)
				if line := m.lineOf(trip); last[line] != route {
					last[line] = route
					add(int(line), route)
				}
			}
		}
	})
	return &routes
}
