package indexer

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// routeWriter builds an index.Timetable route by route.
type routeWriter struct {
	index.Timetable
	trips   index.TripID
	runTrip []index.TripID
	runDay  []int32
}

func routes(t *model.Timetable, vertexStop []model.StopID) index.Timetable {
	var w routeWriter
	for i := range t.Routes {
		w.addCalls(&t.Routes[i], vertexStop)
		w.addRuns(&t.Routes[i], w.addProfiles(&t.Routes[i]))
	}
	if !slices.ContainsFunc(w.High, func(bits uint16) bool { return bits != 0 }) {
		w.High = nil
	}
	w.RunTrip, w.RunDay = narrow.Pack(w.runTrip), narrow.Pack(w.runDay)
	w.Change = make([]model.Seconds, len(vertexStop))
	for v, stop := range vertexStop {
		w.Change[stop] = t.Places.Stops[v].Change
	}
	w.ListVisits(len(vertexStop))
	w.Survey()
	return w.Timetable
}

func (w *routeWriter) addCalls(route *model.Route, vertexStop []model.StopID) {
	calls := make([]index.Call, len(route.Calls))
	for i, call := range route.Calls {
		calls[i] = index.CallAt(vertexStop[call.Stop]) | bansOf(call)
	}
	// Nobody gets off at the first call or on at the last, and a rule there would only slow HLCSA's sieve.
	calls[0] &^= index.NoAlighting
	calls[len(calls)-1] &^= index.NoBoarding
	w.Calls.Add(calls...)
}

func bansOf(call model.Call) (bans index.Call) {
	if call.NoBoarding {
		bans |= index.NoBoarding
	}
	if call.NoAlighting {
		bans |= index.NoAlighting
	}
	return bans
}

// addProfiles stores a route's distinct time profiles, and returns the one that each trip follows.
func (w *routeWriter) addProfiles(route *model.Route) []uint32 {
	dwells := uint8(0)
	if slices.ContainsFunc(route.Trips, func(t model.Trip) bool { return !slices.Equal(t.Arrivals, t.Departures) }) {
		dwells = 1
	}
	profiles, known := make([]uint32, len(route.Trips)), map[string]uint32{}
	var low []uint16
	var offsets []model.Seconds
	var key []byte
	for i, trip := range route.Trips {
		offsets, key = append(offsets[:0], trip.Arrivals...), key[:0]
		if dwells == 1 {
			offsets = append(offsets, trip.Departures...)
		}
		for _, offset := range offsets {
			key = binary.LittleEndian.AppendUint32(key, uint32(offset))
		}
		profile, ok := known[string(key)]
		if !ok {
			profile = uint32(len(known))
			known[string(key)] = profile
			for _, offset := range offsets {
				low, w.High = append(low, uint16(offset)), append(w.High, uint16(offset>>16))
			}
		}
		profiles[i] = profile
	}
	w.Profiles.Add(low...)
	w.Dwells = append(w.Dwells, dwells)
	return profiles
}

func (w *routeWriter) addRuns(route *model.Route, profiles []uint32) {
	type line struct {
		model.Run
		trip int
	}
	var lines []line
	for i, trip := range route.Trips {
		for _, run := range trip.Runs {
			lines = append(lines, line{run, i})
		}
	}
	// No run overtakes another, so any time at which two differ puts them in order.
	slices.SortFunc(lines, func(a, b line) int {
		if a.Start != b.Start {
			return cmp.Compare(a.Start, b.Start)
		}
		x, y := &route.Trips[a.trip], &route.Trips[b.trip]
		return cmp.Or(slices.Compare(x.Departures, y.Departures), slices.Compare(x.Arrivals, y.Arrivals),
			cmp.Compare(a.trip, b.trip), cmp.Compare(a.Day, b.Day))
	})
	runs := make([]index.Run, len(lines))
	for i, l := range lines {
		runs[i] = index.Run{Start: l.Start, Profile: profiles[l.trip]}
		w.runTrip, w.runDay = append(w.runTrip, w.trips+index.TripID(l.trip)), append(w.runDay, int32(l.Day)+index.DayBias)
	}
	w.Runs.Add(runs...)
	w.trips += index.TripID(len(route.Trips))
}
