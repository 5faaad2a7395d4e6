package motis

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// reachable is MOTIS's Reachable.
type reachable struct {
	One place            `json:"one"`
	All []reachablePlace `json:"all"`
}

type reachablePlace struct {
	Place   place `json:"place"`
	Minutes int   `json:"duration"`
	Rides   int   `json:"k"`
}

func readOneToAll(p *parameters) answerer {
	p.require("one", "maxTravelTime")
	one, q := p.text("one"), transit.Query{At: p.time(), ArriveBy: p.truth("arriveBy", false), Options: p.options()}
	if p.changeMargin(q.Options) > 0 {
		p.fail("minTransferTime and additionalTransferTime are supported only in plans")
	}
	// The leg at the far end is the walk to a stop, which the parameters are not about.
	if o := q.Options; q.ArriveBy {
		o.FirstLeg, o.MaxFirstLeg = "", 0
	} else {
		o.LastLeg, o.MaxLastLeg = "", 0
	}
	return func(ctx context.Context, n *request.Network) (any, error) {
		at, err := findPlace(n, one, map[bool]string{false: startName, true: endName}[q.ArriveBy])
		if err != nil {
			return nil, fmt.Errorf("one: %w", err)
		}
		stops, err := n.AllStops()
		if err != nil {
			return nil, err
		}
		q := q
		q.From, q.To = at, at
		times, rides, err := timesAndRides(ctx, stops.Targets, q)
		if err != nil {
			return nil, err
		}
		w := newPlaceWriter(n, p.version)
		answer := reachable{One: w.place(at), All: []reachablePlace{}}
		for i, d := range times {
			if d == transit.Endless {
				continue
			}
			reached := reachablePlace{w.place(stops.Places[i]), int((d + time.Minute - 1) / time.Minute), rides[i]}
			if q.ArriveBy {
				reached.Place.Departure = stamp(q.At.Add(-d))
			} else {
				reached.Place.Arrival = stamp(q.At.Add(d))
			}
			answer.All = append(answer.All, reached)
		}
		return answer, nil
	}
}

// timesAndRides returns the travel time of each target, and the fewest rides that give it. It allows one more ride until all have theirs.
func timesAndRides(ctx context.Context, targets *transit.Targets, q transit.Query) (times []time.Duration, rides []int, err error) {
	best, err := targets.TravelTimes(ctx, q, transit.Window{})
	if err != nil {
		return nil, nil, err
	}
	o := *q.Options
	times, rides, q.Options = best[0], make([]int, len(best[0])), &o
	for most, slower := 0, true; slower && most < maxRides; most++ {
		o.MaxRides = cmp.Or(most, transit.None)
		limited, err := targets.TravelTimes(ctx, q, transit.Window{})
		if err != nil {
			return nil, nil, err
		}
		slower = false
		for i, d := range limited[0] {
			if d > times[i] {
				rides[i], slower = most+1, true
			}
		}
	}
	return times, rides, nil
}

// maxRides ends that loop if a live message comes between its searches, so that some times are never matched.
const maxRides = 32
