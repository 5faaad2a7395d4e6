package city

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// areaOf returns a box as it is, and anything else as a file with that text.
func areaOf(t *testing.T, text string) Area {
	t.Helper()
	if !strings.Contains(text, "{") {
		return Area(text)
	}
	path := filepath.Join(t.TempDir(), "my area.geojson")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return Area(path)
}

func polygonWith(rings string) string { return `{"type": "Polygon", "coordinates": [` + rings + `]}` }

func TestAreasAsTheyAreWritten(t *testing.T) {
	const ring = "[[-9, 41], [-8, 41], [-8, 42], [-9, 42], [-9, 41]]"
	feature := func(geometry string) string {
		return `{"type": "Feature", "properties": {"type": 3}, "geometry": ` + geometry + "}"
	}
	fromFile, _, err := load(t, "area = [-9, 41, -8.0, 42]")
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"-9,41,-8,42", " -9, 41, -8, 42 ", "-9 41 -8 42", "[-9.0, 41, \u22128, 42]", string(fromFile.Area),
		polygonWith(ring), "\ufeff" + feature(polygonWith(ring)),
		polygonWith("[[-9, 41, 5], [-9, 42, 5], [-8, 42, 5], [-8, 41, 5]]"), // clockwise, open, and with heights
		polygonWith("[[-9, 41], [-6, 41], [-6, 42], [-9, 42]], [[-8, 41.1], [-7, 41.1], [-7, 41.9], [-8, 41.9]]"),
		`{"type": "MultiPolygon", "coordinates": [[[[0, 0], [1, 0], [1, 1]]], [` + ring + `]]}`,
		`{"type": "GeometryCollection", "geometries": [` + polygonWith(ring) + `]}`,
		`{"type": "FeatureCollection", "features": [` + strings.Join([]string{
			feature("null"), feature(`{"type": "Point", "coordinates": [0, 0]}`), feature(polygonWith(ring)), feature(polygonWith(ring)),
		}, ",") + "]}",
	} {
		area, err := areaOf(t, text).Read()
		if err != nil || !area.Contains(geo.FromDegrees(41.5, -8.5)) || area.Contains(geo.FromDegrees(41.5, -7.5)) {
			t.Errorf("%s: got %v, %v", text, area, err)
		}
	}
}

func TestBadAreasSayWhatIsWrong(t *testing.T) {
	for text, want := range map[string]string{
		"2,48,2,49":             "empty, since its west",
		"3,48,2,49":             "empty, since its west",
		"2,49,3,48":             "empty, since its south",
		"2,48,3":                "this has 3",
		"2,1,48,2,3,1,49,2":     "with decimal points",
		"2,48,3,4.9.1":          `"4.9.1" is not a number`,
		"35.5,139.5,35.8,139.9": "swapped, write 139.5,35.5,139.9,35.8",
		"500,600,700,800":       "not on the Earth",
		"2E,48N,3E,49N":         "neither WEST,SOUTH,EAST,NORTH nor a GeoJSON file",

		`{"type": "Polygon"`:                                    "not GeoJSON",
		`{"type": "FeatureCollection", "features": []}`:         "empty: the file holds no Polygon",
		polygonWith(""):                                         "polygon 1 is empty",
		polygonWith("[[0, 0], [1, 1], [2, 2], [0, 0]]"):         "polygon 1 is empty",
		polygonWith("[0, 0], [1, 1]"):                           "unreadable",
		polygonWith("[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]"): "crosses itself, on its side from [0, 0] to [1, 1]",
		polygonWith("[[35, 139], [36, 139], [36, 140]]"):        "may be swapped",
		polygonWith("[[2600000, 1200000]]"):                     "WGS 84",
	} {
		if _, err := areaOf(t, text).Read(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}
