package csa

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// passage names a run by one of its connections.
type passage struct {
	trip      index.TripID
	call      index.CallID
	departure model.Seconds // elapsed
}

// vehicles ties those of the connections to the timetable's trips and runs.
type vehicles struct {
	r      *search.Request
	calls  []index.Call
	seated bool // whether one may stay seated anywhere
}

func newVehicles(r *search.Request) vehicles {
	return vehicles{r, r.Timetable.Calls.Items, r.Timetable.Rules.AnyStaySeated()}
}

// trip returns a vehicle's trip, or -1 where the rules do not tell trips apart.
func (v *vehicles) trip(vehicle index.VehicleID) index.TripID {
	if len(v.r.Connections.VehicleTrip) == 0 {
		return -1
	}
	return index.TripID(v.r.Connections.VehicleTrip.At(int(vehicle)))
}

// end returns the end of a change at which one gets on or off the vehicle of a connection.
func (v *vehicles) end(c index.Connection, stop model.StopID) constraints.End {
	end := constraints.End{Stop: stop}
	if rules := &v.r.Timetable.Rules; rules.Named() {
		end.Who = rules.Identity(v.trip(c.Vehicle()))
	}
	return end
}

func (v *vehicles) passage(c index.Connection, departure model.Seconds) passage {
	return passage{v.trip(c.Vehicle()), c.Call(), departure}
}

// ride returns the ride from a passage to a later call. Of runs that leave together, any will do if trips are not told apart.
func (v *vehicles) ride(p passage, alight index.CallID) search.Ride {
	t := v.r.Timetable
	id, position := t.Locate(p.call)
	run := t.RunFrom(id, position, v.r.At+p.departure)
	for ; p.trip >= 0 && run < len(t.Route(id).Runs)-1; run++ {
		if trip, _ := t.Trip(id, run); trip == p.trip {
			break
		}
	}
	return search.Ride{Route: id, Run: int32(run), Board: int32(position), Alight: int32(position) + int32(alight-p.call)}
}

// onward yields the first passages of the runs that one may stay on into after a connection, if it is the last of its own.
func (v *vehicles) onward(c index.Connection, departure model.Seconds) iter.Seq[passage] {
	return func(yield func(passage) bool) {
		t := v.r.Timetable
		ride := v.ride(v.passage(c, departure), c.Call()+1)
		if int(ride.Alight) != len(t.Calls.At(int(ride.Route)))-1 {
			return
		}
		for _, seat := range t.Rules.Alighting.StaySeatedOf(index.RunID{Route: ride.Route, Run: ride.Run}) {
			trip, _ := t.Trip(seat.Other.Route, int(seat.Other.Run))
			leaves, _ := t.Span(seat.Other)
			if !yield(passage{trip, index.CallID(t.Calls.Start(int(seat.Other.Route))), leaves - v.r.At}) {
				return
			}
		}
	}
}

// mayEnd reports whether a stay-seated transfer may follow a call, and mayStart whether one may lead to it.
// The timetable marks those calls with a ban that forbids nothing.
func (v *vehicles) mayEnd(call index.Call) bool   { return call&index.NoBoarding != 0 && v.seated }
func (v *vehicles) mayStart(call index.Call) bool { return call&index.NoAlighting != 0 && v.seated }
