package snap

import (
	"errors"
	"fmt"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// reportIsolated notes each isolated stop, and says so if the feed seems to belong to another map.
func (b *builder) reportIsolated() error {
	streets, stops := noExtent, noExtent
	for _, p := range b.streets.Nodes {
		streets.add(p)
	}
	isolated := 0
	for s, stop := range b.places.Stops {
		if stop.Point != geo.Nowhere {
			stops.add(stop.Point)
		}
		if b.out.Snapped[s] == model.Isolated {
			isolated++
			b.notes.Add("isolated_stop", model.Example{File: "stops.txt", ID: stop.ID, Reason: whyIsolated(stop.Point, streets)})
		}
	}
	if 2*isolated <= len(b.places.Stops) || !b.mapped {
		return nil
	}
	reason := fmt.Sprintf("the extract and the feed do not match: %d of %d stops are off the map, with no walkable way within %d m (the streets span %v; the stops span %v)",
		isolated, len(b.places.Stops), reachMetres, streets, stops)
	if isolated == len(b.places.Stops) {
		return errors.New(reason)
	}
	b.notes.Add("extract_mismatch", model.Example{Reason: reason})
	return nil
}

func whyIsolated(p geo.Point, streets extent) string {
	if p == geo.Nowhere {
		return "it has no usable coordinates"
	}
	lat, lon := p.Degrees()
	if !streets.holds(p) {
		return fmt.Sprintf("at %.5f,%.5f it lies outside the extract", lat, lon)
	}
	return fmt.Sprintf("at %.5f,%.5f it has no walkable way within %d m", lat, lon, reachMetres)
}

// extent is a bounding box.
type extent struct{ low, high geo.Point }

var noExtent = extent{low: geo.Point{Lat: math.MaxInt32, Lon: math.MaxInt32}, high: geo.Nowhere}

func (e *extent) add(p geo.Point) {
	e.low = geo.Point{Lat: min(e.low.Lat, p.Lat), Lon: min(e.low.Lon, p.Lon)}
	e.high = geo.Point{Lat: max(e.high.Lat, p.Lat), Lon: max(e.high.Lon, p.Lon)}
}

func (e extent) holds(p geo.Point) bool {
	return e.low.Lat <= p.Lat && p.Lat <= e.high.Lat && e.low.Lon <= p.Lon && p.Lon <= e.high.Lon
}

// String gives the south-west and north-east corners as lat,lon.
func (e extent) String() string {
	if e == noExtent {
		return "no known position"
	}
	south, west := e.low.Degrees()
	north, east := e.high.Degrees()
	return fmt.Sprintf("%.3f,%.3f to %.3f,%.3f", south, west, north, east)
}
