package render

import (
	"bytes"
	"fmt"
	"strconv"
	"text/tabwriter"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/transit"
)

// Stops writes a list of stops and stations in any format.
func Stops(places []transit.Place, format Format) ([]byte, error) {
	switch format {
	case JSON:
		return Marshal(map[string]any{"stops": Places(places)})
	case GeoJSON:
		return Marshal(points(places))
	case CSV:
		out := []byte("stop_id,name,lat,lon,kind,platform,station\n")
		for _, p := range places {
			out = fmt.Appendf(appendStop(out, p), "%s,%s,%s\n", kind(p), Cell(p.Platform), Cell(p.Station))
		}
		return out, nil
	default:
		return stopsText(places)
	}
}

func stopsText(places []transit.Place) ([]byte, error) {
	if len(places) == 0 {
		return []byte("No stop or station matches.\n"), nil
	}
	var out bytes.Buffer
	columns := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "ID\tNAME\tPOSITION\tKIND")
	for _, p := range places {
		position, role := "", kind(p)
		if p.HasPosition {
			position = p.Position.String()
		}
		if p.Station != "" {
			role += " of " + p.Station
		}
		fmt.Fprintf(columns, "%s\t%s\t%s\t%s\n", cli.Printable(p.ID), cli.Printable(placeName(p)), position, cli.Printable(role))
	}
	err := columns.Flush()
	return out.Bytes(), err
}

// appendStop starts a row of CSV with a stop's id, name, latitude and longitude.
func appendStop(out []byte, p transit.Place) []byte {
	position := ","
	if p.HasPosition {
		position = p.Position.String()
	}
	return fmt.Appendf(out, "%s,%s,%s,", Cell(p.ID), Cell(p.Name), position)
}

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
