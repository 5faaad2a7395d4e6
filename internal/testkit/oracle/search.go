package oracle

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// Outcome is what counts about a journey.
type Outcome struct {
	Departure, Arrival model.Seconds
	Rides              int
	Walk               model.Seconds
}

// String returns the outcome as failures print it.
func (a Outcome) String() string {
	return fmt.Sprintf("(%d to %d, %d rides, walk %d)", a.Departure, a.Arrival, a.Rides, a.Walk)
}

func (a Outcome) covers(b Outcome) bool {
	return a.Departure >= b.Departure && a.Arrival <= b.Arrival && a.Rides <= b.Rides && a.Walk <= b.Walk
}

func compare(a, b Outcome) int {
	return cmp.Or(cmp.Compare(a.Rides, b.Rides), cmp.Compare(a.Departure, b.Departure), cmp.Compare(a.Arrival, b.Arrival), cmp.Compare(a.Walk, b.Walk))
}

// pareto is a set of outcomes of which none covers another.
type pareto []Outcome

func (p *pareto) add(a Outcome) bool {
	for _, b := range *p {
		if b.covers(a) {
			return false
		}
	}
	*p = append(slices.DeleteFunc(*p, a.covers), a)
	return true
}

// Reach is every way to alight anywhere from one origin, at any time, that no other beats in all four
// criteria. Each algorithm's answer, in either direction, is a selection from it.
type Reach struct {
	o        *Oracle
	from     end
	options  transit.Options
	alighted []pareto // per stop
	known    map[transit.Place][]Outcome
}

// Reach tries every boarding after every alighting, until nothing new is found. It reads neither the
// options' MaxDuration nor their Paths.
func (o *Oracle) Reach(from transit.Place, options transit.Options) *Reach {
	r := &Reach{o: o, from: o.end(from), options: options, known: map[transit.Place][]Outcome{}}
	r.alighted = make([]pareto, len(o.Timetable.Places.Stops))
	fresh := r.rideAll(func(aboard *pareto, stop model.StopID, departure model.Seconds) {
		walk := o.walk(r.from, atStop(stop), &options)
		if leave := departure - o.margin(stop, true, &options) - walk; leave >= 0 {
			aboard.add(Outcome{Departure: leave, Rides: 1, Walk: walk})
		}
	})
	walks := o.walking
	if options.Walking == transit.Restricted {
		walks = o.transfers
	}
	for len(fresh) > 0 {
		last := fresh
		fresh = r.rideAll(func(aboard *pareto, stop model.StopID, departure model.Seconds) {
			latest := departure - o.margin(stop, false, &options)
			for _, a := range last {
				if walk := walks[a.stop][stop]; a.Arrival+walk <= latest {
					aboard.add(Outcome{Departure: a.Departure, Rides: a.Rides + 1, Walk: a.Walk + walk})
				}
			}
		})
	}
	return r
}

type alighting struct {
	Outcome
	stop model.StopID
}

// rideAll follows every run with those whom board lets on, and returns the alightings that are new.
func (r *Reach) rideAll(board func(aboard *pareto, stop model.StopID, departure model.Seconds)) (fresh []alighting) {
	var aboard pareto
	for _, route := range r.o.Timetable.Routes {
		for _, trip := range route.Trips {
			for _, run := range trip.Runs {
				aboard = aboard[:0]
				for i, call := range route.Calls {
					for _, a := range aboard {
						a.Arrival = run.Start + trip.Arrivals[i]
						if !call.NoAlighting && r.alighted[call.Stop].add(a) {
							fresh = append(fresh, alighting{a, call.Stop})
						}
					}
					if !call.NoBoarding {
						board(&aboard, call.Stop, run.Start+trip.Departures[i])
					}
				}
			}
		}
	}
	return slices.DeleteFunc(fresh, func(a alighting) bool { return !slices.Contains(r.alighted[a.stop], a.Outcome) })
}

// Rides returns the journeys with a ride to a place, at any time.
func (r *Reach) Rides(to transit.Place) []Outcome {
	if _, ok := r.known[to]; !ok {
		r.known[to] = slices.Clip(r.rides(r.o.end(to)))
	}
	return r.known[to]
}

func (r *Reach) rides(to end) (all pareto) {
	for stop, alighted := range r.alighted {
		if walk := r.o.walk(atStop(model.StopID(stop)), to, &r.options); walk < model.Never {
			for _, a := range alighted {
				a.Arrival, a.Walk = a.Arrival+walk, a.Walk+walk
				all.add(a)
			}
		}
	}
	return all
}

// Answer returns what a query from the reach's origin must find, as Criteria gives it.
// Of the query's Options, which must be set, it reads only MaxDuration.
func (r *Reach) Answer(q transit.Query) []Outcome { return r.answer(q, r.o.end(q.To), r.Rides(q.To)) }

// Vertex returns the earliest arrival at a point that lies on a vertex, or model.Never.
func (r *Reach) Vertex(q transit.Query, v model.VertexID) model.Seconds {
	if q.Algorithm != transit.Walk {
		q.Algorithm = transit.CSA
	}
	to := end{arcs: []model.Arc{{To: v}}, point: true}
	if best := r.answer(q, to, r.rides(to)); len(best) > 0 {
		return best[0].Arrival
	}
	return model.Never
}

func (r *Reach) answer(q transit.Query, to end, rides []Outcome) []Outcome {
	at, walk := r.o.Seconds(q.At), r.o.walk(r.from, to, &r.options)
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
	var best pareto
	for _, a := range candidates {
		if earliest <= a.Departure && a.Arrival <= latest {
			best.add(Criteria(q, a))
		}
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
	}
	return text
}
