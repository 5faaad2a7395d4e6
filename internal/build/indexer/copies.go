package indexer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// maxCopies bounds the copies of one trip. Real ones have two or three.
const maxCopies = 256

// cut describes one copy of a trip: index.Copies says why there are any.
type cut struct {
	first, last int   // the calls that it makes
	zone        int32 // if set, it is for those who board in this local zone
	duplicate   bool  // another feed has its runs
}

// stayedInto reports whether one may stay seated into the copy. Whoever does has boarded in none of the trip's zones.
func (c cut) stayedInto() bool { return c.zone == 0 && !c.duplicate }

// tripCopy is a trip of the layout that shares its vehicle with others, or has bans that its feed does not state.
type tripCopy struct {
	cut
	of    index.TripID  // the whole trip
	delay model.Seconds // from the first departure of that to its own
	bans  []index.CopyBans
}

// layout is a timetable as the searches ride it: its trips are split by days, and have their copies.
type layout struct {
	model.Timetable
	parties *parties
	copies  map[index.TripID]tripCopy
	trips   index.TripID // how many the routes hold

	// afterStart and beforeEnd hold, by the id of a trip, how far from its ends riders stay seated into and out of it.
	afterStart, beforeEnd map[string][]int
}

func layOut(t *model.Timetable) (*layout, error) {
	l := &layout{Timetable: *t, parties: newParties(t), copies: map[index.TripID]tripCopy{}}
	l.findSplits()
	l.Routes = nil
	for _, route := range l.parties.splitByDays() {
		if err := l.addRoute(route); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (l *layout) findSplits() {
	l.afterStart, l.beforeEnd = map[string][]int{}, map[string][]int{}
	add := func(to map[string][]int, trip string, offsets ...int) {
		for _, offset := range offsets {
			if offset > 0 && !slices.Contains(to[trip], offset) {
				to[trip] = append(to[trip], offset)
			}
		}
	}
	for _, link := range l.Links {
		if !link.Forbidden {
			add(l.beforeEnd, link.From, int(link.BeforeEnd))
			add(l.afterStart, link.To, int(link.AfterStart))
		}
	}
	for _, route := range l.Routes {
		for i := range route.Trips {
			if trip := &route.Trips[i]; trip.IsDuplicate() {
				add(l.beforeEnd, trip.SameAs.Trip, l.beforeEnd[trip.ID]...)
				add(l.afterStart, trip.SameAs.Trip, l.afterStart[trip.ID]...)
			}
		}
	}
}

// cuts returns the copies that a trip needs. The first is whole.
func (l *layout) cuts(trip *model.Trip) []cut {
	last := len(trip.Arrivals) - 1
	if trip.IsDuplicate() {
		return []cut{{last: last, duplicate: true}}
	}
	var cuts []cut
	for _, start := range append([]int{0}, l.afterStart[trip.ID]...) {
		for _, end := range append([]int{0}, l.beforeEnd[trip.ID]...) {
			if start < last-end {
				cuts = append(cuts, cut{first: start, last: last - end})
			}
		}
	}
	for _, zone := range bindingZones(trip) {
		cuts = append(cuts, cut{last: last, zone: zone})
	}
	return cuts
}

// bindingZones returns the local zones in which a trip calls more than once.
func bindingZones(trip *model.Trip) (zones []int32) {
	for i, zone := range trip.LocalZones {
		if zone != 0 && slices.Contains(trip.LocalZones[:i], zone) && !slices.Contains(zones, zone) {
			zones = append(zones, zone)
		}
	}
	return zones
}

// addedBans returns the bans that a copy adds at each of its calls.
func (c cut) addedBans(trip *model.Trip) []index.Call {
	bans, zones, endsEarly := make([]index.Call, c.last+1-c.first), bindingZones(trip), c.last < len(trip.Arrivals)-1
	for i := range bans {
		zone := int32(0)
		if len(zones) > 0 && slices.Contains(zones, trip.LocalZones[c.first+i]) {
			zone = trip.LocalZones[c.first+i]
		}
		// Zones do not bind those who stay seated at the end of an early copy, since they alight from another trip.
		if c.duplicate || c.first > 0 || zone != c.zone && !endsEarly {
			bans[i] |= index.NoBoarding
		}
		if c.duplicate || endsEarly || zone == c.zone && zone != 0 {
			bans[i] |= index.NoAlighting
		}
	}
	return bans
}

// addRoute adds a route, or the routes of its trips' copies. The same calls of its runs still do not overtake.
func (l *layout) addRoute(route model.Route) error {
	isCopied := func(trip model.Trip) bool {
		return trip.IsDuplicate() || len(trip.LocalZones)+len(l.afterStart[trip.ID])+len(l.beforeEnd[trip.ID]) > 0
	}
	if !slices.ContainsFunc(route.Trips, isCopied) {
		l.Routes, l.trips = append(l.Routes, route), l.trips+index.TripID(len(route.Trips))
		return nil
	}
	var groups copyRoutes
	for i := range route.Trips {
		cuts := l.cuts(&route.Trips[i])
		if len(cuts) > maxCopies {
			return fmt.Errorf("the local zones and splits of trip %q need %d copies of it, past the limit of %d", route.Trips[i].ID, len(cuts), maxCopies)
		}
		for _, c := range cuts {
			groups.add(route, i, c)
		}
	}
	whole := make([]index.TripID, len(route.Trips))
	first := l.trips
	for _, group := range groups {
		for _, m := range group.members {
			if m.first == 0 && m.last == len(route.Calls)-1 && m.zone == 0 {
				whole[m.trip] = l.trips
			}
			l.trips++
		}
	}
	for _, group := range groups {
		made := model.Route{Calls: group.calls}
		for _, m := range group.members {
			if trip := &route.Trips[m.trip]; isCopied(*trip) {
				l.copies[first] = tripCopy{m.cut, whole[m.trip], trip.Departures[m.first] - trip.Departures[0], m.bans}
			}
			made.Trips, first = append(made.Trips, l.slice(route, m.trip, m.cut)), first+1
		}
		l.Routes = append(l.Routes, made)
	}
	return nil
}

// copyRoutes sorts the copies of one route's trips by their calls.
type copyRoutes []copyRoute

type copyRoute struct {
	first   int
	calls   []model.Call
	members []member
}

type member struct {
	cut
	trip int // in the route
	bans []index.CopyBans
}

func (r *copyRoutes) add(route model.Route, trip int, c cut) {
	m, calls := member{cut: c, trip: trip}, slices.Clone(route.Calls[c.first:c.last+1])
	for i, added := range c.addedBans(&route.Trips[trip]) {
		m.bans = append(m.bans, index.NewCopyBans(bansOf(calls[i]), added))
		calls[i].NoBoarding = calls[i].NoBoarding || added&index.NoBoarding != 0
		calls[i].NoAlighting = calls[i].NoAlighting || added&index.NoAlighting != 0
	}
	i := slices.IndexFunc(*r, func(known copyRoute) bool { return known.first == c.first && slices.Equal(known.calls, calls) })
	if i < 0 {
		i, *r = len(*r), append(*r, copyRoute{first: c.first, calls: calls})
	}
	(*r)[i].members = append((*r)[i].members, m)
}

// slice returns the part of a route's trip that a cut makes.
func (l *layout) slice(route model.Route, i int, c cut) model.Trip {
	trip := route.Trips[i]
	if c.last < len(route.Calls)-1 {
		trip.Headsign = cmp.Or(trip.Headsign, l.Places.Stops[route.Calls[len(route.Calls)-1].Stop].Name)
	}
	trip.StopHeadsigns, trip.Sequences = within(trip.StopHeadsigns, c.first, c.last+1), within(trip.Sequences, c.first, c.last+1)
	trip.Requests, trip.Track = within(trip.Requests, c.first, c.last+1), within(trip.Track, c.first, c.last)
	trip.Arrivals, trip.Departures = slices.Clone(trip.Arrivals[c.first:c.last+1]), slices.Clone(trip.Departures[c.first:c.last+1])
	trip.Runs = slices.Clone(trip.Runs)
	start := trip.Arrivals[0]
	for i := range trip.Arrivals {
		trip.Arrivals[i], trip.Departures[i] = trip.Arrivals[i]-start, trip.Departures[i]-start
	}
	for i := range trip.Runs {
		trip.Runs[i].Start += start
	}
	return trip
}

// within slices a list that may be empty.
func within[T any](list []T, start, end int) []T {
	if len(list) == 0 {
		return nil
	}
	return list[start:end]
}
