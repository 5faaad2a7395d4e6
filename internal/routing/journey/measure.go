package journey

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

func endOf(r *search.Request, ride search.Ride, stop model.StopID) constraints.End {
	return constraints.End{Stop: stop, Who: r.Timetable.Identity(ride.Route, int(ride.Run))}
}

func stopAt(r *search.Request, ride search.Ride, position int32) model.StopID {
	return r.Timetable.Calls.At(int(ride.Route))[position].Stop()
}

// gap returns what the change between two rides takes, given the walk between them.
func gap(r *search.Request, from, to search.Ride, walk model.Seconds) constraints.Gap {
	on := stopAt(r, to, to.Board)
	return r.Rules.Gap(endOf(r, from, stopAt(r, from, from.Alight)), endOf(r, to, on), walk, r.ChangeAt(on))
}

func (t *Tracer) between(r *search.Request, from, to search.Ride) constraints.Gap {
	return gap(r, from, to, t.meter.Between(r.Labels, stopAt(r, from, from.Alight), stopAt(r, to, to.Board), model.Never))
}

// gapWithin returns the gap between two rides, of which the meter holds one's label and label is the other's.
// A walk of bound or more may be given as any longer one.
func (t *Tracer) gapWithin(r *search.Request, from, to search.Ride, label []index.Hub, bound model.Seconds) constraints.Gap {
	walk, rules := t.meter.MeetWithin(label, bound), &r.Timetable.Rules
	if walk >= bound && !rules.Has(&rules.Alighting, stopAt(r, from, from.Alight)) {
		return constraints.Gap{Time: walk, Walk: walk}
	}
	return gap(r, from, to, walk)
}

// WalkBetween returns the time on foot that counts between two rides that follow each other.
func (t *Tracer) WalkBetween(r *search.Request, from, to search.Ride) model.Seconds {
	if to.Seated {
		return 0
	}
	return t.between(r, from, to).Walk
}

// Walk returns the time on foot of a journey with a ride.
func (t *Tracer) Walk(r *search.Request, rides []search.Ride) model.Seconds {
	first, last := rides[0], rides[len(rides)-1]
	walk := r.Access[stopAt(r, first, first.Board)] + r.Egress[stopAt(r, last, last.Alight)]
	for i, ride := range rides[1:] {
		walk += t.WalkBetween(r, rides[i], ride)
	}
	return walk
}
