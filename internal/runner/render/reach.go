package render

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Reach is the travel times between one place and some stops.
type Reach struct {
	Start time.Time // of the network: CSV counts seconds from it
	When
	Stops []transit.Place
	Times [][]time.Duration // per percentile, then per stop
}

type reach struct {
	moment
	Window *int64 `json:"window_seconds,omitempty"`
	Stops  []any  `json:"stops"`
}

// A stop has one of these three forms. Times are null if it is out of reach.
type (
	arrivalAtStop struct {
		Place
		Arrival  *string `json:"arrival"`
		Duration *int64  `json:"duration_seconds"`
	}
	departureFromStop struct {
		Place
		Departure *string `json:"departure"`
		Duration  *int64  `json:"duration_seconds"`
	}
	windowAtStop struct {
		Place
		Percentiles []stopPercentile `json:"percentiles"`
	}
)

type stopPercentile struct {
	Percentile int    `json:"percentile"`
	Duration   *int64 `json:"duration_seconds"`
}

// Render writes the times as CSV or JSON.
func (r Reach) Render(format Format) ([]byte, error) {
	if format == JSON {
		stops := make([]any, len(r.Stops))
		for i := range stops {
			stops[i] = r.stop(i)
		}
		return Marshal(reach{r.moment(), r.length(), stops})
	}
	out := []byte("stop_id,name,lat,lon" + r.clockColumn() + r.columns())
	for i, stop := range r.Stops {
		out = appendStop(out, stop)
		if r.hasWindow() {
			out = out[:len(out)-1]
		} else if at, ok := r.clock(i); ok {
			out = strconv.AppendInt(out, Seconds(r.Start, at), 10)
		}
		out = appendTravels(out, r.Times, i)
	}
	return out, nil
}

func (r Reach) clockColumn() string {
	switch {
	case r.hasWindow():
		return ""
	case r.ArriveBy:
		return ",departure"
	default:
		return ",arrival"
	}
}

// clock returns when the journey of a single departure is at a stop, if there is one.
func (r Reach) clock(stop int) (_ time.Time, ok bool) {
	travel := r.Times[0][stop]
	if r.ArriveBy {
		return r.At.Add(-travel), travel != transit.Endless
	}
	return r.At.Add(travel), travel != transit.Endless
}

func (r Reach) stop(i int) any {
	place := placeOf(r.Stops[i])
	if r.hasWindow() {
		stop := windowAtStop{Place: place}
		for column, p := range r.Window.Percentiles {
			stop.Percentiles = append(stop.Percentiles, stopPercentile{p, secondsOrNull(r.Times[column][i])})
		}
		return stop
	}
	var clock *string
	if at, ok := r.clock(i); ok {
		clock = new(stamp(at))
	}
	if r.ArriveBy {
		return departureFromStop{place, clock, secondsOrNull(r.Times[0][i])}
	}
	return arrivalAtStop{place, clock, secondsOrNull(r.Times[0][i])}
}

func secondsOrNull(travel time.Duration) *int64 {
	if travel == transit.Endless {
		return nil
	}
	return new(int64(travel / time.Second))
}

type areaProperties struct {
	moment
	Window     *int64 `json:"window_seconds,omitempty"`
	Percentile int    `json:"percentile,omitempty"`
	Within     int64  `json:"within_seconds"`
}

// A FeatureCollection that is written one feature at a time starts and ends with these.
const (
	openFeatures  = `{"type":"FeatureCollection","features":[`
	closeFeatures = "]}\n"
)

// Areas writes the areas of an isochrone, given for each percentile in order of time, as GeoJSON. The largest of a
// percentile comes first, so that a map draws the others over it. They can take megabytes each, so they are encoded
// one by one, while the context lasts.
func Areas(ctx context.Context, areas [][]transit.Area, when When) ([]byte, error) {
	parts, separator := [][]byte{[]byte(openFeatures)}, []byte(nil)
	for column, ofPercentile := range areas {
		for _, area := range slices.Backward(ofPercentile) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			polygons := each(area.Polygons, func(rings transit.Polygon) [][]coordinate {
				return each(rings, func(ring []transit.Position) []coordinate { return each(ring, coordinateOf) })
			})
			properties := areaProperties{moment: when.moment(), Window: when.length(), Within: int64(area.Within / time.Second)}
			if when.hasWindow() {
				properties.Percentile = when.Window.Percentiles[column]
			}
			text, err := json.Marshal(feature{"Feature", &geometry{"MultiPolygon", polygons}, properties})
			if err != nil {
				return nil, err
			}
			parts, separator = append(parts, separator, text), []byte(",")
		}
	}
	return slices.Concat(append(parts, []byte(closeFeatures))...), nil
}
