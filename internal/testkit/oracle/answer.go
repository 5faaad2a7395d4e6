package oracle

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// Answer returns what a query from the reach's origin must find, as Criteria gives it.
// Of the query's Options, which must be set, it reads only MaxDuration, MaxRides and MaxWalk.
func (r *Reach) Answer(q transit.Query) []Outcome { return r.answer(q, r.o.end(q.To), r.Rides(q.To)) }

// Vertex returns the earliest arrival at a point that lies on a vertex, or model.Never.
func (r *Reach) Vertex(q transit.Query, v model.VertexID) model.Seconds {
	if q.Algorithm != transit.Walk {
		q.Algorithm = transit.CSA
	}
	to := end{arcs: []model.Arc{{To: v}}, point: true, anchor: streets.AtVertex(v)}
	if best := r.answer(q, to, r.rides(to)); len(best) > 0 {
		return best[0].Arrival
	}
	return model.Never
}

// All returns the journeys within a query's limits that no other beats in departure, arrival, rides and walk, and the walk all the way.
func (r *Reach) All(q transit.Query) []Outcome { return r.allowed(q, r.o.end(q.To), r.Rides(q.To)) }

func (r *Reach) allowed(q transit.Query, to end, rides []Outcome) (all []Outcome) {
	at, walk := r.o.Seconds(q.At), r.o.directLeg(r.from, to, &r.options).time
	onFoot, earliest, latest := Outcome{Departure: at, Arrival: at + walk, Walk: walk}, at, at+maxDuration(q.Options)
	if q.ArriveBy {
		onFoot, earliest, latest = Outcome{Departure: at - walk, Arrival: at, Walk: walk}, at-maxDuration(q.Options), at
	}
	var candidates []Outcome
	switch {
	case q.Algorithm == transit.Walk:
		candidates = []Outcome{onFoot}
	case isProfile(q):
		candidates = rides
	default:
		candidates, earliest = append(rides, onFoot), max(earliest, 0)
	}
	for _, a := range candidates {
		if earliest <= a.Departure && a.Arrival <= latest && withinLimits(a, q.Options) {
			all = append(all, a)
		}
	}
	return all
}

func (r *Reach) answer(q transit.Query, to end, rides []Outcome) []Outcome {
	at, walk := r.o.Seconds(q.At), r.o.directLeg(r.from, to, &r.options).time
	var best pareto
	for _, a := range r.allowed(q, to, rides) {
		best.add(Criteria(q, a))
	}
	if isProfile(q) {
		best = slices.DeleteFunc(best, func(a Outcome) bool { return a.Departure > at+seconds(q.Range) || a.Arrival-a.Departure >= walk })
	}
	slices.SortFunc(best, compare)
	return best
}

func isProfile(q transit.Query) bool {
	return q.Algorithm == transit.ProfileRaptor || q.Algorithm == transit.ProfileCSA
}

// Criteria keeps the part of an outcome that the query's algorithm optimises, and zeroes the rest.
func Criteria(q transit.Query, a Outcome) Outcome {
	switch {
	case isProfile(q):
		return Outcome{Departure: a.Departure, Arrival: a.Arrival}
	case q.ArriveBy:
		a.Arrival = 0
	default:
		a.Departure = 0
	}
	if q.Algorithm != transit.McRaptor {
		a.Walk = 0
	}
	if q.Algorithm == transit.CSA {
		a.Rides = 0
	}
	return a
}

// Compare returns an error unless the journeys are the whole answer to a query, in the promised order,
// and each can be travelled.
func (r *Reach) Compare(q transit.Query, journeys []transit.Journey) error {
	var got []Outcome
	for _, j := range journeys {
		got = append(got, Criteria(q, r.o.outcome(j)))
	}
	order := func(a, b Outcome) int { return cmp.Compare(a.Rides, b.Rides) }
	if isProfile(q) {
		order = compare
	}
	if !slices.IsSortedFunc(got, order) {
		return fmt.Errorf("out of order: %v", got)
	}
	slices.SortFunc(got, compare)
	if want := r.Answer(q); !slices.Equal(got, want) {
		return fmt.Errorf("got  %v\nwant %v", got, want)
	}
	for _, j := range journeys {
		if err := r.o.Check(q, j); err != nil {
			return fmt.Errorf("%w, in %s", err, r.o.describe(j))
		}
	}
	return nil
}

func (o *Oracle) outcome(j transit.Journey) Outcome {
	return Outcome{Departure: o.Seconds(j.Departure), Arrival: o.Seconds(j.Arrival), Rides: j.Rides, Walk: seconds(j.Walk)}
}

func (o *Oracle) describe(j transit.Journey) string {
	text := o.outcome(j).String()
	for _, leg := range j.Legs {
		text += fmt.Sprintf("\n\t%s %s from %q at %d to %q at %d", leg.Mode, leg.Trip, leg.From.ID, o.Seconds(leg.Departure), leg.To.ID, o.Seconds(leg.Arrival))
		if leg.StaySeated {
			text += ", staying seated"
		}
	}
	return text
}
