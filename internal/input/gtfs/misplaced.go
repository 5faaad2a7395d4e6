package gtfs

import (
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
)

const (
	// longHop is the distance in metres up to which no speed is doubted.
	longHop = 2000
	// rounding is the time that a hop may have lost, since most feeds round to the minute.
	rounding model.Seconds = 60
	// untimed is the time that a hop of 0 s may have lost: some feeds give a minor stop the time of its neighbour.
	untimed model.Seconds = 600
)

// topSpeed returns what no vehicle of a route_type reaches from stop to stop.
func topSpeed(routeType int) geo.Speed {
	const air = 11
	switch kind := vehicles(routeType); {
	case kind == model.ByBus || kind == model.ByTram:
		return 150
	case routeType/100 == air:
		return 1200
	}
	return 400
}

// hop is a ride from one call to the next.
type hop struct {
	metres     float64 // 0 if a position is unknown
	time       model.Seconds
	impossible bool
	telling    bool // it is impossible, and a time that is missing does not explain that
}

// testimony is what the trips that call at a stop say of its position.
type testimony struct {
	against, inFavour int  // calls
	reached, left     bool // at an impossible speed
	example           hop
}

// timing is what decides the speeds of a trip.
type timing struct {
	grouping.Shape
	top geo.Speed
}

// findMisplacedStops takes the position from each stop that most of its vehicles reach and leave at an impossible
// speed. It would be a short cut across the map. The hops that are still too fast after that are only noted.
func (r *reader) findMisplacedStops() error {
	if r.Model != model.Rider {
		return nil
	}
	s, stops := &r.feed.Schedule, r.feed.Places.Stops
	trips := map[timing]int{}
	var timings []timing
	for _, trip := range s.Trips {
		key := timing{trip.Shape, topSpeed(s.Lines[trip.Line].Type)}
		if trips[key]++; trips[key] == 1 {
			timings = append(timings, key)
		}
	}
	heard := make([]testimony, len(stops))
	var tooFast []timing
	var hops []hop
	for _, key := range timings {
		hops = r.hopsOf(hops, key)
		r.testify(heard, s.Patterns.At(int(key.Pattern)), hops, trips[key])
		if slices.ContainsFunc(hops, func(h hop) bool { return h.impossible }) {
			tooFast = append(tooFast, key)
		}
	}
	for i := range r.locations.items {
		if l := &r.locations.items[i]; l.served {
			if t := heard[l.vertex]; t.against > t.inFavour && t.reached && t.left {
				r.noteLocation(misplacedStop, i, "vehicles reach and leave it at an impossible speed, such as %s, so its position counts as unknown", t.example)
				stops[l.vertex].Point, l.misplaced = geo.Nowhere, true
			}
		}
	}
	r.unplaceStations(heard)
	r.noteSpeeds(tooFast)
	return nil
}

// unplaceStations takes the position from what lies beside a misplaced stop in its station, and has no calls to vouch for it.
// An entrance or a spare platform would otherwise still lead to it.
func (r *reader) unplaceStations(heard []testimony) {
	wrong, places := map[int32]geo.Point{}, &r.feed.Places
	for i, l := range r.locations.items {
		if l.misplaced {
			wrong[r.stationOrSelf(int32(i))] = l.point
		}
	}
	for i := range r.locations.items {
		l := &r.locations.items[i]
		if point, ok := wrong[r.stationOrSelf(int32(i))]; !ok || l.point == geo.Nowhere || geo.Distance(point, l.point) > longHop {
			continue
		}
		switch {
		case l.served && heard[l.vertex].inFavour == 0:
			places.Stops[l.vertex].Point, l.misplaced = geo.Nowhere, true
		case l.served:
		case l.isStation() && len(l.stops) > 0:
			places.Stations[places.Stops[l.stops[0]].Station].Point, l.misplaced = geo.Nowhere, true
		default:
			l.point = geo.Nowhere
		}
	}
}

func (h hop) String() string { return fmt.Sprintf("%.1f km in %d s", h.metres/1000, h.time) }

// hopsOf returns the hops of some trips, in the memory of old.
func (r *reader) hopsOf(old []hop, key timing) []hop {
	s, hops := &r.feed.Schedule, old[:0]
	calls := s.Patterns.At(int(key.Pattern))
	arrivals, departures := grouping.Times(s.Profiles.At(int(key.Profile)))
	for i := range calls[1:] {
		h := hop{metres: r.metres(calls[i], calls[i+1]), time: arrivals[i+1] - departures[i]}
		h.impossible = h.metres > longHop && h.metres > key.top.Metres(float64(h.time+rounding))
		h.telling = h.impossible && (h.time > 0 || h.metres > key.top.Metres(float64(untimed)))
		hops = append(hops, h)
	}
	return hops
}

func (r *reader) metres(a, b grouping.Call) float64 {
	from, to := r.feed.Places.Stops[a.Stop()].Point, r.feed.Places.Stops[b.Stop()].Point
	if from == geo.Nowhere || to == geo.Nowhere {
		return 0
	}
	return geo.Distance(from, to)
}

// testify adds what some trips say of each of their stops. A call speaks against its stop only if its neighbours
// agree with each other: otherwise the times may be wrong, or the neighbour's position.
func (r *reader) testify(heard []testimony, calls []grouping.Call, hops []hop, trips int) {
	last := len(hops)
	for i, call := range calls {
		in, out := hops[max(i-1, 0)], hops[min(i, last-1)]
		against := in.impossible && out.impossible && (in.telling || out.telling) && last > 1
		switch {
		case !against:
		case i == 0:
			against = !hops[1].impossible
		case i == last:
			against = !hops[last-2].impossible
		default:
			against = r.metres(calls[i-1], calls[i+1]) < min(in.metres, out.metres)
		}
		switch t := &heard[call.Stop()]; {
		case against:
			t.against, t.reached, t.left, t.example = t.against+trips, t.reached || i > 0, t.left || i < last, in
		case !in.impossible || !out.impossible:
			t.inFavour += trips
		}
	}
}

// noteSpeeds names each pair of stops between which some trips are too fast.
func (r *reader) noteSpeeds(timings []timing) {
	stops, noted := r.feed.Places.Stops, map[[2]model.StopID]bool{}
	for _, key := range timings {
		calls := r.feed.Schedule.Patterns.At(int(key.Pattern))
		for i, h := range r.hopsOf(nil, key) {
			if pair := [2]model.StopID{calls[i].Stop(), calls[i+1].Stop()}; h.impossible && !noted[pair] {
				noted[pair] = true
				r.note(impossibleSpeed, stopTimesFile, 0, stops[pair[0]].ID, "a trip goes on to stop %.60q, %s, and is kept", stops[pair[1]].ID, h)
			}
		}
	}
}
