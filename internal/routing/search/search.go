// Package search holds the three values that every algorithm takes: the request, the network that it is asked of,
// and the search's own bounds. It also has what they all return, which is journeys as lists of rides.
//
// A search counts time as seconds elapsed since the request's, in either direction. A bound is always exclusive.
package search

import (
	"errors"
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

var (
	// ErrInconsistent means that the network's arrays contradict each other.
	ErrInconsistent = errors.New("its timetable and its labels are inconsistent")
	// ErrMemory means that a search has outgrown the request's MaxMemory.
	ErrMemory = errors.New("the search needs more memory than it is allowed")
)

// Network is a timetable and a street profile, with the speed-ups that were computed for the two. Any of those may be nil.
type Network struct {
	Timetable   *index.Timetable
	Connections *index.Connections // nil for a view
	Labels      *index.Labeling    // for the walks between rides
	Restricted  bool               // whether those are the labels of the transfer graph
	// Rounding is the most by which a walk is longer than two that lead by way of another stop. Whoever rides to a
	// stop no more than that after a walker must still walk on.
	Rounding model.Seconds
	Rules    *constraints.Rules
	Copies   *index.Copies // which trips are one vehicle

	Landmarks     *index.Landmarks
	PrunedOutHubs *model.Lists[index.Hub]     // per call; an empty list stands for the whole label
	Transfers     *model.Lists[hublist.Entry] // the transfer graph as plain lists, if the walks are restricted to it

	Switches tuning.Switches
}

// AnyRides is the MaxRides of a request without that limit. One can add to it.
const AnyRides = math.MaxInt32

// Request is a question, with its first and last walks already known. No search changes it.
type Request struct {
	*Network

	At       model.Seconds // the earliest departure or, if Backward, the latest arrival
	Backward bool
	Limit    model.Seconds // a journey ends before this much time has elapsed

	Slack, Change model.Seconds
	// MaxRides and MaxWalk are inclusive. AnyRides and model.Never set no limit.
	MaxRides int
	MaxWalk  model.Seconds
	// MaxMemory bounds the bytes of the labels, unless it is 0.
	MaxMemory int

	// Access and Egress are the walks from the origin to each stop and from each stop to the destination,
	// padded to whole blocks. One that no answer can use may be given as any longer one.
	Access, Egress []model.Seconds
	Direct         model.Seconds  // walking all the way, or model.Never
	Origin         []model.StopID // none for a point
	// RideOnly leaves out the journey of no rides. A first walk then prunes no ride, since walking on from it may be no answer.
	RideOnly bool
	// EndsApart says that Access and Egress are not the walks of Labels, but faster or limited. A first walk then stands
	// for no later walk from its stop, and someone who has walked to a stop for nobody who gets off there.
	EndsApart bool
}

// FirstWalksPrune reports whether a ride is of no use that comes to a stop after the first walk.
func (r *Request) FirstWalksPrune() bool { return !r.RideOnly && !r.EndsApart }

// WalksPrune reports whether whoever has walked to a stop can do all that a passenger can who gets off there no earlier.
// It leaves the rules aside.
func (r *Request) WalksPrune() bool { return !r.EndsApart && r.Rounding == 0 }

// Bounds are lower bounds on the time that a search still needs, for someone at a stop or a hub, on foot or aboard.
// Whoever cannot beat the best arrival even so is dropped, which makes the search head for its target.
type Bounds struct {
	Stop, Hub []landmark.Least
	// Timed says that Stop holds when travellers from the other end are there at the earliest. That includes
	// their wait before they set out, so it counts against the request's Limit, and not against the best arrival.
	Timed bool
	// Margin keeps the search going for that long after the best arrival.
	Margin model.Seconds
}

// ChangeAt returns the change time at a stop.
func (r *Request) ChangeAt(stop model.StopID) model.Seconds {
	if own := r.Timetable.Change[stop]; own != model.DefaultChange {
		return own
	}
	return r.Change
}

// A forward search pays the board slack and the change time on getting on. A backward one pays them on getting off.

// SlackOn returns the board slack that is paid on getting on.
func (r *Request) SlackOn() model.Seconds { return r.Slack - r.SlackOff() }

// SlackOff returns that which is paid on getting off.
func (r *Request) SlackOff() model.Seconds {
	if r.Backward {
		return r.Slack
	}
	return 0
}

// ChangeOn returns the change time that is paid on getting on at a stop after another ride.
func (r *Request) ChangeOn(stop model.StopID) model.Seconds {
	if r.Backward {
		return 0
	}
	return r.ChangeAt(stop)
}

// ChangeOff returns that which is paid on getting off to ride again.
func (r *Request) ChangeOff(stop model.StopID) model.Seconds {
	if r.Backward {
		return r.ChangeAt(stop)
	}
	return 0
}

// Ends returns the first and the last walks in the direction of the search.
func (r *Request) Ends() (first, last []model.Seconds) {
	if r.Backward {
		return r.Egress, r.Access
	}
	return r.Access, r.Egress
}

// Labeling returns the labels in the direction of the search.
func (r *Request) Labeling() index.Labeling {
	if r.Backward {
		return r.Labels.Reversed()
	}
	return *r.Labels
}

// OutHubs returns the hubs that are worth walking to after a ride to a call. The pruned lists leave out those that the
// call before serves sooner, so the traveller must have been free to walk on from there.
func (r *Request) OutHubs(call index.CallID, stop model.StopID, free bool) []index.Hub {
	if r.Backward {
		return r.Labels.In.Hubs.At(int(stop))
	}
	if free && r.PrunedOutHubs != nil {
		if hubs := r.PrunedOutHubs.At(int(call)); len(hubs) > 0 && r.Switches.Use(tuning.PrunedOutHubs) {
			return hubs
		}
	}
	return r.Labels.Out.Hubs.At(int(stop))
}

// MayWalkOn reports whether whoever boards at a stop with some traits could as well have walked on from it.
func (r *Request) MayWalkOn(stop constraints.Traits) bool {
	return r.FirstWalksPrune() && !stop.Has(constraints.NoThroughWalk|constraints.Constrained)
}

// HasPlainTransfers reports whether the search's walks between rides take one hop, along Transfers.
func (r *Request) HasPlainTransfers() bool {
	return r.Transfers != nil && !r.Backward && r.Switches.Use(tuning.PlainTransfers)
}

// Walkable reports whether walking all the way is an answer.
func (r *Request) Walkable() bool { return !r.RideOnly && r.Direct < r.Limit }

// ToBeat returns the time that the first journey with a ride has to beat, for a search with a margin.
func (r *Request) ToBeat(margin model.Seconds) model.Seconds {
	if r.RideOnly {
		return r.Limit
	}
	return min(r.Limit, r.Direct+margin)
}

// Seed returns the times that a ride has to beat at each stop, in the memory of old.
func (r *Request) Seed(old []model.Seconds) []model.Seconds {
	first, _ := r.Ends()
	if !r.FirstWalksPrune() {
		return scratch.Fill(old, len(first), model.Never)
	}
	return append(old[:0], first...)
}

// Clock returns the time of the timetable at which so much has elapsed.
func (r *Request) Clock(elapsed model.Seconds) model.Seconds {
	if r.Backward {
		return r.At - elapsed
	}
	return r.At + elapsed
}

// After returns the request for those journeys that set out after some time has elapsed.
func (r Request) After(elapsed model.Seconds) Request {
	r.At, r.Limit = r.Clock(elapsed), r.Limit-elapsed
	return r
}

// Reversed returns the request in the other direction, for the journeys with a ride that end by an elapsed time.
func (r Request) Reversed(elapsed model.Seconds) Request {
	r.At, r.Backward, r.Limit, r.RideOnly = r.Clock(elapsed), !r.Backward, elapsed+1, true
	return r
}

// Orient sets a route to the timetable and the clock of the request.
func (r *Request) Orient(open *route.Route) { open.Orient(r.Timetable, r.At, r.Backward, &r.Switches) }

// Constraints returns the settings for keeping the rules.
func (r *Request) Constraints() constraints.Settings {
	return constraints.Settings{Rules: r.Rules, Timetable: r.Timetable, Backward: r.Backward, Change: r.Change, SlackOn: r.SlackOn(), Switches: &r.Switches}
}
