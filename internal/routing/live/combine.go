package live

import (
	"maps"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// Combine returns the runs that some batches change, cancel or add: at most one for each run of the timetable.
// Besides those that the batches name, these are the runs that must wait for a late one, and the copies of all.
// The batches stay as they are.
func Combine(n *index.Network, batches map[string]*Batch) []*Run {
	v := vehicles{Network: n, at: map[index.RunID]int{}}
	for _, feed := range slices.Sorted(maps.Keys(batches)) {
		for i := range batches[feed].Runs {
			v.add(&batches[feed].Runs[i])
		}
	}
	v.carryDelays()
	runs := make([]*Run, 0, len(v.runs))
	for _, run := range v.runs {
		runs = appendCopies(runs, n, run)
	}
	return runs
}

// vehicles holds one changed run for each vehicle.
type vehicles struct {
	*index.Network
	runs []*Run
	at   map[index.RunID]int // by the vehicle's principal run
}

// add lists a run. If several sources speak of one vehicle, a cancellation wins, and otherwise the first.
func (v *vehicles) add(run *Run) {
	if run.Of == view.Extra {
		v.runs = append(v.runs, run)
		return
	}
	if _, listed := v.at[v.Principal(run.Of)]; !listed || run.cancelled() {
		v.set(run)
	}
}

func (v *vehicles) set(run *Run) {
	principal := v.Principal(run.Of)
	if i, listed := v.at[principal]; listed {
		v.runs[i] = run
		return
	}
	v.at[principal] = len(v.runs)
	v.runs = append(v.runs, run)
}

// appendCopies appends a run or, if the timetable holds its vehicle several times, the same change to each of those runs.
func appendCopies(runs []*Run, n *index.Network, run *Run) []*Run {
	if run.Of == view.Extra || len(n.SameVehicle(run.Of)) == 0 {
		return append(runs, run)
	}
	for _, id := range n.SameVehicle(run.Of) {
		other := &Run{Wheelchair: run.Wheelchair, Bikes: run.Bikes, Announced: run.Announced, headsign: run.headsign}
		other.Of = id
		other.Trip, other.Day = n.Timetable.Trip(id.Route, int(id.Run))
		if !run.cancelled() {
			other.Calls = n.CopyCalls(run.Of, run.Calls, run.Skipped, id)
			other.takeTimes(run, n.Copies.First(other.Trip))
		}
		runs = append(runs, other)
	}
	return runs
}

// takeTimes gives a run what another knows of the same calls, which there start at first.
func (run *Run) takeTimes(whole *Run, first int) {
	end := first + len(run.Calls)
	run.Arrivals, run.Departures = whole.Arrivals[first:end], whole.Departures[first:end]
	run.ScheduledArrivals, run.ScheduledDepartures = whole.ScheduledArrivals[first:end], whole.ScheduledDepartures[first:end]
	run.timings, run.stopHeadsigns = whole.timings[first:end], whole.stopHeadsigns[min(first, len(whole.stopHeadsigns)):]
	for _, position := range whole.Skipped {
		if first <= position && position < end {
			run.Skipped = append(run.Skipped, position-first)
		}
	}
}
