package index

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Landmarks bound the time that a journey on foot and by the timetable takes. The zero value bounds nothing.
type Landmarks struct {
	Stops landmark.Table
	Hubs  landmark.Table // those of unrestricted walking
}

// Allow reports whether the bounds also hold with a run that the timetable lacks.
func (l *Landmarks) Allow(calls []Call, arrivals, departures []model.Seconds) bool {
	for i := 1; i < len(calls) && len(l.Stops) > 0; i++ {
		if arrivals[i]-departures[i-1] < landmark.Between(l.Stops.Node(int(calls[i-1].Stop())), l.Stops.Node(int(calls[i].Stop()))) {
			return false
		}
	}
	return true
}

// Hop is a way from one stop to another, and its time.
type Hop struct {
	From, To model.StopID
	Time     model.Seconds
}

// FastestRides yields the least time from each call to the next, and a time of 0 for each stay-seated transfer between two stops.
func (t *Timetable) FastestRides() iter.Seq[Hop] {
	return func(yield func(Hop) bool) {
		var least []model.Seconds
		for id := range RouteID(t.Calls.Len()) {
			route := t.Route(id)
			least = route.leastRides(least[:0])
			for i, time := range least {
				if !yield(Hop{route.Calls[i].Stop(), route.Calls[i+1].Stop(), time}) {
					return
				}
			}
			last := route.Calls[len(route.Calls)-1].Stop()
			for _, stay := range t.Rules.Alighting.StaySeatedOfRoute(id) {
				if next := t.Calls.At(int(stay.Other.Route))[0].Stop(); next != last && !yield(Hop{last, next, 0}) {
					return
				}
			}
		}
	}
}

// leastRides appends the least time of any profile from each call to the next.
func (r *Route) leastRides(least []model.Seconds) []model.Seconds {
	for range len(r.Calls) - 1 {
		least = append(least, model.Never)
	}
	for row := 0; row < len(r.low); row += r.stride {
		for i := range least {
			least[i] = min(least[i], r.Offset(row+i+1)-r.Offset(row+r.departures+i))
		}
	}
	return least
}

func (n *Network) validLandmarks() bool {
	l := &n.Landmarks
	return len(l.Stops)+len(l.Hubs) == 0 || len(l.Stops) == landmark.Blocks(n.Meta.Stops) && len(l.Hubs) == landmark.Blocks(n.Meta.Hubs)
}
