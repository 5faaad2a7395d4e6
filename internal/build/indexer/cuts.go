package indexer

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// cut describes one copy of a trip: index.Copies says why there are any.
type cut struct {
	first, last int   // the calls that it makes
	zone        int32 // if set, it is for those who board in this local zone
	duplicate   bool  // another feed has its runs
}

// stayedInto reports whether one may stay seated into the copy. Whoever does has boarded in none of the trip's zones.
func (c cut) stayedInto() bool { return c.zone == 0 && !c.duplicate }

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

// slice returns the part of a route's trip that a cut makes.
func (l *layout) slice(route model.Route, i int, c cut) model.Trip {
	trip := route.Trips[i]
	if end := len(route.Calls) - 1; c.last < end {
		last := &l.Places.Stops[route.Calls[end].Stop]
		trip.Terminus = cmp.Or(trip.Terminus, &model.Terminus{ID: last.ID, Name: last.Name, Point: last.Point})
	}
	trip.Cut.Lead += trip.Departures[c.first] - trip.Departures[0]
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
