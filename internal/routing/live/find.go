package live

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// maxDistance is how far from the timestamp an undated run may be. If the nearest is further, it is that of
// another day, and the one that is meant has been left out of the artifact.
const maxDistance = 20 * index.Hour

// find returns the run of a trip that a start names. The start_time only tells apart several runs of one day:
// it must be that of one of them, unless the service is inexact.
func (r *reading) find(trip string, s start, inexact bool) (index.RunID, Reason) {
	runs := r.runsOf(trip)
	if len(runs) == 0 {
		return view.Extra, UnknownTrip
	}
	best, least, periodic := view.Extra, [2]model.Seconds{model.Never}, r.isPeriodic(runs)
	for _, run := range runs {
		_, day := r.Timetable.Trip(run.Route, int(run.Run))
		departure, arrival := r.Timetable.Span(run)
		var misfit [2]model.Seconds // from the start_time, and from the timestamp
		if s.timed && periodic {
			wanted := r.origin(day) + s.clock
			misfit[0] = max(departure-wanted, wanted-departure)
		}
		misfit[1] = max(departure-r.now, r.now-arrival, 0)
		fits := (s.dated && day == s.day || !s.dated && misfit[1] <= maxDistance) && (inexact && !r.changed[run] || !inexact && misfit[0] == 0)
		if fits && slices.Compare(misfit[:], least[:]) < 0 {
			best, least = run, misfit
		}
	}
	if best == view.Extra {
		return best, UnknownRun
	}
	return best, applied
}

// hasHeadway reports whether a trip's vehicles keep to no timetable.
func (r *reading) hasHeadway(id string) bool {
	runs := r.runsOf(id)
	if len(runs) == 0 {
		return false
	}
	trip, _ := r.Timetable.Trip(runs[0].Route, int(runs[0].Run))
	return r.Rides.Headway(trip) > 0
}

// isPeriodic reports whether some of a trip's runs are on one day.
func (r *reading) isPeriodic(runs []index.RunID) bool {
	days := make([]int, len(runs))
	for i, run := range runs {
		_, days[i] = r.Timetable.Trip(run.Route, int(run.Run))
	}
	slices.Sort(days)
	return len(slices.Compact(days)) < len(runs)
}

// scheduled returns a run as the timetable has it, but without predictions yet.
func (r *reading) scheduled(id index.RunID) Run {
	route := r.Timetable.Route(id.Route)
	run := Run{Run: view.Run{Of: id, Calls: slices.Clone(route.Calls)}}
	run.Trip, run.Day = r.Timetable.Trip(id.Route, int(id.Run))
	n := len(run.Calls)
	times := make([]model.Seconds, 4*n)
	run.Arrivals, run.Departures, run.ScheduledArrivals, run.ScheduledDepartures = times[:n], times[n:2*n], times[2*n:3*n], times[3*n:]
	for i := range n {
		run.ScheduledArrivals[i], run.ScheduledDepartures[i] = route.Arrival(int(id.Run), i), route.Departure(int(id.Run), i)
	}
	r.calls += n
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
