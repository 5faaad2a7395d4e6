package transit_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// One network answers all the queries of its seed, so that whatever a search leaves behind shows too.
func TestSearchEqualsBruteForce(t *testing.T) {
	eachWorld(t, 150, func(t *testing.T, w *world, met tally) {
		for range 4 {
			from, options := w.place(), w.options()
			reach := w.Reach(from, options)
			for i := range 6 {
				to := w.destination(from)
				rides := reach.Rides(to)
				for range i * i / 2 { // later destinations are the richest of several
					if other := w.place(); len(reach.Rides(other)) > len(rides) {
						to, rides = other, reach.Rides(other)
					}
				}
				for _, algorithm := range slices.Concat(algorithms, algorithms) {
					q := w.query(from, to, options, rides, algorithm)
					journeys, err := w.network.Search(t.Context(), q)
					if err == nil {
						err = reach.Compare(q, journeys)
					}
					if err != nil {
						t.Fatalf("%s:\n%v", w.describe(q), err)
					}
					met.search(q, journeys)
					if w.Timetable.Model == model.Rider && algorithm != transit.Walk {
						met.rules(q, journeys)
					}
				}
			}
		}
	})
}

func (c tally) search(q transit.Query, journeys []transit.Journey) {
	kind := fmt.Sprintf("%s, %s, arrive by %t: ", q.Algorithm, q.Options.Walking, q.ArriveBy)
	profile := slices.Contains(profiles, q.Algorithm)
	c.note(kind+"no journey", len(journeys) == 0)
	if q.Algorithm != transit.CSA && q.Algorithm != transit.Walk {
		c.note(kind+"three journeys or more", len(journeys) >= 3)
	}
	for _, j := range journeys {
		c.note(kind+"door to door", q.From.ID == "" && q.To.ID == "" && len(j.Legs) > 0)
		if q.Algorithm == transit.Walk {
			continue
		}
		c.note(kind+"three rides or more", j.Rides >= 3)
		c.note(kind+"the whole max duration", max(j.Arrival.Sub(q.At), q.At.Sub(j.Departure)) == q.Options.MaxDuration && j.Rides > 0)
		c.note("the origin as destination", len(j.Legs) == 0)
		c.note("two rides within one second", j.Rides > 1 && j.Arrival.Equal(j.Departure))
		if profile {
			c.note(kind+"a departure on the start of the range", j.Departure.Equal(q.At))
			c.note(kind+"a departure on the end of the range", q.Range > 0 && j.Departure.Equal(q.At.Add(q.Range)))
		}
		for i, leg := range j.Legs {
			walk := leg.Mode == transit.ModeWalk
			c.note("a walk between rides", walk && i > 0 && i < len(j.Legs)-1)
			c.note("a walk with a winding path", walk && len(leg.Path) > 4)
			c.note("a station as origin", i == 0 && leg.From.Station == q.From.ID && q.From.ID != "")
			c.note("a ride of over a day", !walk && leg.Arrival.Sub(leg.Departure) > 24*time.Hour)
			c.note("a ride of an earlier service day", !walk && leg.Departure.Sub(leg.ServiceDate) > 12*time.Hour)
		}
	}
}

func (c tally) rules(q transit.Query, journeys []transit.Journey) {
	kind := fmt.Sprintf("%s, %s, arrive by %t: ", q.Algorithm, q.Options.Walking, q.ArriveBy)
	for _, j := range journeys {
		for i := 1; i < len(j.Legs); i++ {
			before, leg := j.Legs[i-1], j.Legs[i]
			change := leg.Mode == transit.ModeRide && !leg.StaySeated && (i > 1 || before.Mode == transit.ModeRide)
			c.note(kind+"staying seated", leg.StaySeated)
			c.note(kind+"a change that only a rule allows", change && leg.Departure.Sub(before.Arrival) < q.Options.ChangeTime)
			c.note("staying seated twice", leg.StaySeated && before.StaySeated)
			c.note("staying seated into the next day", leg.StaySeated && leg.ServiceDate.After(before.ServiceDate))
		}
	}
}
