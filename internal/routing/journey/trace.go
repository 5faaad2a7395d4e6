// Package journey reconstructs a journey from a search's records, measures it, and moves its changes to better places.
package journey

import (
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// Step is a ride that a search has recorded, and what the search knew when it got on.
type Step struct {
	Ride   search.Ride
	Seat   route.RideID // the ride from which it stayed seated, or route.NoRide
	Logged int          // the number of second hops
	Before route.RideID // the first ride that it could not follow
}

// Record is that of a search which keeps one time per stop, and no parents.
type Record struct {
	Steps interface{ Step(route.RideID) Step }
	Hubs  *transfer.Hubs
	Rules *constraints.Times
}

// Tracer works on one journey at a time. The zero value is ready.
type Tracer struct {
	meter  transfer.Meter
	places places
}

// Reconstruct adds to journeys the one that ends with a ride. It fails with constraints.ErrForbidden
// if the search was lenient, and the journey breaks a rule.
func (t *Tracer) Reconstruct(r *search.Request, record Record, last route.RideID, journeys *search.Journeys) error {
	lenient := record.Rules.Lenient()
	for ride := last; ride != route.NoRide; {
		step := record.Steps.Step(ride)
		step.Ride.Seated = step.Seat != route.NoRide
		journeys.Items = append(journeys.Items, step.Ride)
		previous, found := step.Seat, true
		if previous == route.NoRide {
			previous, found = t.parent(r, record, step)
		}
		if !found && lenient {
			return constraints.ErrForbidden
		}
		if !found || previous >= ride {
			return search.ErrInconsistent
		}
		ride = previous
	}
	r.Close(journeys)
	if lenient && t.breaksRule(r, journeys.At(journeys.Len()-1)) {
		return constraints.ErrForbidden
	}
	return nil
}

// parent returns a ride after which the search can have got on another, or route.NoRide for the first walk.
func (t *Tracer) parent(r *search.Request, record Record, step Step) (_ route.RideID, found bool) {
	on, off := step.Ride.Ends(r.Timetable)
	elapsed := on.Time - r.At
	if r.Backward {
		on, elapsed = off, r.At-off.Time
	}
	b := constraints.Boarding{End: endOf(r, step.Ride, on.Stop), Latest: elapsed - r.SlackOn(), Before: step.Before}
	if first, _ := r.Ends(); first[b.Stop] <= b.Latest {
		return route.NoRide, true
	}
	if source, decided := record.Rules.Source(&b); decided {
		return source, source != route.NoRide
	}
	return record.Hubs.Parent(&t.meter, b.Stop, b.Latest-r.ChangeOn(b.Stop), step.Logged)
}

// breaksRule reports whether a journey has too little time for one of its changes.
func (t *Tracer) breaksRule(r *search.Request, rides []search.Ride) bool {
	rules := &r.Timetable.Rules
	for i, ride := range rides[1:] {
		_, alight := rides[i].Ends(r.Timetable)
		if ride.Seated || !rules.Has(&rules.Alighting, alight.Stop) {
			continue
		}
		if board, _ := ride.Ends(r.Timetable); alight.Time+t.between(r, rides[i], ride).Time+r.Slack > board.Time {
			return true
		}
	}
	return false
}
