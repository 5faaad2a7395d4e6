package extract_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/extract"
)

// between is the area of the fixtures' nodes from one id to another.
func between(first, last float64) geo.Area { return geo.BoxArea(first/1e4, 44, last/1e4, 46) }

func merge(t *testing.T, area geo.Area, files ...[]byte) (*model.Streets, model.Notes, error) {
	t.Helper()
	var paths []string
	for _, data := range files {
		paths = append(paths, write(t, data))
	}
	return extract.RunWith(t.Context(), paths, extract.Options{Area: area, Threads: 2}, nil)
}

func TestCuttingAndMerging(t *testing.T) {
	const street = "nodes 1 2\nway 1 1 2 highway=path"
	for _, c := range []struct {
		name  string
		area  geo.Area
		files []string
		want  string
	}{
		{"apart", geo.Area{}, []string{street, "nodes 3 4\nway 2 3 4 highway=path"}, "1 2; 3 4"},
		{"twice the same", geo.Area{}, []string{street, street}, "1 2"},
		{"each lacks nodes of a way", geo.Area{}, []string{"nodes 1 2\nway 1 1 2 3 highway=path", "nodes 3\nway 1 1 2 3 highway=path"}, "1 2 3"},
		{"each lists a part of a way", geo.Area{}, []string{street, "nodes 2 3\nway 1 2 3 highway=path"}, "1 2; 2 3"},
		{"the newer file is first", geo.Area{}, []string{"nodes 2 3\nway 1 v2 1 2 foot=no\nway 2 2 3 highway=path", street}, "2 3"},
		{"a newer line", geo.Area{}, []string{"nodes 2 3\nway 1 v2 2 3 highway=path", street}, "2 3"},
		{
			"an outline in two files", geo.Area{},
			[]string{"nodes 1 2 3\nway 1 1 2 3\nrelation 1 1 2 type=multipolygon highway=pedestrian", "nodes 1 3\nway 2 3 1"}, "1 2 3; 3 1",
		},
		{"one node is enough", between(3, 4), []string{"nodes 1 2 3 5 6\nway 1 1 2 highway=path\nway 2 2 3 5 highway=path\nway 3 2 6 highway=path"}, "2 3 5"},
		{
			"what is outside is not missing", between(0, 1),
			[]string{"nodes 1 2 3\nway 1 2 1 3\nway 2 3 2\nrelation 1 1 2 type=multipolygon highway=pedestrian\nrelation 2 2 9 type=multipolygon indoor=area"}, "2 1 3",
		},
	} {
		for form, encode := range forms {
			var files [][]byte
			for _, text := range c.files {
				files = append(files, encode(text))
			}
			if streets, notes, err := merge(t, c.area, files...); err != nil {
				t.Errorf("%s as %s: %v", c.name, form, err)
			} else if got := describe(streets, notes); got != c.want {
				t.Errorf("%s as %s: got %q, want %q", c.name, form, got, c.want)
			}
		}
	}
}

func TestAnEmptyExtractAmongOthersIsNamed(t *testing.T) {
	paths := []string{write(t, asXML(sample)), write(t, asXML("nodes 1"))}
	if _, _, err := extract.RunWith(t.Context(), paths, extract.Options{}, nil); err == nil || !strings.HasPrefix(err.Error(), paths[1]+": no walkable way") {
		t.Errorf("got %v", err)
	}
}

func TestAnAreaThatMissesTheMap(t *testing.T) {
	for swapped, area := range map[bool]geo.Area{false: between(100, 200), true: geo.BoxArea(44, 0, 46, 1)} {
		for form, encode := range forms {
			_, _, err := merge(t, area, encode(sample))
			if _, outside := errors.AsType[*geo.OutsideError](err); !outside || strings.Contains(err.Error(), "swapped") != swapped {
				t.Errorf("%s, swapped %t: got %v", form, swapped, err)
			}
		}
	}
}

// Each half has the nodes on its side of an overlap, and the ways that name any of them.
func TestOverlappingHalvesGiveTheWhole(t *testing.T) {
	const nodes = 60
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		var whole, west, east string
		add := func(line string, ids ...int) {
			whole += line
			if slices.Min(ids) <= 35 {
				west += line
			}
			if slices.Max(ids) >= 25 {
				east += line
			}
		}
		for n := range nodes {
			add(fmt.Sprintf("node %d %s\n", n+1, []string{"a=b", "a=b", "barrier=wall", "kerb=raised"}[random.IntN(4)]), n+1)
		}
		for w := range 40 {
			a, b, c := 1+random.IntN(nodes), 1+random.IntN(nodes), 1+random.IntN(nodes)
			tags := []string{"highway=path", "highway=steps", "railway=platform", "building=yes"}[random.IntN(4)]
			add(fmt.Sprintf("way %d %d %d %d %d %s\n", w+1, a, b, c, a, tags), a, b, c)
		}
		want, _, _ := merge(t, geo.Area{}, asXML(whole))
		got, notes, err := merge(t, geo.Area{}, pbf{}.file(east), asXML(west))
		if err != nil || len(notes) > 0 || !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d: got %v, %v, %v; want %v", seed, got, notes, err, want)
		}
	}
}

func TestWhatIsASquare(t *testing.T) {
	const plaza = " type=multipolygon highway=pedestrian"
	for text, want := range map[string]string{
		"way 1 1 2 3 1 highway=pedestrian area=yes":                         "[[0]]",
		"way 1 1 2 3 1 railway=platform\nway 2 1 2 3 1 indoor=area":         "[[0] [1]]",
		"way 1 1 2 3 1 highway=pedestrian":                                  "[]",
		"way 1 1 2 3 1 railway=platform area=no":                            "[]",
		"way 1 1 2 3 indoor=corridor":                                       "[]",
		"way 1 1 2 9 3 1 indoor=area":                                       "[]",
		"way 1 1 2 7 3 1 indoor=area\nnode 7 entrance=emergency":            "[[0 1]]",
		"way 1 1 2 3\nway 2 1 3\nway 3 4 5 6 4\nrelation 1 3 1 2 2" + plaza: "[[0 1 2]]",
		"way 1 1 2 3\nway 2 1 4\nrelation 1 1 2" + plaza:                    "[]",
		"way 1 1 2 3 1\nrelation 1 1 2" + plaza:                             "[]",
	} {
		var outlines [][]model.WayID
		for _, square := range streetsOf(t, "nodes 1 2 3 4 5 6\n"+text).Squares {
			outlines = append(outlines, square.Outline)
		}
		if got := fmt.Sprint(outlines); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
