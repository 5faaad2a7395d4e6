package streets

import (
	"fmt"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

var earth = box{geo.FromDegrees(-90, -180), geo.FromDegrees(90, 180)}

func TestViewDrawsEveryStreetInTheWindowOnce(t *testing.T) {
	spared := 0
	for seed := range uint64(60) {
		town, r := randomTown(seed)
		window := emptyBox.with(town.randomPoint(r, 200)).with(town.randomPoint(r, 200))
		drawn := map[string]int{}
		for line := range town.pack(t).View(window.low, window.high, 0) {
			drawn[fmt.Sprint(line)]++
		}
		for e, edge := range town.Edges {
			shape := town.shape(e)
			switch key := fmt.Sprint(shape); {
			case edge.Kind > model.IslandEdge || edge.OneWay:
			case drawn[key] > 0:
				drawn[key]--
			case slices.ContainsFunc(shape, func(p geo.Point) bool { return window.with(p) == window }):
				t.Fatalf("seed %d: edge %d is in the window, and not drawn", seed, e)
			default:
				spared++
			}
		}
		for line, times := range drawn {
			if times > 0 {
				t.Fatalf("seed %d: %s is no street, or is drawn twice", seed, line)
			}
		}
	}
	if spared == 0 {
		t.Error("every street was drawn, whatever the window")
	}
}

func TestViewLeavesOutTheLinesAcrossSquares(t *testing.T) {
	town := newTown(temperate, 0, 0, 100, 100)
	town.Model = model.Rider
	town.connect(0, 1, model.StreetEdge).AcrossSquare = true
	town.connect(0, 1, model.StreetEdge, town.plane.Point(100, 0))
	if lines := slices.Collect(town.pack(t).View(earth.low, earth.high, 0)); len(lines) != 1 || len(lines[0]) != 3 {
		t.Errorf("got %v", lines)
	}
}

func TestViewMergesWhatIsSmallerThanTheDetail(t *testing.T) {
	const detail = 1200
	all, merged := 0, 0
	for seed := range uint64(30) {
		town, _ := randomTown(seed)
		g := town.pack(t)
		var coarse []geo.Point
		for line := range g.View(earth.low, earth.high, detail) {
			coarse = append(coarse, line...)
			merged++
		}
		for line := range g.View(earth.low, earth.high, 0) {
			if all++; !slices.ContainsFunc(coarse, func(p geo.Point) bool { return geo.Distance(p, line[0]) < detail }) {
				t.Fatalf("seed %d: nothing is drawn near %v", seed, line[0])
			}
		}
		for range g.View(earth.low, earth.high, detail) {
			break // the runtime panics if the view goes on
		}
	}
	if merged > all*3/4 {
		t.Errorf("%d streets became %d lines", all, merged)
	}
}
