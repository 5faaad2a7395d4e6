package search

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Gap is what a change from one ride to the next takes.
type Gap struct {
	Time model.Seconds // from the arrival to the departure, but for the board slack; model.Never or more if it cannot be made
	Walk model.Seconds // the part of that which counts as walking
}

// gap applies a ruling to a change that takes so long on foot, and so much more at the second stop.
// All that a rule means to a search is here.
func (q *Query) gap(ruling index.Ruling, walk, change model.Seconds) Gap {
	switch stated := model.Seconds(ruling); {
	case ruling == index.Usual:
		return Gap{walk + change, walk}
	case q.WalkMustFit:
		return Gap{max(stated, walk), walk}
	default:
		return Gap{stated, min(stated, walk)}
	}
}

// change returns the gap between two rides, given the walk between them.
func (q *Query) change(from, to Ride, walk model.Seconds) Gap {
	t := q.Timetable
	off, on := t.Calls.At(int(from.Route))[from.Alight].Stop(), t.Calls.At(int(to.Route))[to.Board].Stop()
	ruling := index.Usual
	if t.Rules.Any() {
		ruling = t.Rules.Decide(&t.Rules.Alighting, off, t.Identity(from.Route, int(from.Run)), on, t.Identity(to.Route, int(to.Run)))
	}
	return q.gap(ruling, walk, q.ChangeAt(on))
}

// Sides returns the rules by where the search gets off a vehicle, and by where it gets on one.
func (q *Query) Sides() (off, on *index.RuleSide) {
	rules := &q.Timetable.Rules
	if q.Backward {
		return &rules.Boarding, &rules.Alighting
	}
	return &rules.Alighting, &rules.Boarding
}

// WalkBetween returns the time on foot that counts between two rides that follow each other.
func (t *Trail) WalkBetween(q *Query, from, to Ride) model.Seconds {
	if to.Seated {
		return 0
	}
	return t.between(q, from, to).Walk
}

func (t *Trail) between(q *Query, from, to Ride) Gap {
	_, alight := from.Ends(q.Timetable)
	board, _ := to.Ends(q.Timetable)
	return q.change(from, to, t.meter.Between(q.Labels, alight.Stop, board.Stop))
}

// Walk returns the time on foot of a journey with a ride.
func (t *Trail) Walk(q *Query, rides []Ride) model.Seconds {
	board, _ := rides[0].Ends(q.Timetable)
	_, alight := rides[len(rides)-1].Ends(q.Timetable)
	walk := q.Access[board.Stop] + q.Egress[alight.Stop]
	for i, ride := range rides[1:] {
		walk += t.WalkBetween(q, rides[i], ride)
	}
	return walk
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
