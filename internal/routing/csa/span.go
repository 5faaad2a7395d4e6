package csa

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// CSA scans from the request's time to the best arrival. A restricted first or last walk reaches few stops, and the
// timetable of those can shorten that span at either end.

// firstDeparture returns a time before which nothing can be boarded. With the speed-up of that name it is that of the
// first vehicle that the origin can reach.
func (s *Search) firstDeparture() model.Seconds {
	r := s.r
	if !s.plain || len(r.Origin) == 0 || !r.Switches.Use(tuning.FirstDeparture) {
		return r.At
	}
	first := r.At + r.Limit
	for _, stop := range r.Origin {
		first = min(first, r.Timetable.NextDeparture(stop, r.At+r.Slack))
		for _, to := range r.Transfers.At(int(stop)) {
			if to.Stop != stop {
				first = min(first, r.Timetable.NextDeparture(to.Stop, r.At+to.Time+r.Slack))
			}
		}
	}
	return first
}

// lastCalls is the memory of the speed-up last-departure. A journey's arrival is known once its last vehicle is boarded.
// Only a vehicle that comes near the destination sooner can beat it, so the scan ends when the last of those has left for there.
type lastCalls struct {
	calls  []index.Visit // all at which one may get off for the destination, or none
	before lanes.Set     // the calls that come before one of those on its route
	stops  lanes.Below   // scratch
}

// fewLastStops is how many stops may lead to the destination, for last-departure to be worth trying.
const fewLastStops = 64

func (s *Search) findLastCalls() {
	l, t := &s.lastCalls, s.r.Timetable
	l.calls = l.calls[:0]
	if !s.plain || s.bounds.Margin > 0 || l.stops.Find(s.r.Egress, s.bound) > fewLastStops || !s.r.Switches.Use(tuning.LastDeparture) {
		return
	}
	l.before.Reset(len(t.Calls.Items))
	for stop := range l.stops.All() {
		for _, visit := range t.Visits.At(stop) {
			first := t.Calls.Start(int(visit.Route))
			last := first + int(visit.Position)
			if last == first || t.Calls.Items[last]&index.NoAlighting != 0 {
				continue
			}
			l.calls = append(l.calls, visit)
			for call := first; call < last; call++ {
				l.before.Add(call)
			}
		}
	}
}

// rideToDestination follows the vehicle that has just been boarded to its last calls.
func (s *Search) rideToDestination(c index.Connection, departure model.Seconds) {
	r, before := s.r, s.bound
	id, on := r.Timetable.Locate(c.Call())
	ridden, run := r.Timetable.Route(id), int(s.ride(s.passage(c, departure), c.Call()).Run)
	for _, visit := range s.lastCalls.calls {
		off := int(visit.Position)
		if visit.Route != id || off <= on {
			continue
		}
		if arrival := ridden.Arrival(run, off) - r.At + r.Egress[ridden.Calls[off].Stop()]; arrival < s.bound {
			s.bound, s.last = arrival, route.RideID(len(s.rides))
			s.rides = append(s.rides, ride{s.boarded[c.Vehicle()], ridden.First + index.CallID(off)})
		}
	}
	if s.bound < before {
		s.cutoff = s.lastDeparture() + 1
	}
}

// lastDeparture returns when the last connection leaves by which a journey may beat the bound, or -1.
func (s *Search) lastDeparture() model.Seconds {
	r, last := s.r, model.Seconds(-1)
	for _, visit := range s.lastCalls.calls {
		ridden, off := r.Timetable.Route(visit.Route), int(visit.Position)
		late := r.At + s.bound - r.Egress[ridden.Calls[off].Stop()]
		run := r.Timetable.RunFrom(visit.Route, off-1, late)
		for run >= 0 && ridden.Arrival(run, off) >= late {
			run--
		}
		if run >= 0 {
			last = max(last, ridden.Departure(run, off-1)-r.At)
		}
	}
	return last
}
