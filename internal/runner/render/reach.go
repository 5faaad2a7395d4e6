package render

import (
	"context"
	"encoding/json"
	"slices"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Reach is the arrivals at stops from one origin.
type Reach struct {
	Start     time.Time // of the network: CSV counts seconds from it
	Departure time.Time
	Arrivals  []Arrival
}

// Arrival is the earliest time at a stop, or the zero time if it is out of reach.
type Arrival struct {
	Stop transit.Place
	At   time.Time
}

type arrival struct {
	Place
	Arrival  *string `json:"arrival"`
	Duration *int64  `json:"duration_seconds"`
}

// Render writes the arrivals as CSV or JSON.
func (r Reach) Render(format Format) ([]byte, error) {
	if format == JSON {
		return Marshal(map[string]any{"departure": stamp(r.Departure), "stops": each(r.Arrivals, r.arrivalOf)})
	}
	out := []byte("stop_id,name,lat,lon,arrival,seconds\n")
	for _, a := range r.Arrivals {
		out = append(appendSeconds(appendStop(out, a.Stop), r.Start, a.At), ',')
		out = append(appendSeconds(out, r.Departure, a.At), '\n')
	}
	return out, nil
}

func (r Reach) arrivalOf(a Arrival) arrival {
	if a.At.IsZero() {
		return arrival{Place: placeOf(a.Stop)}
	}
	return arrival{placeOf(a.Stop), new(stamp(a.At)), new(Seconds(r.Departure, a.At))}
}

// appendSeconds appends a cell of CSV with the seconds from one time to another. It is empty if that is the zero time.
func appendSeconds(out []byte, from, to time.Time) []byte {
	if to.IsZero() {
		return out
	}
	return strconv.AppendInt(out, Seconds(from, to), 10)
}

type areaProperties struct {
	Departure string `json:"departure"`
	Within    int64  `json:"within_seconds"`
}

// Areas writes the areas of an isochrone, given in order of time, as GeoJSON. The largest comes first, so that
// a map draws the others over it. They can take megabytes each, so they are encoded one by one, while the context lasts.
func Areas(ctx context.Context, areas []transit.Area, departure time.Time) ([]byte, error) {
	parts := [][]byte{[]byte(`{"type":"FeatureCollection","features":[`)}
	for i, area := range slices.Backward(areas) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		polygons := each(area.Polygons, func(rings transit.Polygon) [][]coordinate {
			return each(rings, func(ring []transit.Position) []coordinate { return each(ring, coordinateOf) })
		})
		properties := areaProperties{stamp(departure), int64(area.Within / time.Second)}
		text, err := json.Marshal(feature{"Feature", &geometry{"MultiPolygon", polygons}, properties})
		if err != nil {
			return nil, err
		}
		if parts = append(parts, text); i > 0 {
			parts = append(parts, []byte(","))
		}
	}
	return slices.Concat(append(parts, []byte("]}\n"))...), nil
}
