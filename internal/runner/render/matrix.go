package render

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Side is the origins or the destinations of a matrix.
type Side struct {
	Places []transit.Place
	labels []string
	cells  []string          // the labels as CSV
	shapes []json.RawMessage // the geometry of each that came from GeoJSON
}

// Add appends a place, with its label and its geometry in GeoJSON, which may be nil.
func (s *Side) Add(place transit.Place, label string, shape json.RawMessage) {
	s.Places, s.labels = append(s.Places, place), append(s.labels, label)
	s.cells, s.shapes = append(s.cells, Cell(label)), append(s.shapes, shape)
}

// When is the time of a search between one place and many.
type When struct {
	At       time.Time
	ArriveBy bool
	Window   transit.Window // without percentiles for a single departure
}

// moment is When in JSON.
type moment struct {
	Departure string `json:"departure,omitempty"`
	Arrival   string `json:"arrival,omitempty"`
}

func (w When) hasWindow() bool { return len(w.Window.Percentiles) > 0 }

func (w When) moment() moment {
	if w.ArriveBy {
		return moment{Arrival: stamp(w.At)}
	}
	return moment{Departure: stamp(w.At)}
}

// length returns that of the window, or nil.
func (w When) length() *int64 {
	if !w.hasWindow() {
		return nil
	}
	return new(int64(w.Window.Length / time.Second))
}

// columns ends a header of CSV with those of the travel times.
func (w When) columns() (header string) {
	if !w.hasWindow() {
		return ",seconds\n"
	}
	for _, p := range w.Window.Percentiles {
		header += fmt.Sprint(",p", p)
	}
	return header + "\n"
}

// Matrix is the travel times between two lists of places.
type Matrix struct {
	Origins, Destinations Side
	When
	// ReachedOnly leaves the rows without any time out of CSV.
	ReachedOnly bool
	// Times has what Targets.TravelTimes returns for each search. Only Render reads it.
	Times [][][]time.Duration
}

// Sides returns the side that has a search for each place, and that of their targets. To arrive by a time, one searches
// back from each destination.
func (m *Matrix) Sides() (searched, targets *Side) {
	if m.ArriveBy {
		return &m.Destinations, &m.Origins
	}
	return &m.Origins, &m.Destinations
}

// Header returns the first line of the matrix as CSV.
func (m *Matrix) Header() string { return "source,destination" + m.columns() }

// AppendRows appends the lines of CSV for one search, given its travel times.
func (m *Matrix) AppendRows(out []byte, search int, times [][]time.Duration) []byte {
	searched, targets := m.Sides()
	for i, target := range targets.cells {
		if m.ReachedOnly && !slices.ContainsFunc(times, func(column []time.Duration) bool { return column[i] != transit.Endless }) {
			continue
		}
		source, destination := searched.cells[search], target
		if m.ArriveBy {
			source, destination = destination, source
		}
		out = appendTravels(append(append(append(out, source...), ','), destination...), times, i)
	}
	return out
}

// appendTravels ends a line of CSV with the times of one target.
func appendTravels(out []byte, times [][]time.Duration, target int) []byte {
	for _, column := range times {
		out = appendTravel(append(out, ','), column[target], "")
	}
	return append(out, '\n')
}

func appendTravel(out []byte, travel time.Duration, endless string) []byte {
	if travel == transit.Endless {
		return append(out, endless...)
	}
	return strconv.AppendInt(out, int64(travel/time.Second), 10)
}

type matrix struct {
	moment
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
	for search, times := range m.Times {
		out = m.AppendRows(out, search, times)
	}
	return out, nil
}

func (m *Matrix) document() matrix {
	out := matrix{moment: m.moment(), Window: m.length(), Origins: Places(m.Origins.Places), Destinations: Places(m.Destinations.Places)}
	if !m.hasWindow() {
		out.Seconds = m.table(0)
	}
	for i, p := range m.Window.Percentiles {
		out.Percentiles = append(out.Percentiles, percentile{p, m.table(i)})
	}
	return out
}

// table returns one column of the times, origin by origin.
func (m *Matrix) table(column int) []travels {
	if !m.ArriveBy {
		return each(m.Times, func(times [][]time.Duration) travels { return times[column] })
	}
	table := make([]travels, len(m.Origins.Places))
	for origin := range table {
		table[origin] = each(m.Times, func(times [][]time.Duration) time.Duration { return times[column][origin] })
	}
	return table
}
