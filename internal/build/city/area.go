package city

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/table"
)

// Area says what a build keeps of its sources: a box as WEST,SOUTH,EAST,NORTH in degrees, or the path of a GeoJSON file.
type Area string

const boxForm = "WEST,SOUTH,EAST,NORTH"

// UnmarshalTOML reads a string, or a box as a list of numbers.
func (a *Area) UnmarshalTOML(value any) error {
	switch value := value.(type) {
	case string:
		*a = Area(value)
	case []any:
		*a = Area(cmp.Or(strings.Join(strings.Fields(fmt.Sprintln(value...)), ","), "[]"))
	default:
		return errors.New("write the area as [" + boxForm + "], or as the path of a GeoJSON file")
	}
	return nil
}

// IsFile reports whether the area holds anything that a list of numbers would not.
func (a Area) IsFile() bool { return strings.Trim(string(a), "0123456789.+-\u2212,; []") != "" }

// check finds what is wrong with a box. A file is a source, and is read by the build.
func (a Area) check() error {
	if a.IsFile() {
		return nil
	}
	_, err := a.Read()
	return err
}

// Read returns the area's shape. That of an empty Area cuts nothing.
func (a Area) Read() (area geo.Area, err error) {
	switch {
	case a == "":
	case a.IsFile():
		area, err = readGeoJSON(string(a))
	default:
		area, err = parseBox(string(a))
	}
	if err != nil {
		return geo.Area{}, fmt.Errorf("area %s: %w", a, err)
	}
	return area, nil
}

func parseBox(text string) (geo.Area, error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",; []", r) })
	var box [4]float64
	if len(words) != len(box) {
		return geo.Area{}, fmt.Errorf("a box is four numbers with decimal points, %s, and this has %d", boxForm, len(words))
	}
	for i, word := range words {
		var ok bool
		if box[i], ok = table.Float([]byte(word)); !ok {
			return geo.Area{}, fmt.Errorf("%q is not a number", word)
		}
	}
	west, south, east, north := box[0], box[1], box[2], box[3]
	switch {
	case !onEarth(west, south) || !onEarth(east, north):
		if onEarth(south, west) && onEarth(north, east) {
			return geo.Area{}, fmt.Errorf("a latitude is beyond 90 degrees; if latitude and longitude are swapped, write %v,%v,%v,%v", south, west, north, east)
		}
		return geo.Area{}, errors.New("it is not on the Earth: write " + boxForm + " in degrees")
	case south >= north:
		return geo.Area{}, errors.New("it is empty, since its south is not below its north: write " + boxForm)
	case west >= east && west-east <= 180: // further apart, they are the two sides of the antimeridian
		return geo.Area{}, errors.New("it is empty, since its west is not below its east: write " + boxForm)
	}
	return geo.BoxArea(west, south, east, north), nil
}

func onEarth(lon, lat float64) bool { return geo.FromDegrees(lat, lon) != geo.Nowhere }
