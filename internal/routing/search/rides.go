package search

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/route"
)

// Ride is a run of a route between two positions. Board is the earlier, whatever the direction of the search.
type Ride struct {
	Route         index.RouteID
	Run           int32
	Board, Alight int32
	Seated        bool // one stays on into it from the ride before
}

// Journeys lists journeys by their rides, in the order in which they are travelled.
type Journeys = model.Lists[Ride]

// Set makes it the ride of a ticket to a position of the open route. It is Seated if the search stayed on into it.
func (r *Ride) Set(open *route.Route, t *constraints.Ticket, off int) {
	r.Route, r.Run, r.Seated = open.ID, int32(open.Stored(int(t.Run))), t.Seated
	r.Board, r.Alight = min(t.On, int32(off)), max(t.On, int32(off))
}

// Event is a time at a stop.
type Event struct {
	Stop model.StopID
	Time model.Seconds
}

// Ends returns where and when a ride starts and ends.
func (r *Ride) Ends(t *index.Timetable) (board, alight Event) {
	route := t.Route(r.Route)
	board = Event{route.Calls[r.Board].Stop(), route.Departure(int(r.Run), int(r.Board))}
	return board, Event{route.Calls[r.Alight].Stop(), route.Arrival(int(r.Run), int(r.Alight))}
}

// Span returns the last moment to leave the origin for a journey with a ride, and its arrival.
func (r *Request) Span(rides []Ride) (departure, arrival model.Seconds) {
	board, _ := rides[0].Ends(r.Timetable)
	_, alight := rides[len(rides)-1].Ends(r.Timetable)
	return board.Time - r.Slack - r.Access[board.Stop], alight.Time + r.Egress[alight.Stop]
}

// Elapsed returns the time from the request's to the near and to the far end of a journey with a ride.
func (r *Request) Elapsed(rides []Ride) (start, end model.Seconds) {
	departure, arrival := r.Span(rides)
	if r.Backward {
		return r.At - arrival, r.At - departure
	}
	return departure - r.At, arrival - r.At
}

// Boardings returns how many rides a journey counts as: staying seated is no new one.
func Boardings(rides []Ride) (n int) {
	for _, ride := range rides {
		if !ride.Seated {
			n++
		}
	}
	return n
}

// Close ends a journey whose rides were added against the direction of the search, each Seated if the search stayed on into it.
func (r *Request) Close(journeys *Journeys) {
	journeys.Add()
	rides := journeys.At(journeys.Len() - 1)
	if !r.Backward {
		slices.Reverse(rides)
		return
	}
	seated := false
	for i := range rides {
		rides[i].Seated, seated = seated, rides[i].Seated
	}
}
