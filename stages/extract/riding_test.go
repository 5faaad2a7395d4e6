package extract_test

import (
	"reflect"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/extract"
)

func cycledStreetsOf(t *testing.T, text string) *model.Streets {
	t.Helper()
	streets, _, err := extract.RunWith(t.Context(), []string{write(t, asXML(text))}, extract.Options{Cycleways: true, Threads: 1}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return streets
}

// cyclingText says what a bicycle does on a way: there, and back.
func cyclingText(way model.Way) string {
	direction := func(rides model.Riding) string {
		switch {
		case way.Riding&rides != 0 && way.Riding&model.Unpaved != 0:
			return "bump"
		case way.Riding&rides != 0:
			return "ride"
		case way.Traits&(model.NoFoot|model.NoBicycle) != 0:
			return "no"
		}
		return "push"
	}
	return direction(model.RideForward) + " " + direction(model.RideBackward)
}

func TestHowAWayIsCycled(t *testing.T) {
	const street, oneWay = "highway=residential ", "highway=residential oneway=yes "
	for want, ways := range map[string][]string{
		"ride ride": {
			street, "highway=cycleway", "highway=path", "highway=trunk", "highway=primary foot=use_sidepath", "highway=footway bicycle=yes",
			street + "access=no bicycle=designated", street + "access=private vehicle=destination", street + "motor_vehicle=no", street + "surface=sett",
			"highway=track tracktype=grade1", "highway=track surface=asphalt", "highway=trunk maxspeed=100 cycleway:right=lane",
			oneWay + "oneway:bicycle=no", oneWay + "cycleway=opposite", oneWay + "cycleway:left=opposite_track", oneWay + "bicycle:backward=yes",
			oneWay + "cycleway:left=lane cycleway:left:oneway=-1", oneWay + "cycleway:right=track cycleway:right:oneway=no", street + "junction=roundabout oneway=no",
		},
		"ride push": {
			oneWay, street + "junction=roundabout", street + "oneway:bicycle=yes", oneWay + "cycleway=lane", street + "vehicle:backward=no",
			oneWay + "cycleway:left=separate cycleway:left:oneway=no", oneWay + "cycleway:right:oneway=yes",
		},
		"push ride": {street + "oneway=-1", street + "bicycle:forward=no", oneWay + "oneway:bicycle=-1"},
		"ride no":   {"highway=cycleway foot=no oneway=yes", "highway=motorway bicycle=yes"},
		"bump bump": {"highway=track", street + "surface=gravel", "highway=bridleway bicycle=yes", "highway=path surface=asphalt;dirt"},
		"push push": {
			"highway=footway", "highway=pedestrian", "highway=bridleway", "highway=footway access=yes", "highway=path sac_scale=mountain_hiking", "railway=platform",
			street + "bicycle=no", street + "bicycle=dismount", street + "bicycle=use_sidepath", street + "vehicle=no", street + "access=no foot=yes",
			"highway=steps ramp=yes", "highway=steps ramp:bicycle=yes bicycle=yes", "highway=elevator bicycle=yes",
		},
		"no no": {
			"highway=steps", "highway=steps bicycle=yes", "highway=steps ramp=yes ramp:bicycle=no", "highway=steps conveying=yes ramp=yes",
			"highway=motorway", "highway=trunk motorroad=yes", "highway=trunk maxspeed=100", street + "access=private", "highway=construction bicycle=yes",
			"route=ferry bicycle=yes", street + "foot=no bicycle=no",
		},
	} {
		for _, tags := range ways {
			got := "no no"
			if streets := cycledStreetsOf(t, "nodes 1 2 3\nway 1 1 2 highway=path\nway 2 2 3 "+tags); streets.Ways.Len() == 2 {
				got = cyclingText(streets.Way(1))
			}
			if got != want {
				t.Errorf("%s: got %q, want %q", tags, got, want)
			}
		}
	}
}

func TestCyclewaysChangeNothingOnFoot(t *testing.T) {
	const walked = `nodes 1 3 5 7
		node 4 barrier=gate foot=no
		node 6 barrier=stile
		way 2 1 4 5 6 highway=path
		way 4 3 5 7 3 highway=pedestrian area=yes`
	all := cycledStreetsOf(t, walked+"\nnode 2 barrier=stile\nway 1 1 2 3 9 highway=cycleway foot=no\nway 3 2 7 highway=cycleway foot=no")
	if got, want := all.Walkable(), streetsOf(t, walked); !reflect.DeepEqual(got, want) || all.Ways.Len() != want.Ways.Len()+3 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestDescriptions(t *testing.T) {
	for tags, want := range map[string]struct {
		name string
		kind model.WayKind
	}{
		"highway=residential name=Mill": {"Mill", model.StreetWay}, "highway=primary_link ref=A4": {"A4", model.MainStreetWay},
		"highway=path ref=GR5": {"", model.PathWay}, "highway=footway footway=crossing": {"", model.CrossingWay},
		"highway=steps conveying=yes": {"", model.EscalatorWay}, "highway=elevator": {"", model.LiftWay},
		"highway=pedestrian area=yes name=Market": {"Market", model.SquareWay}, "highway=footway area=yes": {"", model.PathWay},
		"railway=platform train=yes name=Central": {"", model.StationWay}, "highway=platform name=Central": {"", model.PathWay},
		"highway=path name=&#9;Old&#10;&#10;Lane": {"Old Lane", model.PathWay},
	} {
		streets := streetsOf(t, "nodes 1 2 3\nway 1 1 2 3 1 "+tags)
		if way := streets.Way(0); streets.Gazetteer.Names[way.Name] != want.name || way.Kind != want.kind {
			t.Errorf("%s: got %+v of %q, want %v", tags, way.Description, streets.Gazetteer.Names, want)
		}
	}
}
