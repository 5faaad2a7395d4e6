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

// Reach is every way to alight anywhere from one origin, at any time, that no other from the same trip beats
// in all four criteria. Each algorithm's answer, in either direction, is a selection from it.
type Reach struct {
	o        *Oracle
	from     end
	options  transit.Options
	alighted map[visit]pareto
	seated   map[onward]pareto // those who came into a run without boarding it
	fresh    []alighting       // what the last pass found
	known    map[transit.Place][]Outcome
}

type alighting struct {
	Outcome
	visit
}

// Reach tries every boarding after every alighting, until nothing new is found. It reads neither the
// options' MaxDuration nor their Paths.
func (o *Oracle) Reach(from transit.Place, options transit.Options) *Reach {
	r := &Reach{
		o: o, from: o.end(from), options: options,
		alighted: map[visit]pareto{}, seated: map[onward]pareto{}, known: map[transit.Place][]Outcome{},
	}
	r.rideAll(func(aboard *pareto, on visit, departure model.Seconds) {
		walk := o.firstLeg(r.from, o.atStop(on.stop), &options).time
		if leave := departure - seconds(options.BoardSlack) - walk; leave >= 0 {
			aboard.add(Outcome{Departure: leave, Rides: 1, Walk: walk})
		}
	})
	for len(r.fresh) > 0 {
		last := r.fresh
		r.rideAll(func(aboard *pareto, on visit, departure model.Seconds) {
			for _, a := range last {
				if a.Arrival > departure {
					continue
				}
				if c := o.change(a.visit, on, &options); a.Arrival+c.needs <= departure {
					aboard.add(Outcome{Departure: a.Departure, Rides: a.Rides + 1, Walk: a.Walk + c.walk})
				}
			}
		})
	}
	return r
}

// boarder adds those who can board at a call to those aboard.
type boarder func(aboard *pareto, on visit, departure model.Seconds)

// rideAll follows every run with those whom board lets on.
func (r *Reach) rideAll(board boarder) {
	r.fresh = nil
	for _, run := range r.o.runs {
		r.ride(run, 0, nil, board)
	}
	r.fresh = slices.DeleteFunc(r.fresh, func(a alighting) bool { return !slices.Contains(r.alighted[a.visit], a.Outcome) })
}

// riders are those in a vehicle, by the local zone in which they boarded it. Those who stayed seated into it are in none.
type riders []pareto

func (r *riders) from(zone int32) *pareto {
	for len(*r) <= int(zone) {
		*r = append(*r, nil)
	}
	return &(*r)[zone]
}

// mayAlight returns those who did not board in a zone. All may where there is none.
func (r riders) mayAlight(zone int32) (all pareto) {
	if len(r) == 1 {
		return r[0]
	}
	for boarded, some := range r {
		if zone == 0 || boarded != int(zone) {
			all = append(all, some...)
		}
	}
	return all
}

// newIn adds some who stay seated to those who are known to, and returns the new ones.
func newIn[K comparable](known map[K]pareto, key K, aboard riders) pareto {
	seated := known[key]
	stay := slices.DeleteFunc(slices.Concat(aboard...), func(a Outcome) bool { return !seated.add(a) })
	known[key] = seated
	return stay
}

// ride follows a run from a call with those who are seated in it, and then each run into which one may stay seated.
func (r *Reach) ride(run *run, first int, seated pareto, board boarder) {
	if !r.o.allows(&r.options, run) {
		return
	}
	aboard := riders{seated}
	for i := first; i < len(run.calls)-1; i++ {
		if !r.o.callFor(&r.options, run, i).NoBoarding {
			board(aboard.from(run.zone(i)), r.o.visit(run, i), run.departures[i])
		}
		if !r.o.callFor(&r.options, run, i+1).NoAlighting {
			r.alight(aboard.mayAlight(run.zone(i+1)), r.o.visit(run, i+1), run.arrivals[i+1])
		}
		for _, next := range run.next {
			if next.from != i+1 {
				continue
			}
			if stay := newIn(r.seated, next, aboard); len(stay) > 0 {
				r.ride(next.run, next.to, stay, func(*pareto, visit, model.Seconds) {})
			}
		}
	}
}

func (r *Reach) alight(aboard pareto, off visit, arrival model.Seconds) {
	if len(r.o.rules) == 0 {
		off = visit{stop: off.stop} // nothing depends on the trip, so all trips can share one set
	}
	for _, a := range aboard {
		a.Arrival = arrival
		if alighted := r.alighted[off]; alighted.add(a) {
			r.alighted[off], r.fresh = alighted, append(r.fresh, alighting{a, off})
		}
	}
}

// Rides returns the journeys with a ride to a place, at any time.
func (r *Reach) Rides(to transit.Place) []Outcome {
	if _, ok := r.known[to]; !ok {
		r.known[to] = slices.Clip(r.rides(r.o.end(to)))
	}
	return r.known[to]
}

func (r *Reach) rides(to end) (all pareto) {
	for off, alighted := range r.alighted {
		if walk := r.o.lastLeg(r.o.atStop(off.stop), to, &r.options).time; walk < model.Never {
			for _, a := range alighted {
				a.Arrival, a.Walk = a.Arrival+walk, a.Walk+walk
				all.add(a)
			}
		}
	}
	slices.SortFunc(all, compare) // a map has no order, and tests draw from these by seed
	return all
}
