package batch

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/transit"
)

// geoJSON is a FeatureCollection or a Feature.
type geoJSON struct {
	Type       string
	Features   []geoJSON
	ID         json.RawMessage
	Geometry   json.RawMessage
	Properties map[string]json.RawMessage
}

func decoded(text []byte) io.Reader {
	return transform.NewReader(bytes.NewReader(text), unicode.BOMOverride(unicode.UTF8.NewDecoder()))
}

func isJSON(text []byte) bool {
	start, _ := io.ReadAll(io.LimitReader(decoded(text), 1024))
	return bytes.HasPrefix(bytes.TrimSpace(start), []byte("{"))
}

// featuresOf reads a collection, or features one after another.
func featuresOf(text []byte) (features []geoJSON, _ error) {
	for decoder := json.NewDecoder(decoded(text)); ; {
		var value geoJSON
		switch err := decoder.Decode(&value); {
		case errors.Is(err, io.EOF):
			return features, nil
		case err != nil:
			return nil, fmt.Errorf("it is not GeoJSON: %w", err)
		case value.Type == "FeatureCollection":
			features = append(features, value.Features...)
		case value.Type == "Feature":
			features = append(features, value)
		default:
			return nil, fmt.Errorf("its type is %.40q, and places in GeoJSON are a FeatureCollection", value.Type)
		}
	}
}

// readFeatures gives add each feature of a file of GeoJSON. Their properties are the columns.
func readFeatures(n *request.Network, text []byte, columns []string, add func(placeRow) error) error {
	features, err := featuresOf(text)
	if err != nil {
		return err
	}
	for _, column := range columns {
		if len(features) > 0 && !slices.ContainsFunc(features, func(f geoJSON) bool { return f.property(column) != nil }) {
			return fmt.Errorf("no feature has a property %s", column)
		}
	}
	var numbers amountReader
	for i, f := range features {
		number := strconv.Itoa(i + 1)
		row := placeRow{at: "feature " + number, shape: f.Geometry}
		row.label = cmp.Or(textOf(f.property("id")), textOf(f.ID), textOf(f.property("source")), textOf(f.property("name")), number)
		for _, column := range columns {
			value := f.property(column)
			numbers.point.isDecimal = numbers.point.isDecimal || len(value) > 0 && value[0] != '"'
			amount, err := numbers.read([]byte(textOf(value)), row.at, column)
			if err != nil {
				return err
			}
			row.amounts = append(row.amounts, amount)
		}
		switch p, err := positionOf(f.Geometry); {
		case err != nil:
			row.err = err
		case math.Abs(p.Lat) > 180 || math.Abs(p.Lon) > 180:
			return fmt.Errorf("%s: %.0f, %.0f is no longitude and latitude: save the file in WGS 84 (EPSG:4326)", row.at, p.Lon, p.Lat)
		default:
			row.place, row.err = n.Resolve(p.String())
		}
		if err := add(row); err != nil {
			return err
		}
	}
	return numbers.err()
}

// property finds one as a column is found, whatever its capitals.
func (f *geoJSON) property(name string) json.RawMessage {
	if value, ok := f.Properties[name]; ok {
		return value
	}
	for _, key := range slices.Sorted(maps.Keys(f.Properties)) {
		if table.ColumnName(key) == table.ColumnName(name) {
			return f.Properties[key]
		}
	}
	return nil
}

// textOf returns a string's text, nothing for null, and any other value as it is written.
func textOf(value json.RawMessage) (text string) {
	if json.Unmarshal(value, &text) != nil {
		return string(value)
	}
	return strings.TrimSpace(text)
}

// ring is a list of longitudes and latitudes. Heights are dropped.
type ring [][2]float64

// positionOf returns that which stands for a geometry.
func positionOf(geometry json.RawMessage) (transit.Position, error) {
	var shape struct {
		Type        string
		Coordinates json.RawMessage
	}
	var points ring
	var polygons [][]ring
	err := json.Unmarshal(geometry, &shape)
	if err != nil || shape.Type == "" {
		return transit.Position{}, errors.New("it has no geometry")
	}
	switch shape.Type {
	case "Point":
		err = json.Unmarshal(slices.Concat([]byte("["), shape.Coordinates, []byte("]")), &points)
	case "MultiPoint":
		err = json.Unmarshal(shape.Coordinates, &points)
	case "Polygon":
		err = json.Unmarshal(slices.Concat([]byte("["), shape.Coordinates, []byte("]")), &polygons)
	case "MultiPolygon":
		err = json.Unmarshal(shape.Coordinates, &polygons)
	default:
		return transit.Position{}, fmt.Errorf("it is a %.40s, and a place is a point or a polygon", shape.Type)
	}
	if p, ok := insideLargest(polygons); ok {
		points = ring{p}
	}
	if err != nil || len(points) != 1 || points[0] == [2]float64{} {
		return transit.Position{}, fmt.Errorf("its %s has neither an area nor one position", shape.Type)
	}
	return transit.Position{Lat: points[0][1], Lon: points[0][0]}, nil
}

// insideLargest returns the centroid of the largest of some polygons. If that lies outside it, as in a crescent, it
// moves east or west to the middle of the widest part.
func insideLargest(polygons [][]ring) (p [2]float64, ok bool) {
	var largest []ring
	most := 0.0
	for _, polygon := range polygons {
		if centre, area := centroid(polygon); area > most {
			largest, p, most = polygon, centre, area
		}
	}
	var crossings []float64
	for _, r := range largest {
		for i, a := range r {
			if b := r[(i+1)%len(r)]; (a[1] > p[1]) != (b[1] > p[1]) {
				crossings = append(crossings, a[0]+(p[1]-a[1])/(b[1]-a[1])*(b[0]-a[0]))
			}
		}
	}
	slices.Sort(crossings)
	lon, widest := p[0], 0.0
	for span := range slices.Chunk(crossings, 2) {
		if span[0] <= p[0] && p[0] <= span[1] {
			return p, true
		}
		if span[1]-span[0] > widest {
			lon, widest = (span[0]+span[1])/2, span[1]-span[0]
		}
	}
	return [2]float64{lon, p[1]}, widest > 0
}

// centroid returns that of an outline less its holes, whichever way each of them turns, and the area in square degrees.
func centroid(polygon []ring) (centre [2]float64, area float64) {
	if len(polygon) == 0 || len(polygon[0]) == 0 {
		return centre, 0
	}
	origin := polygon[0][0] // keeps the products small
	for i, r := range polygon {
		var twice, x, y float64
		for j := range r {
			a, b := r[j], r[(j+1)%len(r)]
			ax, ay, bx, by := a[0]-origin[0], a[1]-origin[1], b[0]-origin[0], b[1]-origin[1]
			cross := ax*by - bx*ay
			twice, x, y = twice+cross, x+(ax+bx)*cross, y+(ay+by)*cross
		}
		sign := math.Copysign(1, twice)
		if i > 0 {
			sign = -sign
		}
		area, centre[0], centre[1] = area+sign*twice/2, centre[0]+sign*x/6, centre[1]+sign*y/6
	}
	return [2]float64{origin[0] + centre[0]/area, origin[1] + centre[1]/area}, area
}
