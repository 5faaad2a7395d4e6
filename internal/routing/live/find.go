package live

import (
	"slices"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// startSlack is how far a start_time may be from an exact run's: some producers drop the seconds.
const startSlack = 59

// change applies an update to the run that its trip_id names.
func (r *reading) change(u *gtfs.TripUpdate, s start) Reason {
	runs, reason := r.runsNamed(u.Trip)
	if reason != applied {
		return reason
	}
	candidates := r.candidates(runs, u, s)
	if len(candidates) == 0 {
		return UnknownRun
	}
	if !s.timed {
		return r.changeRun(scheduled(r.Network, candidates[0].run), u)
	}
	return r.changeByStart(candidates, u, s)
}

// runsNamed returns the runs of a trip_id, unless the update's other fields contradict that trip.
func (m *Matcher) runsNamed(descriptor *gtfs.TripDescriptor) ([]index.RunID, Reason) {
	runs := m.RunsOf(descriptor.GetTripId())
	if len(runs) == 0 {
		return nil, UnknownTrip
	}
	trip := tripOf(m.Network, runs[0])
	line, known := m.lines[descriptor.GetRouteId()]
	switch {
	case descriptor.GetRouteId() != "" && (!known || line != m.lineOf(trip)):
		return nil, OtherRoute
	case !m.fitsDirection(trip, descriptor):
		return nil, OtherDirection
	default:
		return runs, applied
	}
}

func (m *Matcher) fitsDirection(trip index.TripID, descriptor *gtfs.TripDescriptor) bool {
	own := m.Names.Direction(trip)
	return descriptor.DirectionId == nil || own == model.NoDirection || own == model.DirectionOf(descriptor.GetDirectionId())
}

// changeByStart applies an update to the candidate that leaves at its start_time. Where vehicles keep to no timetable,
// the update takes the place of the nearest free run within a headway.
func (r *reading) changeByStart(candidates []candidate, u *gtfs.TripUpdate, s start) Reason {
	key := addition{u.Trip.GetTripId(), candidates[0].start}
	if r.standIns[key] {
		return Repeated
	}
	unscheduled := u.Trip.GetScheduleRelationship() == gtfs.TripDescriptor_UNSCHEDULED
	periodic := len(candidates) > 1
	for _, c := range candidates {
		headway := r.Rides.Headway(tripOf(r.Network, c.run))
		if headway == 0 && unscheduled {
			headway = c.gapIn(candidates)
		}
		periodic = periodic || headway > 0
		switch {
		case headway == 0 && r.startsAt(c):
			return r.changeRun(scheduled(r.Network, c.run), u)
		case abs(c.shift) <= headway && !r.changed[r.Principal(c.run)]:
			run := scheduled(r.Network, c.run)
			run.startAt(c.start)
			r.standIns[key] = true
			return r.changeRun(run, u)
		}
	}
	switch {
	case !periodic:
		return OtherStart
	case unscheduled: // a vehicle beyond those of the timetable
		return r.addCopy(u, s, key.trip)
	default:
		return UnknownRun
	}
}

// startsAt reports whether the start_time is that of a run. It may be the arrival at the first stop.
func (m *Matcher) startsAt(c candidate) bool {
	route := m.Timetable.Route(c.run.Route)
	return route.Arrival(int(c.run.Run), 0)-startSlack <= c.start && c.shift <= startSlack
}

// gapIn returns the time between a run and its nearest neighbour, or 0 if it has none.
func (c candidate) gapIn(candidates []candidate) (gap model.Seconds) {
	for _, other := range candidates {
		if apart := abs(c.shift - other.shift); apart > 0 && (gap == 0 || apart < gap) {
			gap = apart
		}
	}
	return gap
}

// scheduled returns a run as its feed states it, and as yet unchanged.
func scheduled(n *index.Network, id index.RunID) Run {
	route := n.Timetable.Route(id.Route)
	var run Run
	run.Of, run.Calls = id, n.StatedCalls(id)
	run.Trip, run.Day = n.Timetable.Trip(id.Route, int(id.Run))
	calls := len(run.Calls)
	times := slices.Collect(slices.Chunk(make([]model.Seconds, 4*calls), calls))
	run.Arrivals, run.Departures, run.ScheduledArrivals, run.ScheduledDepartures = times[0], times[1], times[2], times[3]
	for i := range calls {
		run.ScheduledArrivals[i], run.ScheduledDepartures[i] = route.Arrival(int(id.Run), i), route.Departure(int(id.Run), i)
	}
	copy(run.Arrivals, run.ScheduledArrivals)
	copy(run.Departures, run.ScheduledDepartures)
	run.timings = make([]timing, calls)
	principal := tripOf(n, n.Principal(id))
	run.Wheelchair, run.Bikes = accessibilityOf(n, principal), n.Names.Bikes(principal)
	return run
}

// startAt moves a run's schedule.
func (run *Run) startAt(departure model.Seconds) {
	shift := departure - run.ScheduledDepartures[0]
	for i := range run.Calls {
		run.ScheduledArrivals[i] += shift
		run.ScheduledDepartures[i] += shift
	}
}

func tripOf(n *index.Network, run index.RunID) index.TripID {
	trip, _ := n.Timetable.Trip(run.Route, int(run.Run))
	return trip
}

func accessibilityOf(n *index.Network, trip index.TripID) model.Accessibility {
	if trip == NoTrip || n.Meta.Wheelchair == nil {
		return model.UnknownAccessibility
	}
	return n.Wheelchair.Trips[trip]
}
