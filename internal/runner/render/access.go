package render

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/transit"
)

// Access is the opportunities that some origins reach. It is written origin by origin, as CSV or GeoJSON.
type Access struct {
	Origins       Side
	Opportunities []string
	Percentiles   []int
	Within        []time.Duration
	Format        Format
}

// Header returns what goes before the first origin.
func (a *Access) Header() string {
	if a.Format == GeoJSON {
		return openFeatures + "\n"
	}
	return "source,opportunity,percentile,within_seconds,value\n"
}

// Footer returns what goes after the last.
func (a *Access) Footer() string {
	if a.Format == GeoJSON {
		return closeFeatures
	}
	return ""
}

// AppendOrigin appends an origin's sums, which go by opportunity, then percentile, then time.
func (a *Access) AppendOrigin(out []byte, origin int, isFirst bool, sums []float64) ([]byte, error) {
	if a.Format == GeoJSON {
		return a.appendFeature(out, origin, isFirst, sums)
	}
	a.eachSum(sums, func(opportunity string, percentile int, within time.Duration, sum string) {
		out = fmt.Appendf(out, "%s,%s,%d,%d,%s\n", a.Origins.cells[origin], Cell(opportunity), percentile, within/time.Second, sum)
	})
	return out, nil
}

func (a *Access) eachSum(sums []float64, visit func(opportunity string, percentile int, within time.Duration, sum string)) {
	for _, opportunity := range a.Opportunities {
		for _, percentile := range a.Percentiles {
			for _, within := range a.Within {
				visit(opportunity, percentile, within, amount(sums[0]))
				sums = sums[1:]
			}
		}
	}
}

// amount writes a sum without an exponent, and to 12 digits, which hides the noise of adding fractions.
func amount(sum float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(sum, 'e', 11, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// appendFeature gives each sum a property of its own, such as jobs_p50_45m, since a GIS shows and joins only flat ones.
func (a *Access) appendFeature(out []byte, origin int, isFirst bool, sums []float64) ([]byte, error) {
	properties := map[string]any{"source": a.Origins.labels[origin]}
	a.eachSum(sums, func(opportunity string, percentile int, within time.Duration, sum string) {
		span := fmt.Sprintf("%dm", within/time.Minute)
		if within%time.Minute >= time.Second {
			span = fmt.Sprintf("%ds", within/time.Second)
		}
		properties[fmt.Sprintf("%s_p%d_%s", opportunity, percentile, span)] = json.Number(sum)
	})
	var shape any
	switch place := a.Origins.Places[origin]; {
	case a.Origins.shapes[origin] != nil:
		shape = a.Origins.shapes[origin]
	case place.HasPosition:
		shape = geometry{"Point", coordinateOf(place.Position)}
	}
	return appendFeature(out, isFirst, shape, properties)
}

// appendFeature appends a line of a FeatureCollection.
func appendFeature(out []byte, isFirst bool, shape any, properties map[string]any) ([]byte, error) {
	text, err := json.Marshal(struct {
		Type       string         `json:"type"`
		Geometry   any            `json:"geometry"`
		Properties map[string]any `json:"properties"`
	}{"Feature", shape, properties})
	if !isFirst {
		out = append(out, ',')
	}
	return append(append(out, cli.PrintableJSON(text)...), '\n'), err
}

// Grid writes the points of a grid, numbered from 1, as CSV or GeoJSON.
func Grid(to io.Writer, points []transit.Position, format Format) (err error) {
	out, header, footer := bufio.NewWriter(to), "id,lat,lon\n", ""
	if format == GeoJSON {
		header, footer = openFeatures+"\n", closeFeatures
	}
	_, err = out.WriteString(header)
	var line []byte
	for i := 0; i < len(points) && err == nil; i++ {
		if format == GeoJSON {
			line, err = appendFeature(line[:0], i == 0, geometry{"Point", coordinateOf(points[i])}, map[string]any{"id": i + 1})
		} else {
			line = fmt.Appendf(line[:0], "%d,%s\n", i+1, points[i])
		}
		_, writeErr := out.Write(line)
		err = cmp.Or(err, writeErr)
	}
	_, writeErr := out.WriteString(footer)
	return cmp.Or(err, writeErr, out.Flush())
}
