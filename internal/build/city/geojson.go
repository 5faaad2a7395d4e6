package city

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// maxGeoJSONSize holds over a million points. The border of a country has a tenth of that.
const maxGeoJSONSize = 32 << 20

// geoJSON is any object of RFC 7946. Each type uses one of the other fields.
type geoJSON struct {
	Type        string
	Features    []*geoJSON
	Geometry    *geoJSON
	Geometries  []*geoJSON
	Coordinates json.RawMessage
}

// rings are the coordinates of a polygon. A position is its longitude and its latitude; a height is dropped.
type rings [][][2]float64

// readGeoJSON returns the union of the polygons in a file. It passes over points and lines, such as a town's label.
func readGeoJSON(path string) (geo.Area, error) {
	text, err := readText(path, maxGeoJSONSize)
	if err != nil {
		return geo.Area{}, fmt.Errorf("it is neither %s nor a GeoJSON file that can be read: %w", boxForm, err)
	}
	var root geoJSON
	if err := json.Unmarshal([]byte(text), &root); err != nil {
		return geo.Area{}, fmt.Errorf("the file is not GeoJSON: %w", err)
	}
	all, err := root.polygons()
	if err != nil {
		return geo.Area{}, fmt.Errorf("the coordinates of a polygon are unreadable: %w", err)
	}
	if len(all) == 0 {
		return geo.Area{}, errors.New("it is empty: the file holds no Polygon or MultiPolygon")
	}
	polygons := make([]geo.Polygon, len(all))
	for i, coordinates := range all {
		if polygons[i], err = coordinates.polygon(); err != nil {
			return geo.Area{}, fmt.Errorf("polygon %d %w", i+1, err)
		}
	}
	return geo.NewArea(polygons...), nil
}

func (g *geoJSON) polygons() (all []rings, err error) {
	switch {
	case g == nil:
		return nil, nil
	case g.Type == "Polygon":
		all = make([]rings, 1)
		return all, json.Unmarshal(g.Coordinates, &all[0])
	case g.Type == "MultiPolygon":
		err = json.Unmarshal(g.Coordinates, &all)
		return all, err
	}
	for _, part := range slices.Concat(g.Features, g.Geometries, []*geoJSON{g.Geometry}) {
		more, err := part.polygons()
		if err != nil {
			return nil, err
		}
		all = append(all, more...)
	}
	return all, nil
}

// polygon checks the rings. Its errors complete a sentence about the polygon.
func (r rings) polygon() (geo.Polygon, error) {
	points := make([]geo.Ring, len(r))
	for i, ring := range r {
		for _, position := range ring {
			switch lon, lat := position[0], position[1]; {
			case onEarth(lon, lat):
				points[i] = append(points[i], geo.FromDegrees(lat, lon))
			case onEarth(lat, lon):
				return geo.Polygon{}, fmt.Errorf("has the latitude %v, so latitude and longitude may be swapped: GeoJSON puts the longitude first", lat)
			default:
				return geo.Polygon{}, fmt.Errorf("has the position %.1f,%.1f, which is not in degrees: save the file in WGS 84 (EPSG:4326)", lon, lat)
			}
		}
	}
	if len(points) == 0 || isFlat(points[0]) {
		return geo.Polygon{}, errors.New("is empty: it has no three points that are not in one line")
	}
	polygon := geo.NewPolygon(points...)
	if side, crosses := polygon.SelfCrossing(); crosses {
		return geo.Polygon{}, fmt.Errorf("crosses itself, on its side from %s to %s", positionOf(side.A), positionOf(side.B))
	}
	return polygon, nil
}

// isFlat reports whether all the points of a ring are in one line.
func isFlat(ring geo.Ring) bool {
	other := slices.IndexFunc(ring, func(p geo.Point) bool { return p != ring[0] })
	return other < 0 || !slices.ContainsFunc(ring, func(p geo.Point) bool { return geo.Segment{A: ring[0], B: ring[other]}.Side(p) != 0 })
}

// positionOf writes a point as GeoJSON does.
func positionOf(p geo.Point) string {
	lat, lon := p.Degrees()
	return fmt.Sprintf("[%v, %v]", lon, lat)
}
