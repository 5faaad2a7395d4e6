package render

import (
	"fmt"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Side is the origins or the destinations of a matrix.
type Side struct {
	Places []transit.Place
	cells  []string // their labels
}

// Add appends a place, with the label that it has in CSV.
func (s *Side) Add(place transit.Place, label string) {
	s.Places, s.cells = append(s.Places, place), append(s.cells, Cell(label))
}

// Matrix is the travel times between two lists of places.
type Matrix struct {
	Origins, Destinations Side
	Departure             time.Time
	Window                transit.Window // without percentiles for a single departure
	// Times has what Targets.TravelTimes returns for each origin. Only Render reads it.
	Times [][][]time.Duration
}

// Header returns the first line of the matrix as CSV.
func (m *Matrix) Header() string {
	if len(m.Window.Percentiles) == 0 {
		return "source,destination,seconds\n"
	}
	header := "source,destination"
	for _, p := range m.Window.Percentiles {
		header += fmt.Sprint(",p", p)
	}
	return header + "\n"
}

// AppendRows appends the lines of CSV for one origin, given its travel times.
func (m *Matrix) AppendRows(out []byte, origin int, times [][]time.Duration) []byte {
	for i, destination := range m.Destinations.cells {
		out = append(append(append(out, m.Origins.cells[origin]...), ','), destination...)
		for _, column := range times {
			out = appendTravel(append(out, ','), column[i], "")
		}
		out = append(out, '\n')
	}
	return out
}

func appendTravel(out []byte, travel time.Duration, endless string) []byte {
	if travel == transit.Endless {
		return append(out, endless...)
	}
	return strconv.AppendInt(out, int64(travel/time.Second), 10)
}

type matrix struct {
	Departure    string       `json:"departure"`
	Origins      []Place      `json:"origins"`
	Destinations []Place      `json:"destinations"`
	Seconds      []travels    `json:"seconds,omitempty"`
	Window       *int64       `json:"window_seconds,omitempty"`
	Percentiles  []percentile `json:"percentiles,omitempty"`
}

type percentile struct {
	Percentile int       `json:"percentile"`
	Seconds    []travels `json:"seconds"`
}

// travels are the times from one origin, of which there is at least one.
type travels []time.Duration

// MarshalJSON writes seconds, and null where there is no journey.
func (t travels) MarshalJSON() (out []byte, _ error) {
	for _, travel := range t {
		out = appendTravel(append(out, ','), travel, "null")
	}
	out[0] = '['
	return append(out, ']'), nil
}

// Render writes the matrix as CSV or JSON.
func (m *Matrix) Render(format Format) ([]byte, error) {
	if format == JSON {
		return Marshal(m.document())
	}
	out := []byte(m.Header())
	for origin, times := range m.Times {
		out = m.AppendRows(out, origin, times)
	}
	return out, nil
}

func (m *Matrix) document() matrix {
	table := func(column int) []travels {
		return each(m.Times, func(times [][]time.Duration) travels { return times[column] })
	}
	out := matrix{Departure: stamp(m.Departure), Origins: Places(m.Origins.Places), Destinations: Places(m.Destinations.Places)}
	if len(m.Window.Percentiles) == 0 {
		out.Seconds = table(0)
		return out
	}
	out.Window = new(int64(m.Window.Length / time.Second))
	for i, p := range m.Window.Percentiles {
		out.Percentiles = append(out.Percentiles, percentile{p, table(i)})
	}
	return out
}
