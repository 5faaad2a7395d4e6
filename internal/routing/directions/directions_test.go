package directions_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/directions"
)

var (
	elm    = model.Description{Name: 1, Kind: model.StreetWay}
	oak    = model.Description{Name: 2, Kind: model.StreetWay}
	stairs = model.Description{Kind: model.StepsWay}
	names  = map[model.Description]string{elm: "Elm", oak: "Oak", stairs: "stairs"}
)

// to returns the corner at so many metres east and north of the start, which a way leads to. Other ways may leave it.
func to(east, north float64, way model.Description, branches ...streets.Branch) streets.Corner {
	const metresPerDegree = 111_195
	return streets.Corner{
		Point: geo.FromDegrees(north/metresPerDegree, east/metresPerDegree), Segment: streets.Segment{Way: way},
		Junction: len(branches) > 0, Branches: branches,
	}
}

func TestAStepEndsWhereThereIsSomethingToDecide(t *testing.T) {
	north, west := streets.Branch{Way: oak}, streets.Branch{Way: oak, Bearing: 270}
	for name, c := range map[string]struct {
		corners []streets.Corner
		want    []string // the way, the turn into it, and the length
	}{
		"straight past a side street": {[]streets.Corner{to(0, 100, elm, west), to(0, 200, elm)}, []string{"Elm 0° 200 m"}},
		"a bend":                      {[]streets.Corner{to(0, 100, elm), to(100, 100, elm)}, []string{"Elm 0° 200 m"}},
		"a turn at a junction":        {[]streets.Corner{to(0, 100, elm, north), to(100, 100, elm)}, []string{"Elm 0° 100 m", "Elm 90° 100 m"}},
		"a new name":                  {[]streets.Corner{to(0, 100, elm), to(0, 150, oak)}, []string{"Elm 0° 100 m", "Oak 0° 50 m"}},
		"a few metres of another":     {[]streets.Corner{to(0, 100, elm), to(0, 105, oak), to(0, 200, elm)}, []string{"Elm 0° 200 m"}},
		"a few metres of stairs": {
			[]streets.Corner{to(0, 100, elm), to(0, 105, stairs), to(0, 200, elm)}, []string{"Elm 0° 100 m", "stairs 0° 5 m", "Elm 0° 95 m"},
		},
		"straight on, to the left of a fork": {
			[]streets.Corner{to(0, 100, elm, streets.Branch{Way: elm, Bearing: 14}), to(-7, 200, elm)}, []string{"Elm 0° 100 m", "Elm -20° 100 m"},
		},
		"all of a few metres": {[]streets.Corner{to(0, 2, oak), to(0, 8, elm)}, []string{"Elm 0° 8 m"}},
		"no length":           {},
	} {
		var w directions.Writer
		w.Corners = append([]streets.Corner{{}}, c.corners...)
		var got []string
		for _, step := range w.Steps() {
			got = append(got, fmt.Sprintf("%s %d° %.0f m", names[step.Way], int(math.Round(step.Angle)), step.Metres))
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
