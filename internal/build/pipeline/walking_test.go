package pipeline

import (
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/publish"
)

func TestAWheelchairHasStagesOfItsOwn(t *testing.T) {
	town := newTown(t)
	town.City.Model = model.Rider
	town.build()
	editing := func(name, old, replacement string) func() { return func() { town.edit(name, old, replacement) } }
	const own = "snap/wheelchair closure/wheelchair hubs/wheelchair"
	for _, c := range []struct {
		name   string
		change func()
		want   string
	}{
		{"a second traveller", func() { town.City.Travellers = []model.Traveller{model.Wheelchair} }, own},
		{"no change", func() {}, ""},
		{"its speed", func() { town.City.Walking.WheelchairSpeed = 3 }, own},
		// The stops may get other numbers.
		{"the speed on foot", func() { town.City.Walking.Speed = 5 }, "snap closure closure/wheelchair hubs hubs/wheelchair"},
		{"a closed stop", editing("feed/stops.txt", "lon\nA,Abbey,41,-8\n", "lon,wheelchair_boarding\nA,Abbey,41,-8,2\n"), "timetable"},
		{"steps", editing("streets.osm", `residential"/></way></osm>`, `steps"/></way></osm>`), "extract snap snap/wheelchair closure closure/wheelchair hubs hubs/wheelchair"},
	} {
		c.change()
		var got []string
		for _, stage := range town.build().Stages {
			if !stage.Cached {
				got = append(got, strings.TrimSuffix(stage.Name+"/"+string(stage.Traveller), "/"))
			}
		}
		if strings.Join(got, " ") != c.want || town.artifact() != town.cold() {
			t.Errorf("%s runs %q, want %q and the bytes of a cold build", c.name, got, c.want)
		}
	}
	r := town.build()
	if stops, trips := r.UnknownAccessibility(); stops != "75.0%" || trips != "100.0%" || r.Wheelchair.Speed != 3 || r.Wheelchair.Closed != 1 {
		t.Errorf("%s of the stops and %s of the trips are unknown, and the graph is %+v", stops, trips, r.Wheelchair)
	}
	if !strings.Contains(town.read("out/"+publish.ReportHTML), "75.0%") {
		t.Error("the page does not show the share that is unknown")
	}
}
