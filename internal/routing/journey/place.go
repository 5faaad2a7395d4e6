package journey

import (
	"cmp"
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// walkWeight is how many seconds on board a rider gives for one on foot, in choosing where to change.
const walkWeight = 10

// placement is the best way to get on a ride at some position, or to end the journey.
type placement struct {
	effort       int           // so far: the weighted walk, and the time on board
	tightest     model.Seconds // the least time to spare at a change
	walk         model.Seconds
	board, leave int32 // the positions of the ride before
}

var unplaced = placement{effort: math.MaxInt}

func (p placement) betterThan(other placement) bool {
	return cmp.Or(cmp.Compare(p.effort, other.effort), cmp.Compare(other.tightest, p.tightest)) < 0
}

// places holds a placement for each position of each ride, and then one for the end.
type places = model.Lists[placement]

// PlaceChanges puts the changes of a journey in their best places. Of the ways to ride the same vehicles with the same
// departure and arrival, it takes the one with the least of walk plus a tenth of the time on board, and then with the most
// time to spare at its tightest change. So nobody rides past a change and comes back. It keeps to the request's MaxWalk.
//
// It goes from ride to ride, and keeps the best placement for each position at which the next can be boarded.
func (t *Tracer) PlaceChanges(r *search.Request, rides []search.Ride) {
	departure, arrival := r.Span(rides)
	// No placement need take more effort than the present one, and each ends with the shortest last walk or a longer.
	most := walkWeight * int(t.Walk(r, rides)-leastLastWalk(r, rides[len(rides)-1], arrival))
	t.places.Reset()
	for _, ride := range rides {
		board, alight := ride.Ends(r.Timetable)
		most += int(alight.Time - board.Time)
		t.addPlaces(len(r.Timetable.Route(ride.Route).Calls))
	}
	t.addPlaces(1)
	t.placeFirst(r, rides[0], departure)
	for i := range rides {
		t.placeAfter(r, rides[i:], t.places.At(i), t.places.At(i+1), arrival, most)
	}
	p := t.places.At(len(rides))[0]
	if p == unplaced || p.walk > r.MaxWalk {
		return
	}
	for i := len(rides) - 1; i >= 0; i-- {
		rides[i].Board, rides[i].Alight = p.board, p.leave
		p = t.places.At(i)[p.board]
	}
}

// leastLastWalk returns the shortest by which one arrives from a ride's run at a time.
func leastLastWalk(r *search.Request, ride search.Ride, arrival model.Seconds) model.Seconds {
	line, least := r.Timetable.Route(ride.Route), model.Never
	for position, call := range line.Calls {
		if walk := r.Egress[call.Stop()]; line.Arrival(int(ride.Run), position)+walk == arrival {
			least = min(least, walk)
		}
	}
	return least
}

func (t *Tracer) addPlaces(n int) {
	for range n {
		t.places.Items = append(t.places.Items, unplaced)
	}
	t.places.Add()
}

// placeFirst finds the boardings of the first ride for which one leaves at a time.
func (t *Tracer) placeFirst(r *search.Request, ride search.Ride, departure model.Seconds) {
	line := r.Timetable.Route(ride.Route)
	for position, call := range line.Calls {
		walk := r.Access[call.Stop()]
		if call&index.NoBoarding == 0 && line.Departure(int(ride.Run), position)-r.Slack-walk == departure {
			t.places.At(0)[position] = placement{effort: walkWeight * int(walk), tightest: model.Never, walk: walk}
		}
	}
}

// placeAfter takes the placements for getting on the first of rides to those for getting on the second, or for the end.
func (t *Tracer) placeAfter(r *search.Request, rides []search.Ride, on, next []placement, arrival model.Seconds, most int) {
	ride, line := rides[0], r.Timetable.Route(rides[0].Route)
	aboard := unplaced // its effort is less the departure, so that adding an arrival gives the time on board
	for position, call := range line.Calls {
		if off, time := aboard, line.Arrival(int(ride.Run), position); aboard != unplaced && aboard.effort+int(time) <= most {
			off.effort, off.leave, ride.Alight = off.effort+int(time), int32(position), int32(position)
			switch {
			case staysOn(rides, 0):
				if position == len(line.Calls)-1 {
					next[0] = off
				}
			case call&index.NoAlighting != 0:
			case len(rides) > 1:
				t.placeChange(r, ride, rides[1], off, next, arrival, most)
			case time+r.Egress[call.Stop()] == arrival:
				offer(&next[0], off, constraints.Gap{Walk: r.Egress[call.Stop()]}, model.Never)
			}
		}
		if p := on[position]; p != unplaced {
			p.effort, p.board = p.effort-int(line.Departure(int(ride.Run), position)), int32(position)
			offer(&aboard, p, constraints.Gap{}, model.Never)
		}
	}
}

// placeChange offers each boarding of a ride to someone who has got off another.
func (t *Tracer) placeChange(r *search.Request, from, to search.Ride, off placement, next []placement, arrival model.Seconds, most int) {
	_, alight := from.Ends(r.Timetable)
	line, reach := r.Timetable.Route(to.Route), model.Seconds((most-off.effort)/walkWeight+1)
	t.meter.Hold(transfer.Within(r.Labels.Out.Hubs.At(int(alight.Stop)), reach), r.Labels.Hubs())
	for position := len(line.Calls) - 2; position >= 0; position-- {
		call, departure := line.Calls[position], line.Departure(int(to.Run), position)
		time := departure - r.Slack - alight.Time
		if time < 0 {
			return
		}
		if departure > arrival {
			continue
		}
		to.Board = int32(position)
		gap := t.gapWithin(r, from, to, r.Labels.In.Hubs.At(int(call.Stop())), min(reach, time+1))
		if call&index.NoBoarding == 0 && gap.Time <= time && gap.Walk < reach {
			offer(&next[position], off, gap, time-gap.Time)
		}
	}
}

// offer adds a gap to a placement, and keeps that if it is the better.
func offer(best *placement, p placement, gap constraints.Gap, spare model.Seconds) {
	p.effort, p.walk, p.tightest = p.effort+walkWeight*int(gap.Walk), p.walk+gap.Walk, min(p.tightest, spare)
	if p.betterThan(*best) {
		*best = p
	}
}
