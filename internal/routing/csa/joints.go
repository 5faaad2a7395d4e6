package csa

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// passage names a run by one of its connections.
type passage struct {
	trip      index.TripID
	call      index.CallID
	departure model.Seconds // elapsed
}

// fleet ties the vehicles of connections to the timetable's trips and runs.
type fleet struct {
	q           *search.Query
	connections *index.Connections
	calls       []index.Call
}

func newFleet(q *search.Query, connections *index.Connections) fleet {
	return fleet{q, connections, q.Timetable.Calls.Items}
}

// trip returns a vehicle's trip, or -1 where the rules do not tell trips apart.
func (f fleet) trip(vehicle index.VehicleID) index.TripID {
	if len(f.connections.VehicleTrip) == 0 {
		return -1
	}
	return index.TripID(f.connections.VehicleTrip.At(int(vehicle)))
}

func (f fleet) identity(vehicle index.VehicleID) index.Identity {
	if !f.q.Timetable.Rules.Named() {
		return index.Identity{}
	}
	return f.q.Timetable.Rules.Identity(f.trip(vehicle))
}

func (f fleet) passage(c index.Connection, departure model.Seconds) passage {
	return passage{f.trip(c.Vehicle()), c.Call(), departure}
}

// ride returns the ride from a passage to a later call. Of runs that leave together, any will do if trips are not told apart.
func (f fleet) ride(p passage, alight index.CallID) search.Ride {
	t := f.q.Timetable
	id, position := t.Locate(p.call)
	run := t.RunFrom(id, position, f.q.At+p.departure)
	for ; p.trip >= 0 && run < len(t.Route(id).Runs)-1; run++ {
		if trip, _ := t.Trip(id, run); trip == p.trip {
			break
		}
	}
	return search.Ride{Route: id, Run: int32(run), Board: int32(position), Alight: int32(position) + int32(alight-p.call)}
}

// onward yields the first passages of the runs that one may stay on into after a connection, if it is the last of its own.
func (f fleet) onward(c index.Connection, departure model.Seconds) iter.Seq[passage] {
	return func(yield func(passage) bool) {
		t := f.q.Timetable
		ride := f.ride(f.passage(c, departure), c.Call()+1)
		if int(ride.Alight) != len(t.Calls.At(int(ride.Route)))-1 {
			return
		}
		for _, joint := range t.Rules.Alighting.JointsOf(index.RunID{Route: ride.Route, Run: ride.Run}) {
			trip, _ := t.Trip(joint.Other.Route, int(joint.Other.Run))
			leaves, _ := t.Span(joint.Other)
			if !yield(passage{trip, index.CallID(t.Calls.Start(int(joint.Other.Route))), leaves - f.q.At}) {
				return
			}
		}
	}
}

// mayEnd reports whether a joint may follow a call, and mayStart whether one may lead to it. See index.Timetable.Join.
func (f fleet) mayEnd(call index.Call) bool {
	return call&index.NoBoarding != 0 && f.q.Timetable.Rules.Joined()
}

func (f fleet) mayStart(call index.Call) bool {
	return call&index.NoAlighting != 0 && f.q.Timetable.Rules.Joined()
}
