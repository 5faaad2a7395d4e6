package extract_test

import (
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/extract"
)

func streetsOf(t *testing.T, text string) *model.Streets {
	t.Helper()
	streets, _, err := extract.Run(t.Context(), write(t, asXML(text)), 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	return streets
}

func TestTraitsOfWays(t *testing.T) {
	const under, bus, tram, closed = model.Underground, model.BusPlatform, model.TramPlatform, model.NoWheelchair
	const over = model.Overhead
	for tags, want := range map[string]model.WayTraits{
		"highway=primary tunnel=yes": under, "highway=footway level=-2": under, "highway=corridor level=-2;-1": under,
		"highway=footway location=underground": under, "highway=footway indoor=yes layer=-1": under,
		"highway=footway tunnel=building_passage": 0, "highway=primary layer=-1": 0, "highway=footway level=-1;0": 0, "highway=path level=2": over,
		"highway=primary bridge=viaduct": over, "highway=path bridge=no layer=1": 0, "highway=path bridge=boardwalk": 0, "indoor=area level=0;1": 0,

		"highway=platform": bus, "railway=platform": tram, "public_transport=platform": bus | tram,
		"railway=platform subway=yes layer=-2": under, "railway=platform bus=yes tram=yes": bus | tram, "highway=service bus=yes": 0,

		"highway=steps": closed, "highway=steps ramp=yes": closed, "highway=steps ramp:wheelchair=yes": 0,
		"highway=steps conveying=forward ramp:wheelchair=yes": closed, "highway=footway conveying=yes": 0,
		"highway=steps wheelchair=designated": 0, "highway=steps wheelchair=limited": closed,
		"highway=path wheelchair=no": closed, "highway=path wheelchair=limited": 0, "highway=elevator": 0,

		"highway=path incline=9%": closed, "highway=path incline=-10": closed, "highway=path incline=5°": closed, "highway=path incline=4%;8,5%": closed,
		"highway=path incline=8%": 0, "highway=path incline=4°": 0, "highway=path incline=up": 0, "highway=path incline=NaN": 0,
		"highway=path incline=12% wheelchair=yes": 0, "highway=steps incline=40% ramp:wheelchair=yes": 0,
	} {
		if got := streetsOf(t, "nodes 1 2\nway 1 1 2 "+tags).Traits; !slices.Equal(got, []model.WayTraits{want | got[0]&model.NoBicycle}) {
			t.Errorf("%s: got %04b, want %04b", tags, got, want)
		}
	}
}

func TestPiecesAndOutlinesKeepTheirTraits(t *testing.T) {
	streets := streetsOf(t, `nodes 1 2 4 5
		way 1 1 2 3 4 5 highway=steps
		way 2 1 4
		way 3 4 2 highway=footway
		relation 1 2 3 type=multipolygon highway=pedestrian level=-1`)
	const steps = model.NoWheelchair | model.NoBicycle
	if want := []model.WayTraits{steps, steps, model.Underground, 0}; !slices.Equal(streets.Traits, want) {
		t.Errorf("got %v, want %v", streets.Traits, want)
	}
}

func TestWhichNodesStopAWheelchair(t *testing.T) {
	for tags, stops := range map[string]bool{
		"barrier=stile": true, "barrier=turnstile": true, "barrier=kissing_gate": true, "barrier=kerb kerb=raised": true,
		"kerb=raised": true, "entrance=yes wheelchair=no": true, "highway=steps": true,
		"barrier=kerb": false, "kerb=lowered": false, "barrier=turnstile wheelchair=yes": false, "barrier=gate": false,
		"highway=bus_stop kerb=raised": false, "public_transport=stop_position wheelchair=no": false,
	} {
		streets := streetsOf(t, "nodes 1 3\nnode 2 "+tags+"\nway 1 1 2 3 highway=path")
		if got := slices.Equal(streets.Obstacles, []model.NodeID{1}); got != stops || streets.Ways.Len() != 1 {
			t.Errorf("%s: the obstacles are %v, on %d ways", tags, streets.Obstacles, streets.Ways.Len())
		}
	}
}
