// Package search holds what HLRaptor and HLCSA have in common: the query, the walk through hubs between
// two rides, and the way back from the destination to the rides that led there.
//
// A search counts time as seconds elapsed since the query's time, so that one running backward is the
// same code on a mirrored clock. A bound is always exclusive.
package search

import (
	"errors"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// ErrInconsistent means that the network's arrays contradict each other.
var ErrInconsistent = errors.New("its timetable and its labels are inconsistent")

// Query is a search with its first and last walks already known.
type Query struct {
	Timetable  *index.Timetable
	Labels     *index.Labeling             // for the walks between rides
	Restricted bool                        // whether those are the labels of the transfer graph
	Indexed    bool                        // whether they are those of the timetable's Exits and Leeways
	Transfers  *model.Lists[hublist.Entry] // that graph as plain lists, unless it is too large for them
	Terminals  []model.StopID              // as in index.Walking

	Origin, Destination []model.StopID // none for a point

	At       model.Seconds // the earliest departure, or if Backward the latest arrival
	Backward bool
	Limit    model.Seconds // a journey ends before this much time has elapsed

	Slack, Change model.Seconds
	// WalkMustFit makes a stated change time only a least time.
	WalkMustFit bool
	// MaxRides bounds the rides of HLRaptor and HLmcRaptor, and MaxWalk the latter's time on foot. Both are inclusive.
	MaxRides int
	MaxWalk  model.Seconds

	// Access and Egress are the walks from the origin to each stop and from each stop to the destination,
	// padded to whole blocks. One that is no shorter than Limit may be given as any longer one. So may one no
	// shorter than Direct, but not to HLmcRaptor, where a journey slower than walking can still win on walk,
	// nor to HLprCSA, which bounds many departures by one.
	Access, Egress []model.Seconds
	Direct         model.Seconds // walking all the way, or model.Never
	// ToDestination serves a forward search, and FromOrigin a backward one.
	ToDestination, FromOrigin ToGo

	// The rest serves the searches that are made of others.

	// RideOnly makes HLRaptor ignore the journey of no rides.
	RideOnly bool
	// Unwalked says that Direct is model.Never by choice, although a first and a last walk may meet.
	Unwalked bool
	// Lenient lets HLRaptor and HLCSA ignore the rules that forbid or delay a change. See Leniently.
	Lenient bool
	// Margin keeps the search going for that long after the best arrival.
	Margin model.Seconds

	mirrored []landmark.Least // the memory of Mirror
}

// ChangeAt returns the change time at a stop.
func (q *Query) ChangeAt(stop model.StopID) model.Seconds {
	if own := q.Timetable.Change[stop]; own != model.DefaultChange {
		return own
	}
	return q.Change
}

// SlackOn returns the board slack that is paid on getting on. Going backward, it is paid on getting off.
func (q *Query) SlackOn() model.Seconds {
	if q.Backward {
		return 0
	}
	return q.Slack
}

// Listed reports whether the walks between rides are restricted to plain lists of transfers, and so take one hop.
func (q *Query) Listed() bool { return q.Restricted && q.Transfers.Len() > 0 }

// Ends returns the first and the last walks in the direction of the search.
func (q *Query) Ends() (start, finish []model.Seconds) {
	if q.Backward {
		return q.Egress, q.Access
	}
	return q.Access, q.Egress
}

// ToGo returns the lower bounds in the direction of the search.
func (q *Query) ToGo() *ToGo {
	if q.Backward {
		return &q.FromOrigin
	}
	return &q.ToDestination
}

// Labeling returns the labels in the direction of the search.
func (q *Query) Labeling() index.Labeling {
	if q.Backward {
		return q.Labels.Reversed()
	}
	return *q.Labels
}

// Exits returns the hubs that are worth walking to after a ride to a call. Those that the call before it serves
// better are left out, so the traveller must have been free to walk on from there.
func (q *Query) Exits(call index.CallID, stop model.StopID, free bool) []index.Hub {
	if q.Backward {
		return q.Labels.In.Hubs.At(int(stop))
	}
	if all := &q.Timetable.Exits; free && q.Indexed && all.Len() > 0 {
		if exits := all.At(int(call)); len(exits) > 0 {
			return exits
		}
	}
	return q.Labels.Out.Hubs.At(int(stop))
}

// Bound returns the time that the first journey with a ride has to beat.
func (q *Query) Bound() model.Seconds {
	if q.RideOnly {
		return q.Limit
	}
	return min(q.Limit, q.Direct+q.Margin)
}

// FirstDeparture returns a time before which a forward search can board nothing. It looks further than
// the query's time only if the first walk is restricted, and so reaches few stops.
func (q *Query) FirstDeparture() model.Seconds {
	if !q.Listed() || len(q.Origin) == 0 {
		return q.At
	}
	first := q.At + q.Limit
	for _, stop := range q.Origin {
		first = min(first, q.Timetable.NextDeparture(stop, q.At+q.Slack))
		for _, to := range q.Transfers.At(int(stop)) {
			if to.Stop != stop {
				first = min(first, q.Timetable.NextDeparture(to.Stop, q.At+to.Time+q.Slack))
			}
		}
	}
	return first
}

// Walkable reports whether walking all the way is an answer.
func (q *Query) Walkable() bool { return !q.RideOnly && q.Direct < q.Limit }

// Seed returns the times that a ride has to beat at each stop, in the memory of old.
func (q *Query) Seed(old []model.Seconds) []model.Seconds {
	start, _ := q.Ends()
	if q.RideOnly {
		// Walking to a stop must not rule out riding there, since walking on from it is no answer.
		return Fill(old, len(start), model.Never)
	}
	return append(old[:0], start...)
}

// Reserve returns an empty list with room for n, in the memory of old if it is large enough. It spares a
// first search the copies of a growing list, and pages that are never touched cost nothing.
func Reserve[T any](old []T, n int) []T {
	if cap(old) < n {
		return make([]T, 0, n)
	}
	return old[:0]
}

// Fill returns n copies of value, in the memory of old if it is large enough.
func Fill[T any](old []T, n int, value T) []T {
	s := slices.Grow(old[:0], n)[:n]
	if n > 0 {
		s[0] = value
	}
	// Doubling copies use the widest stores that the machine has. The cap keeps their source in cache.
	for done := 1; done < n; {
		done += copy(s[done:], s[:min(done, 2048)])
	}
	return s
}
