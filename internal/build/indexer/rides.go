package indexer

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
)

// rides stores the headways, requests and tracks of the trips.
func rides(t *model.Timetable) index.Rides {
	var (
		headways, tripRequests, tripTracks []int32
		requests                           grouping.Pool[model.Requests]
		tracks                             = trackWriter{stops: t.Places.Stops, known: map[trackID]int32{}}
	)
	for _, route := range t.Routes {
		for _, trip := range route.Trips {
			headways, tripTracks = append(headways, int32(trip.Headway)), append(tripTracks, tracks.add(route.Calls, trip.Track))
			list := int32(0)
			if len(trip.Requests) > 0 {
				list = 1 + requests.Add(trip.Requests)
			}
			tripRequests = append(tripRequests, list)
		}
	}
	r := index.Rides{TripHeadway: sparse(headways), TripRequests: sparse(tripRequests), Requests: requests.Lists, TripTrack: sparse(tripTracks)}
	if len(r.TripTrack) > 0 {
		r.TrackEnds, r.TrackHops = narrow.Pack(tracks.tracks.Lists.Ends), narrow.Pack(tracks.tracks.Lists.Items)
		r.HopEnds, r.Hops = narrow.Pack(tracks.hops.Lists.Ends), tracks.hops.Lists.Items
	}
	return r
}

// sparse packs values, unless they are all 0.
func sparse(values []int32) narrow.Ints {
	if !slices.ContainsFunc(values, func(v int32) bool { return v != 0 }) {
		return nil
	}
	return narrow.Pack(values)
}

// trackWriter stores each hop once, since lines share most of theirs with others.
type trackWriter struct {
	stops  []model.Stop
	hops   grouping.Pool[byte]
	tracks grouping.Pool[int32]
	known  map[trackID]int32 // spares the work for trips that share a track's memory
}

type trackID struct {
	first *[]geo.Point
	hops  int
}

// add returns the number of a track plus 1, or 0 for none.
func (w *trackWriter) add(calls []model.Call, track [][]geo.Point) int32 {
	if len(track) == 0 {
		return 0
	}
	id := trackID{&track[0], len(track)}
	if w.known[id] == 0 {
		hops := make([]int32, len(track))
		for i, points := range track {
			hops[i] = w.hops.Add(index.AppendHop(nil, w.stops[calls[i].Stop].Point, points))
		}
		w.known[id] = 1 + w.tracks.Add(hops)
	}
	return w.known[id]
}
