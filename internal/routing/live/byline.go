package live

import (
	"slices"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// lineStart is a line, and the time of day at which some of its runs start.
type lineStart struct {
	line  model.LineID
	clock model.Seconds // less than a day
}

// changeByLine applies an update that has no trip_id, and names its run by a line, a direction and a start.
// If that leaves several runs, the update's stops tell them apart.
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
	runs := slices.DeleteFunc(slices.Clone(r.starts()[lineStart{line, s.clock % model.Day}]), func(run index.RunID) bool {
		return !r.fitsDirection(tripOf(r.Network, run), u.Trip)
	})
	candidates := slices.DeleteFunc(r.candidates(runs, u, s), func(c candidate) bool { return c.shift != 0 })
	if len(candidates) == 0 {
		return UnknownRun
	}
	if len(candidates) > 1 {
		candidates = r.byStops(candidates, u.StopTimeUpdate)
	}
	if len(candidates) != 1 {
		return AmbiguousRun
	}
	return r.changeRun(scheduled(r.Network, candidates[0].run), u)
}

// byStops returns the candidates that call at the stops of some updates or, if none does, at their stations.
func (m *Matcher) byStops(candidates []candidate, updates []*callUpdate) []candidate {
	fitting := func(same func(a, b model.StopID) bool) []candidate {
		return slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool {
			return !m.callsInOrder(m.Timetable.Calls.At(int(c.run.Route)), updates, same)
		})
	}
	if exact := fitting(func(a, b model.StopID) bool { return a == b }); len(exact) > 0 {
		return exact
	}
	return fitting(m.sameStation)
}

// listStarts groups the feed's runs by their line and their start.
func (m *Matcher) listStarts() map[lineStart][]index.RunID {
	starts := map[lineStart][]index.RunID{}
	for _, run := range m.runs.Items {
		trip, day := m.Timetable.Trip(run.Route, int(run.Run))
		departure, _ := m.Timetable.Span(run)
		key := lineStart{m.lineOf(trip), (departure - m.Names.Lead(trip) - m.origin(day)) % model.Day}
		starts[key] = append(starts[key], run)
	}
	return starts
}
