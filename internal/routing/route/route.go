// Package route shows a search the routes in its own direction of time.
//
// A search counts time as seconds elapsed since its request's. Going backward, it meets the paper's reversed timetable:
// it takes runs and calls from the last, gets on where vehicles arrive, and gets off where they leave. So every
// algorithm is written once, as if time ran forward.
package route

import (
	"iter"
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
)

// RideID numbers the rides that a search has recorded.
type RideID int32

// NoRide is the last ride of a traveller who has only walked.
const NoRide RideID = -1

// Route is the route that a search has open. Its runs are numbered in the order in which the search meets them.
type Route struct {
	index.Route
	ID   index.RouteID
	Base int // the number of its first call among those of all routes

	Step        int        // from one position to the next: 1 or -1
	End         int        // the position after the last
	NoOn, NoOff index.Call // the boarding rules that forbid getting on and off

	timetable *index.Timetable
	at        model.Seconds
	guesses   bool
}

// Times are those of one run, for getting either on or off.
type Times struct {
	Start model.Seconds
	Row   int32
}

// Orient sets the timetable and the clock for all routes to come.
func (r *Route) Orient(t *index.Timetable, at model.Seconds, backward bool, switches *tuning.Switches) {
	r.timetable, r.at, r.guesses = t, at, switches.Use(tuning.Prefetch)
	r.Step, r.NoOn, r.NoOff = 1, index.NoBoarding, index.NoAlighting
	if backward {
		r.Step, r.NoOn, r.NoOff = -1, index.NoAlighting, index.NoBoarding
	}
}

// Open turns to a route.
func (r *Route) Open(id index.RouteID) {
	r.Route = *r.timetable.Route(id)
	r.ID, r.Base, r.End = id, int(r.Route.First), len(r.Calls)
	if r.backward() {
		r.End = -1
	}
}

func (r *Route) backward() bool { return r.Step < 0 }

// First returns the position at which the search meets the route.
func (r *Route) First() int { return len(r.Calls) - 1 - r.Last() }

// Last returns the position at which it leaves it.
func (r *Route) Last() int { return r.End - r.Step }

// Stored turns the search's number of a run into the timetable's, and back.
func (r *Route) Stored(run int) int {
	if r.backward() {
		return len(r.Runs) - 1 - run
	}
	return run
}

// RunID returns the timetable's name of a run.
func (r *Route) RunID(run int) index.RunID {
	return index.RunID{Route: r.ID, Run: int32(r.Stored(run))}
}

// Identity returns a run as the rules for changing see it.
func (r *Route) Identity(run int) index.Identity { return r.timetable.Identity(r.ID, r.Stored(run)) }

// On returns the times for getting on a run.
func (r *Route) On(run int) Times { return r.times(run, !r.backward()) }

// Off returns those for getting off.
func (r *Route) Off(run int) Times { return r.times(run, r.backward()) }

func (r *Route) times(run int, departures bool) Times {
	start, row := r.Row(r.Stored(run), departures)
	return Times{start - r.at, int32(row)}
}

// Before returns the times for getting on the run before a given one. Nobody catches the one before the first.
func (r *Route) Before(run int) Times {
	if run == 0 {
		return Times{Start: -model.Never * model.Seconds(r.Step)}
	}
	return r.On(run - 1)
}

// Time returns the elapsed time of a run at a position.
func (r *Route) Time(t Times, position int) model.Seconds {
	return (t.Start + r.Offset(int(t.Row)+position)) * model.Seconds(r.Step)
}

// Seats yields the stay-seated transfers of a side of the rules from the end of a run and of all later ones:
// the number of each among those of the side, and its run.
func (r *Route) Seats(side *index.RuleSide, run int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		seats := side.StaySeatedOfRoute(r.ID)
		if len(seats) == 0 {
			return
		}
		stored, offset := int32(r.Stored(run)), side.StaySeated.Start(int(r.ID))
		i := sort.Search(len(seats), func(i int) bool { return seats[i].Run >= stored })
		if r.backward() {
			i = sort.Search(len(seats), func(i int) bool { return seats[i].Run > stored }) - 1
		}
		for ; 0 <= i && i < len(seats); i += r.Step {
			if !yield(offset+i, r.Stored(int(seats[i].Run))) {
				return
			}
		}
	}
}
