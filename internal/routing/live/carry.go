package live

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/view"
)

// lateArrival is a vehicle that comes late to a call at which it goes on as another run.
type lateArrival struct {
	index.Continuation
	from      index.RunID // a principal run
	scheduled model.Seconds
}

// carryDelays has each run into which riders stay seated wait for its vehicle. It goes in order of schedule,
// so that a run's own wait is known before it is passed on.
func (v *vehicles) carryDelays() {
	var pending []lateArrival
	for _, run := range v.runs {
		pending = append(pending, v.lateArrivals(run)...)
	}
	latestFirst := func(a, b lateArrival) int { return cmp.Compare(b.scheduled, a.scheduled) }
	slices.SortStableFunc(pending, latestFirst)
	for len(pending) > 0 {
		late := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		next := v.draft(late.Next)
		waits := next.hold(late.NextAt, v.runs[v.at[late.from]].Arrivals[late.At])
		if !waits {
			continue
		}
		v.set(&next)
		for _, onward := range v.lateArrivals(&next) {
			i, _ := slices.BinarySearchFunc(pending, onward, latestFirst)
			pending = slices.Insert(pending, i, onward)
		}
	}
}

func (v *vehicles) lateArrivals(run *Run) (all []lateArrival) {
	if run.Of == view.Extra || run.cancelled() {
		return nil
	}
	principal := v.Principal(run.Of)
	for _, c := range v.Continuations(principal) {
		if c.At < len(run.Calls) && run.Arrivals[c.At] > run.ScheduledArrivals[c.At] {
			all = append(all, lateArrival{c, principal, run.ScheduledArrivals[c.At]})
		}
	}
	return all
}

// draft returns a principal run's vehicle as it stands, with times that may be changed.
func (v *vehicles) draft(principal index.RunID) Run {
	i, listed := v.at[principal]
	if !listed {
		return scheduled(v.Network, principal)
	}
	run := *v.runs[i]
	run.Arrivals, run.Departures, run.timings = slices.Clone(run.Arrivals), slices.Clone(run.Departures), slices.Clone(run.timings)
	return run
}

// hold keeps a run at a call until some time, and reports whether that changes it. The delay carries on up to the run's
// next prediction. Its own update wins if that predicts this departure, or a later call before that time.
func (run *Run) hold(at int, until model.Seconds) bool {
	if at >= len(run.Calls) || run.timings[at] == predicted || run.Departures[at] >= until {
		return false
	}
	end, limit := len(run.Calls), model.Never
	if i := slices.Index(run.timings[at:], predicted); i >= 0 {
		end, limit = at+i, run.Arrivals[at+i]
	}
	if limit < until {
		return false
	}
	delay := until - run.ScheduledDepartures[at]
	run.Departures[at] = until
	for i := at; i < end; i++ {
		if run.timings[i] == noData {
			delay = 0
		} else {
			run.timings[i] = held
		}
		if i > at {
			run.Arrivals[i] = min(max(run.Arrivals[i], run.ScheduledArrivals[i]+delay, run.Departures[i-1]), limit)
			run.Departures[i] = min(max(run.Departures[i], run.ScheduledDepartures[i]+delay, run.Arrivals[i]), limit)
		}
	}
	return true
}
