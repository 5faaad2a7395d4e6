package streets

import (
	"math"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// namedTown has a street of three segments, whose stretches are given.
func namedTown(stretches ...model.Stretch) *town {
	t := newTown(temperate, 0, 0, 300, 0)
	t.connect(0, 1, model.StreetEdge, t.plane.Point(100, 0), t.plane.Point(200, 0))
	t.Stretches.Add(stretches...)
	t.Gazetteer.Names = []string{"", "Mill", "High"}
	return t
}

func stretch(segments int32, name model.NameID) model.Stretch {
	return model.Stretch{Segments: segments, Description: model.Description{Name: name}}
}

func TestAPartOfAnEdgeHasItsOwnNames(t *testing.T) {
	town := namedTown(stretch(2, 1), stretch(1, 2))
	g := town.pack(t)
	for ends, want := range map[[2]float64]string{{50, 250}: "112", {250, 150}: "21", {220, 280}: "2", {180, 120}: "1"} {
		from, _, _ := g.Locate(town.plane.Point(ends[0], 0), math.Inf(1))
		to, _, _ := g.Locate(town.plane.Point(ends[1], 0), math.Inf(1))
		walk, _ := g.NewWalker().Path(nil, from, to, nil)
		var course Course
		if err := g.NewGuide().Follow(&course, walk); err != nil {
			t.Fatal(err)
		}
		got := ""
		for _, corner := range course.Corners {
			if corner.Way.Name != model.NoName {
				got += string(rune('0' + corner.Way.Name))
			}
		}
		if got != want {
			t.Errorf("%v: got the names %s, want %s", ends, got, want)
		}
	}
}

func TestVerifyFindsADamagedGazetteer(t *testing.T) {
	if err := namedTown(stretch(3, 2)).pack(t).NewGuide().Verify(); err != nil {
		t.Fatal(err)
	}
	for name, damage := range map[string]func(*Graph){
		"a name past the last": func(g *Graph) { *g = *namedTown(stretch(1, 1), stretch(2, 3)).pack(t) },
		"a name far past it":   func(g *Graph) { g.Gazetteer.Spots = []model.Spot{{Entrance: 1000}} },
		"a block":              func(g *Graph) { g.Gazetteer.Stretches.Items[0]++ },
		"a place of no name":   func(g *Graph) { g.Gazetteer.Places = []geo.Point{{}} },
	} {
		g := namedTown(stretch(3, 2)).pack(t)
		if damage(g); g.Check() != nil || g.NewGuide().Verify() == nil {
			t.Errorf("%s: Check gives %v, and Verify %v", name, g.Check(), g.NewGuide().Verify())
		}
	}
}
