package index

import (
	"encoding/binary"

	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Rides holds what an answer tells of a ride, beyond its names and times. No search reads it.
// An array per trip is absent if all its values would be 0.
type Rides struct {
	TripHeadway narrow.Ints // per trip: the seconds between its vehicles, or 0 if its times are exact

	TripRequests narrow.Ints                 // per trip: its list in Requests plus 1, or 0
	Requests     model.Lists[model.Requests] // one per call

	TripTrack narrow.Ints // per trip: its track plus 1, or 0
	TrackEnds narrow.Ints // per track: where its part of TrackHops ends
	TrackHops narrow.Ints // for each call of a track but the last: the hop to the next
	HopEnds   narrow.Ints // per hop: where its part of Hops ends
	Hops      []byte      // as AppendHop writes them
}

// hopGrid is the step in which the points of hops are stored, in units of geo.Point: about 11 cm.
const hopGrid = 10

func ofTrip(values narrow.Ints, trip TripID) int {
	if len(values) == 0 || int(trip) >= values.Len() { // a trip that live updates add
		return 0
	}
	return int(values.At(int(trip)))
}

// Headway returns the time between a trip's vehicles, or 0 if its times are exact.
func (r *Rides) Headway(trip TripID) model.Seconds { return model.Seconds(ofTrip(r.TripHeadway, trip)) }

// RequestsAt returns what a rider has to do to get on or off a trip at a position.
func (r *Rides) RequestsAt(trip TripID, position int) model.Requests {
	if list := ofTrip(r.TripRequests, trip); list > 0 && position < len(r.Requests.At(list-1)) {
		return r.Requests.At(list - 1)[position]
	}
	return 0
}

// AppendBends appends the points of a trip's shape from the call at a position, whose stop is at from, to the next.
// It appends none where the way is not known.
func (r *Rides) AppendBends(points []geo.Point, trip TripID, position int, from geo.Point) []geo.Point {
	track := ofTrip(r.TripTrack, trip)
	if track == 0 {
		return points
	}
	first, end := r.TrackEnds.Span(track - 1)
	if first+position >= end {
		return points
	}
	first, end = r.HopEnds.Span(int(r.TrackHops.At(first + position)))
	for hop, at := r.Hops[first:end], onGrid(from); len(hop) > 0; {
		north, n := binary.Varint(hop)
		east, m := binary.Varint(hop[max(n, 0):])
		if n <= 0 || m <= 0 {
			break
		}
		hop, at = hop[n+m:], geo.Point{Lat: at.Lat + int32(north), Lon: at.Lon + int32(east)}
		points = append(points, geo.Point{Lat: at.Lat * hopGrid, Lon: at.Lon * hopGrid})
	}
	return points
}

// AppendHop encodes the points of a hop from a stop, each as two varints: its steps north and east of the one before.
func AppendHop(hop []byte, from geo.Point, points []geo.Point) []byte {
	last := onGrid(from)
	for _, p := range points {
		p = onGrid(p)
		hop, last = binary.AppendVarint(binary.AppendVarint(hop, int64(p.Lat-last.Lat)), int64(p.Lon-last.Lon)), p
	}
	return hop
}

func onGrid(p geo.Point) geo.Point {
	round := func(v int32) int32 { return v/hopGrid + v%hopGrid/(hopGrid/2) }
	return geo.Point{Lat: round(p.Lat), Lon: round(p.Lon)}
}

func (n *Network) validRides() bool {
	r := &n.Rides
	if !n.validPerTrip(r.TripHeadway, int(model.Never)) || !r.Requests.Valid(r.Requests.Len()) || !n.validPerTrip(r.TripRequests, r.Requests.Len()+1) {
		return false
	}
	return len(r.TripTrack) == 0 || r.TrackEnds.Valid() && r.TrackHops.Valid() && r.HopEnds.Valid() &&
		n.validPerTrip(r.TripTrack, r.TrackEnds.Len()+1) && r.TrackEnds.Divides(r.TrackEnds.Len(), r.TrackHops.Len()) &&
		r.TrackHops.Holds(r.TrackHops.Len(), r.HopEnds.Len()) && r.HopEnds.Divides(r.HopEnds.Len(), len(r.Hops))
}
