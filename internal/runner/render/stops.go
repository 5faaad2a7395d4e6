package render

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/transit"
)

// Stops is a list of stops and stations.
type Stops struct {
	Stops []Stop
	Near  *transit.Position // from which distances are shown, if it is set
	// Streets are the best of those that match the same text. Only text and JSON show them.
	Streets Suggested
}

// Stop is a stop or a station, with the lines that serve it.
type Stop struct {
	transit.Place
	Lines []transit.Line
}

// stop has its lines as objects in JSON, and as one text among the flat properties of GeoJSON.
type stop[Lines any] struct {
	Place
	Lines    Lines    `json:"lines"`
	Distance *float64 `json:"distance_metres,omitempty"`
}

type stopList struct {
	Stops   []stop[[]*line] `json:"stops"`
	Streets []Suggestion    `json:"streets,omitempty"`
}

// Render writes the list in any format.
func (l Stops) Render(format Format) ([]byte, error) {
	switch format {
	case JSON:
		return Marshal(stopList{each(l.Stops, func(s Stop) stop[[]*line] {
			return stop[[]*line]{placeOf(s.Place), each(s.Lines, lineOf), l.distance(s)}
		}), each(l.Streets, suggestionOf)})
	case GeoJSON:
		return Marshal(l.points())
	case CSV:
		return l.csv(), nil
	default:
		return l.text()
	}
}

func (l Stops) distance(s Stop) *float64 {
	if l.Near == nil {
		return nil
	}
	return new(tenths(l.Near.Distance(s.Position)))
}

// lineNames has each name once, though a feed may give it to a line for each direction or branch.
func (s Stop) lineNames() string { return strings.Join(slices.Compact(each(s.Lines, lineName)), ", ") }

func (l Stops) points() collection {
	c := newCollection()
	for _, s := range l.Stops {
		var shape *geometry
		if s.HasPosition {
			shape = &geometry{"Point", coordinateOf(s.Position)}
		}
		c.add(shape, stop[string]{placeOf(s.Place), s.lineNames(), l.distance(s)})
	}
	return c
}

func (l Stops) csv() []byte {
	out := []byte("stop_id,name,lat,lon,kind,platform,station")
	if l.Near != nil {
		out = append(out, ",distance_metres"...)
	}
	for _, s := range l.Stops {
		out = fmt.Appendf(appendStop(append(out, '\n'), s.Place), "%s,%s,%s", kind(s.Place), Cell(s.Platform), Cell(s.Station))
		if l.Near != nil {
			out = fmt.Appendf(out, ",%.1f", *l.distance(s))
		}
	}
	return append(out, '\n')
}

func (l Stops) text() ([]byte, error) {
	if len(l.Stops)+len(l.Streets) == 0 {
		return []byte("No stop or station matches.\n"), nil
	}
	rows := [][]string{{"DISTANCE", "ID", "NAME", "POSITION", "KIND", "LINES"}}
	for _, s := range l.Stops {
		distance, position, role := "", "", kind(s.Place)
		if l.Near != nil {
			distance = fmt.Sprintf("%.0f m", *l.distance(s))
		}
		if s.HasPosition {
			position = s.Position.String()
		}
		if s.Station != "" {
			role += " of " + s.Station
		}
		rows = append(rows, []string{distance, s.ID, placeName(s.Place), position, role, s.lineNames()})
	}
	for _, s := range l.Streets {
		rows = append(rows, []string{"", "", s.Place.Name, s.Place.Position.String(), "street", ""})
	}
	if l.Near == nil {
		rows = each(rows, func(row []string) []string { return row[1:] })
	}
	return columns(rows)
}

// columns aligns rows of text for a terminal.
func columns(rows [][]string) ([]byte, error) {
	var aligned bytes.Buffer
	w := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(each(row, cli.Printable), "\t"))
	}
	err := w.Flush()
	var out []byte
	for line := range bytes.Lines(aligned.Bytes()) {
		out = append(append(out, bytes.TrimRight(line, " \n")...), '\n')
	}
	return out, err
}

// appendStop starts a row of CSV with a stop's id, name, latitude and longitude.
func appendStop(out []byte, p transit.Place) []byte {
	position := ","
	if p.HasPosition {
		position = p.Position.String()
	}
	return fmt.Appendf(out, "%s,%s,%s,", Cell(p.ID), Cell(p.Name), position)
}
