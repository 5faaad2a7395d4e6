// Package reference has the paper's five algorithms as the paper tells them, with its optimizations and no others.
// They are for reading beside the paper, and for checking the tuned searches, with which they share no code.
//
// They know what the paper knows: a departure time, a minimum transfer time per stop, and no rules for changing.
// They count in the timetable's own seconds. Their first and last walks, which are two hops from the source and to
// the target, come with the request.
package reference

import (
	"cmp"
	"slices"
	"sort"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Network is the paper's (S, T, R) and its hub labeling, as plain lists. It may be shared by goroutines.
// Each part is made when an algorithm first needs it.
type Network struct {
	forward, reversed func() *transit
	connections       func() []connection
}

// transit is the data of a search in one direction of time.
type transit struct {
	routes  []route
	visits  [][]visit // per stop
	outHubs [][]link  // H+, per stop
	inHubs  [][]link  // H-, per stop
	served  [][]link  // the inverse of H-, per hub
}

// route is a sequence of stops, with trips that do not overtake each other. The trips of all days are in one table.
type route struct {
	id    index.RouteID
	stops []call
	trips [][]event
}

type call struct {
	stop                model.StopID
	boarding, alighting bool // whether each is allowed
}

type event struct{ arrival, departure model.Seconds }

type visit struct{ route, position int }

// link is an entry of a list of hubs or of stops. Lists are in order of time, for target pruning.
type link struct {
	to   int32
	time model.Seconds
}

// connection is a trip's ride from one stop to the next.
type connection struct {
	departure, arrival model.Seconds
	route, trip        int32
	position           int32 // of the stop that it leaves
	vehicle            int32 // numbers the trips of all routes
}

// New returns the network of a timetable and some labels.
func New(t *index.Timetable, labels *index.Labeling) *Network {
	n := &Network{}
	n.forward = sync.OnceValue(func() *transit { return newTransit(routesOf(t), labels.Out.Hubs, labels.In.Hubs, labels.Hubs()) })
	n.reversed = sync.OnceValue(func() *transit {
		return newTransit(reverse(routesOf(t)), labels.In.Hubs, labels.Out.Hubs, labels.Hubs())
	})
	n.connections = sync.OnceValue(func() []connection { return connectionsOf(n.forward().routes) })
	return n
}

func routesOf(t *index.Timetable) (routes []route) {
	for id := range index.RouteID(t.Calls.Len()) {
		stored, r := t.Route(id), route{id: id}
		for _, c := range stored.Calls {
			r.stops = append(r.stops, call{c.Stop(), c&index.NoBoarding == 0, c&index.NoAlighting == 0})
		}
		for run := range stored.Runs {
			trip := make([]event, len(r.stops))
			for position := range trip {
				trip[position] = event{stored.Arrival(run, position), stored.Departure(run, position)}
			}
			r.trips = append(r.trips, trip)
		}
		routes = append(routes, r)
	}
	return routes
}

// reverse turns routes into the paper's "reversed version of the transit data", in which all times are negated.
func reverse(routes []route) []route {
	for _, r := range routes {
		slices.Reverse(r.stops)
		for i, c := range r.stops {
			r.stops[i] = call{c.stop, c.alighting, c.boarding}
		}
		slices.Reverse(r.trips)
		for _, trip := range r.trips {
			slices.Reverse(trip)
			for i, e := range trip {
				trip[i] = event{-e.departure, -e.arrival}
			}
		}
	}
	return routes
}

func newTransit(routes []route, out, in model.Lists[index.Hub], hubs int) *transit {
	t := &transit{routes: routes, visits: make([][]visit, out.Len()), outHubs: linksOf(out), inHubs: linksOf(in), served: make([][]link, hubs)}
	for i, r := range routes {
		for position, c := range r.stops {
			t.visits[c.stop] = append(t.visits[c.stop], visit{i, position})
		}
	}
	for stop, label := range t.inHubs {
		for _, hub := range label {
			t.served[hub.to] = append(t.served[hub.to], link{int32(stop), hub.time})
		}
	}
	for _, list := range t.served {
		slices.SortFunc(list, func(a, b link) int { return cmp.Compare(a.time, b.time) })
	}
	return t
}

func linksOf(labels model.Lists[index.Hub]) [][]link {
	links := make([][]link, labels.Len())
	for stop := range links {
		for _, hub := range labels.At(stop) {
			links[stop] = append(links[stop], link{int32(hub.ID), hub.Time})
		}
	}
	return links
}

// connectionsOf returns them in order of departure, and then of arrival. Those of one trip keep their order.
func connectionsOf(routes []route) (all []connection) {
	var vehicle int32
	for i, r := range routes {
		for j, trip := range r.trips {
			for position := range len(trip) - 1 {
				all = append(all, connection{trip[position].departure, trip[position+1].arrival, int32(i), int32(j), int32(position), vehicle})
			}
			vehicle++
		}
	}
	slices.SortFunc(all, func(a, b connection) int {
		return cmp.Or(cmp.Compare(a.departure, b.departure), cmp.Compare(a.arrival, b.arrival), cmp.Compare(a.vehicle, b.vehicle), cmp.Compare(a.position, b.position))
	})
	return all
}

// leg is a ride, linked to the one before it in the order of the search.
type leg struct {
	route, trip, on, off int
	previous             *leg
}

// rides returns those of the journey that ends with a leg, which may be nil, in the order of the search.
func (t *transit) rides(last *leg) (rides []search.Ride) {
	for l := last; l != nil; l = l.previous {
		rides = append(rides, search.Ride{Route: t.routes[l.route].id, Run: int32(l.trip), Board: int32(l.on), Alight: int32(l.off)})
	}
	slices.Reverse(rides)
	return rides
}

// earliestTrip is RAPTOR's et(r, p): the first trip that leaves a position at a time or later, or the number of trips.
func (r *route) earliestTrip(position int, time model.Seconds) int {
	return sort.Search(len(r.trips), func(trip int) bool { return r.trips[trip][position].departure >= time })
}

// collect returns RAPTOR's Q: per route, the first position of a marked stop, or the number of its stops.
func (t *transit) collect(marked func(model.StopID) bool) []int {
	queue := make([]int, len(t.routes))
	for i, r := range t.routes {
		queue[i] = len(r.stops)
	}
	for stop, visits := range t.visits {
		if marked(model.StopID(stop)) {
			for _, v := range visits {
				queue[v.route] = min(queue[v.route], v.position)
			}
		}
	}
	return queue
}
