package render

import (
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
		out = append(AppendSeconds(appendStop(out, a.Stop), r.Start, a.At), ',')
		out = append(AppendSeconds(out, r.Departure, a.At), '\n')
	}
	return out, nil
}

func (r Reach) arrivalOf(a Arrival) arrival {
	if a.At.IsZero() {
		return arrival{Place: placeOf(a.Stop)}
	}
	return arrival{placeOf(a.Stop), new(stamp(a.At)), new(Seconds(r.Departure, a.At))}
}

// AppendSeconds appends a cell of CSV with the seconds from one time to another. It is empty if that is the zero time.
func AppendSeconds(out []byte, from, to time.Time) []byte {
	if to.IsZero() {
		return out
	}
	return strconv.AppendInt(out, Seconds(from, to), 10)
}
