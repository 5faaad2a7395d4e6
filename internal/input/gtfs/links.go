package gtfs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
)

// addLink reads a row of type 4 or 5.
func (r *reader) addLink(t *row, forbidden bool) {
	t.key = t.Column("from_trip_id")
	var trips [2]*trip
	for i, side := range sides {
		if len(t.cell(side.trip)) == 0 {
			t.reject(side.trip, "the id of a trip")
			return
		}
		var ok bool
		if trips[i], ok = r.namedTrip(t, side); !ok {
			return
		}
		if trips[i].Periodic {
			t.note(idleTransfer, "%s %.60q is in %s, and such trips are never joined", side.trip, t.cell(side.trip), frequenciesFile)
			return
		}
	}
	days, ok := r.days(t)
	if !ok {
		return
	}
	link := model.TripLink{From: trips[0].ID, To: trips[1].ID, Forbidden: forbidden, Days: days}
	if forbidden || r.placeLink(t, trips, &link) { // a ban overrules a block, which joins only the ends of trips
		r.feed.Schedule.Links = append(r.feed.Schedule.Links, link)
	}
}

// placeLink finds the calls at which a row lets riders stay seated, and reports whether there are any.
func (r *reader) placeLink(t *row, trips [2]*trip, link *model.TripLink) bool {
	var calls [2][]int
	for side, trip := range trips {
		if calls[side] = r.linkedCalls(t, side, trip); len(calls[side]) == 0 {
			return false
		}
	}
	out, in := r.shortestWait(trips, calls[0], calls[1])
	link.BeforeEnd, link.AfterStart = int32(len(r.callsOf(trips[0]))-1-out), int32(in)
	return true
}

func (r *reader) callsOf(t *trip) []grouping.Call {
	return r.feed.Schedule.Patterns.At(int(t.Shape.Pattern))
}

// linkedCalls returns the calls at which one side of a link may mean its trip: those at its stop, or else in that stop's
// station. If the row names no stop of the trip, it means the trip's end. It returns none if nobody can stay seated there.
func (r *reader) linkedCalls(t *row, side int, of *trip) []int {
	calls := r.callsOf(of)
	end, other := len(calls)-1, 0
	if side == 1 {
		end, other = other, end
	}
	named, known := r.locations.ids.Find(t.cell(sides[side].stop))
	if !known {
		return []int{end}
	}
	named = r.callingPoint(named)
	place := &r.locations.items[named]
	if place.isCutOff() {
		if r.stationOrSelf(named) == r.stationOrSelf(of.ends[1-side]) {
			return []int{end} // one rides through what is outside
		}
		return nil
	}
	for _, stops := range [][]model.StopID{place.stops, r.locations.items[r.stationOrSelf(named)].stops} {
		var found []int
		for i, call := range calls {
			if i != other && slices.Contains(stops, call.Stop()) {
				found = append(found, i)
			}
		}
		if len(found) > 0 {
			return found
		}
	}
	if slices.Contains(r.locations.items[r.stationOrSelf(named)].stops, calls[other].Stop()) {
		t.note(idleTransfer, "nobody is aboard %s %.60q at %s %.60q", sides[side].trip, t.cell(sides[side].trip), sides[side].stop, t.cell(sides[side].stop))
		return nil
	}
	return []int{end}
}

func (r *reader) stationOrSelf(index int32) int32 {
	if parent := r.locations.items[index].parent; parent != none && r.locations.items[parent].isStation() {
		return parent
	}
	return index
}

// shortestWait chooses among the calls of trips that pass a place twice. A second trip that has left is that of the next day.
func (r *reader) shortestWait(trips [2]*trip, outs, ins []int) (out, in int) {
	profiles := &r.feed.Schedule.Profiles
	arrivals, _ := grouping.Times(profiles.At(int(trips[0].Shape.Profile)))
	_, departures := grouping.Times(profiles.At(int(trips[1].Shape.Profile)))
	best := model.Never
	for _, a := range slices.Backward(outs) {
		for _, b := range ins {
			wait := trips[1].start + departures[b] - trips[0].start - arrivals[a]
			if wait = (wait%model.Day + model.Day) % model.Day; wait < best {
				best, out, in = wait, a, b
			}
		}
	}
	return out, in
}
