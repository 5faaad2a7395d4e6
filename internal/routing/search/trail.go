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
	Seated        bool // one stays on into it from the ride before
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
	route := t.Route(r.Route)
	board = Event{route.Calls[r.Board].Stop(), route.Departure(int(r.Run), int(r.Board))}
	return board, Event{route.Calls[r.Alight].Stop(), route.Arrival(int(r.Run), int(r.Alight))}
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

// NoLabel stands for a traveller who has only walked.
const NoLabel LabelID = -1

// Step is the ride that ends with a label, and what the search knew when it got on.
type Step struct {
	Ride   Ride
	Seat   LabelID // the ride from which it stayed seated, or NoLabel
	Seen   int     // the length of the log of hubs
	Before LabelID // the first label that it could not follow
}

// Labels is a search's record of its arrivals by vehicle.
type Labels interface{ Step(LabelID) Step }

// Trail finds a journey's rides, from the last to the first. The second hop of a walk keeps no parent,
// so that it can be a plain vector minimum. The parent is instead found afterwards, for the few stops
// on the answer: any earlier ride whose walk reached an in-hub of the stop in time will do.
type Trail struct{ meter Meter }

// Follow adds to journeys the one that ends with a label.
func (t *Trail) Follow(q *Query, hubs *Hubs, ledger *Ledger, labels Labels, last LabelID, journeys *Journeys) error {
	for label := last; label != NoLabel; {
		step := labels.Step(label)
		step.Ride.Seated = step.Seat != NoLabel
		journeys.Items = append(journeys.Items, step.Ride)
		previous, found := step.Seat, true
		if previous == NoLabel {
			previous, found = t.parent(q, hubs, ledger, step)
		}
		if !found && ledger.lenient {
			return ErrForbidden
		} else if !found || previous >= label {
			return ErrInconsistent
		}
		label = previous
	}
	if q.Close(journeys); ledger.lenient && t.breaksRule(q, journeys.At(journeys.Len()-1)) {
		return ErrForbidden
	}
	return nil
}

// Close ends a journey whose rides were added against the direction of the search, each Seated if the search stayed on into it.
func (q *Query) Close(journeys *Journeys) {
	journeys.Add()
	rides := journeys.At(journeys.Len() - 1)
	if !q.Backward {
		slices.Reverse(rides)
		return
	}
	seated := false
	for i := range rides {
		rides[i].Seated, seated = seated, rides[i].Seated
	}
}

// parent returns a label from which the search can have got on a ride, or NoLabel for the first walk.
func (t *Trail) parent(q *Query, hubs *Hubs, ledger *Ledger, step Step) (_ LabelID, found bool) {
	b, change := q.boarding(step)
	if start, _ := q.Ends(); start[b.Stop] <= b.Latest {
		return NoLabel, true
	}
	if ledger.Governs(b.Stop) {
		if a := ledger.Source(&b); a != nil {
			return a.Label, true
		} else if ledger.Strict {
			return NoLabel, false
		}
	}
	t.meter.Hold(hubs.labels.In.Hubs.At(int(b.Stop)), len(hubs.Time))
	for i := step.Seen - 1; i >= 0; i-- {
		if hub := hubs.log[i]; hub.Time+t.meter.time[hub.ID] <= b.Latest-change {
			return hubs.logBy[i], true
		}
	}
	return NoLabel, false
}

// boarding returns where the search gets on a ride and by when it has to be ready, and how much earlier it has to walk in.
func (q *Query) boarding(step Step) (b Boarding, change model.Seconds) {
	board, alight := step.Ride.Ends(q.Timetable)
	who := q.Timetable.Identity(step.Ride.Route, int(step.Ride.Run))
	if q.Backward {
		return Boarding{alight.Stop, who, q.At - alight.Time, step.Before}, 0
	}
	return Boarding{board.Stop, who, board.Time - q.At - q.Slack, step.Before}, q.ChangeAt(board.Stop)
}
