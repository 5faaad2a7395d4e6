package indexer

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// maxCopies bounds the copies of one trip. Real ones have two or three.
const maxCopies = 256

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

// addRoute adds a route, or the routes of its trips' copies. Runs that did not overtake as a whole do not in part.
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
	whole := groups.wholeTrips(route, l.trips)
	for _, group := range groups {
		made := model.Route{Calls: group.calls}
		for _, m := range group.members {
			if trip := &route.Trips[m.trip]; isCopied(*trip) {
				l.copies[l.trips] = tripCopy{m.cut, whole[m.trip], trip.Departures[m.first] - trip.Departures[0], m.bans}
			}
			made.Trips = append(made.Trips, l.slice(route, m.trip, m.cut))
			l.trips++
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

// wholeTrips returns the number that the whole copy of each of a route's trips gets, if the first copy gets next.
func (r copyRoutes) wholeTrips(route model.Route, next index.TripID) []index.TripID {
	whole := make([]index.TripID, len(route.Trips))
	for _, group := range r {
		for _, m := range group.members {
			if len(group.calls) == len(route.Calls) && m.zone == 0 {
				whole[m.trip] = next
			}
			next++
		}
	}
	return whole
}
