package search

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Ride is a run of a route between two positions. Board is the earlier, whatever the direction of the search.
type Ride struct {
	Route         index.RouteID
	Run           int32
	Board, Alight int32
}

// Journeys lists journeys by their rides, in the order in which they are travelled.
type Journeys = model.Lists[Ride]

// Event is a time at a stop.
type Event struct {
	Stop model.StopID
	Time model.Seconds
}

// Ends returns where and when a ride starts and ends.
func (r Ride) Ends(t *index.Timetable) (board, alight Event) {
	var route index.Route
	t.Route(r.Route, &route)
	board = Event{route.Calls[r.Board].Stop(), route.Departure(int(r.Run), int(r.Board))}
	return board, Event{route.Calls[r.Alight].Stop(), route.Arrival(int(r.Run), int(r.Alight))}
}

// RideAt returns the ride between two calls of a route on the first run that leaves no earlier than a time.
func RideAt(t *index.Timetable, board, alight index.CallID, departure model.Seconds) Ride {
	id, position := t.Locate(board)
	var route index.Route
	t.Route(id, &route)
	return Ride{id, int32(route.RunFrom(position, departure)), int32(position), int32(position) + int32(alight-board)}
}

// Span returns the last moment to leave the origin for a journey with a ride, and its arrival.
func (q *Query) Span(rides []Ride) (departure, arrival model.Seconds) {
	board, _ := rides[0].Ends(q.Timetable)
	_, alight := rides[len(rides)-1].Ends(q.Timetable)
	return board.Time - q.Slack - q.Access[board.Stop], alight.Time + q.Egress[alight.Stop]
}

// Elapsed returns the time from the query's to the far end of a journey with a ride.
func (q *Query) Elapsed(rides []Ride) model.Seconds {
	departure, arrival := q.Span(rides)
	if q.Backward {
		return q.At - departure
	}
	return arrival - q.At
}

// LabelID numbers the arrivals by vehicle that a search has recorded.
type LabelID int32

// Labels is a search's record of its arrivals by vehicle.
type Labels interface {
	// Label returns the ride that ended there, and how long the log of hubs was when it was boarded.
	Label(LabelID) (ride Ride, seen int)
}

// Trail finds a journey's rides, from the last to the first. The second hop of a walk keeps no parent,
// so that it can be a plain vector minimum. The parent is instead found afterwards, for the few stops
// on the answer: any earlier ride whose walk reached an in-hub of the stop in time will do.
type Trail struct{ meter Meter }

// Follow adds to journeys the one that ends with a label.
func (t *Trail) Follow(q *Query, hubs *Hubs, labels Labels, last LabelID, journeys *Journeys) error {
	first := len(journeys.Items)
	start, _ := q.Ends()
	for label, before := last, len(hubs.Log)+1; ; {
		ride, seen := labels.Label(label)
		journeys.Items = append(journeys.Items, ride)
		stop, latest, change := q.boarding(ride)
		if start[stop] <= latest {
			break
		}
		t.meter.Hold(hubs.labels.In.Hubs.At(int(stop)), len(hubs.Time))
		i := min(seen, before) - 1
		for i >= 0 && hubs.Log[i].Time+t.meter.time[hubs.Log[i].Hub] > latest-change {
			i--
		}
		if i < 0 {
			return ErrInconsistent
		}
		label, before = hubs.Log[i].By, i
	}
	if !q.Backward {
		slices.Reverse(journeys.Items[first:])
	}
	journeys.Add()
	return nil
}

// boarding returns where the search gets on a ride, by when it has to be there, and how much earlier after another ride.
func (q *Query) boarding(ride Ride) (stop model.StopID, latest, change model.Seconds) {
	board, alight := ride.Ends(q.Timetable)
	if q.Backward {
		return alight.Stop, q.At - alight.Time, 0
	}
	return board.Stop, board.Time - q.At - q.Slack, q.ChangeAt(board.Stop)
}
