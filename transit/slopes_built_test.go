package transit_test

import (
	"math"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

type timedLeg struct {
	traveller transit.Traveller
	from, to  string
	seconds   float64 // 0 if there is no way
}

// checkTimes allows 2% and 2 s, for whole metres of height and whole seconds.
func checkTimes(t *testing.T, network *transit.Network, legs ...timedLeg) {
	t.Helper()
	for _, want := range legs {
		leg := legBetween(t, network, want.traveller, drawnPoint(want.from), drawnPoint(want.to))
		if got := leg.Arrival.Sub(leg.Departure).Seconds(); math.Abs(got-want.seconds) > 2+0.02*want.seconds {
			t.Errorf("%s from %s to %s takes %.0f s, want %.0f s", want.traveller, want.from, want.to, got, want.seconds)
		}
	}
}

const foot, wheelchair, bicycle = transit.OnFoot, transit.Wheelchair, transit.Bicycle

// A kilometre takes 900 s on foot, and 240 s by bicycle.
func TestABicycleFromTheMapOn(t *testing.T) {
	const detour = "\n0,0 0,500 1000,500 1000,0 highway=residential"
	for name, c := range map[string]struct {
		streets             string
		there, back, onFoot float64
	}{
		"a street":                      {"0,0 1000,0 highway=residential", 240, 240, 900},
		"gravel":                        {"0,0 1000,0 highway=residential surface=gravel", 360, 360, 900},
		"a one-way street":              {"0,0 1000,0 highway=residential oneway=yes", 240, 900, 900},
		"round a one-way street":        {"0,0 1000,0 highway=residential oneway=yes" + detour, 240, 480, 900},
		"a contraflow lane":             {"0,0 1000,0 highway=residential oneway=yes cycleway=opposite_lane", 240, 240, 900},
		"a footway":                     {"0,0 1000,0 highway=footway", 900, 900, 900},
		"a cycleway beside a footway":   {"0,0 1000,0 highway=footway\n0,0 1000,0 highway=cycleway oneway=-1 foot=no", 900, 240, 900},
		"where nobody walks":            {"0,0 500,0 1000,0 highway=cycleway foot=no oneway=yes" + detour, 240, 480, 1800},
		"steps":                         {"0,0 500,0 highway=residential\n500,0 510,0 highway=steps\n510,0 1000,0 highway=residential" + detour, 480, 480, 900},
		"steps with a ramp":             {"0,0 500,0 highway=residential\n500,0 520,0 highway=steps ramp:bicycle=yes\n520,0 1000,0 highway=residential", 253, 253, 900},
		"a stile":                       {"0,0 500,0 1000,0 highway=path\n500,0 barrier=stile" + detour, 480, 480, 900},
		"a gate that only bicycles use": {"0,0 500,0 1000,0 highway=path\n500,0 barrier=gate access=no bicycle=yes" + detour, 240, 240, 1800},
	} {
		t.Run(name, func(t *testing.T) {
			checkTimes(t, drawnTown{streets: c.streets}.open(t, model.Bicycle),
				timedLeg{bicycle, "0,0", "1000,0", c.there}, timedLeg{bicycle, "1000,0", "0,0", c.back}, timedLeg{foot, "0,0", "1000,0", c.onFoot})
		})
	}
}

func TestAPointIsTimedByItsOwnPartOfAStreet(t *testing.T) {
	network := drawnTown{streets: "0,0 1000,0 highway=residential\n1000,0 2000,0 highway=footway"}.open(t, model.Bicycle)
	checkTimes(t, network, timedLeg{bicycle, "0,0", "500,0", 120}, timedLeg{bicycle, "1500,0", "500,0", 570})
}

func TestSlopesFromTheTilesOn(t *testing.T) {
	// The land rises by 10% to the north, but for a gorge from x=500 to x=900, and a void beyond x=2000.
	network := drawnTown{
		streets: `0,0 0,1000 highway=residential
			0,0 -1000,0 highway=residential
			0,0 300,0 highway=residential
			300,0 700,0 highway=residential bridge=yes
			700,0 1100,0 highway=residential bridge=yes
			700,0 700,100 highway=footway bridge=yes
			1100,0 2200,0 2200,1000 highway=residential`,
		height: func(x, y float64) float64 {
			switch {
			case x > 2000:
				return math.NaN()
			case 500 < x && x < 900:
				return 0
			}
			return 300 + y/10
		},
	}.open(t, model.Wheelchair, model.Bicycle)
	checkTimes(t, network,
		timedLeg{foot, "0,0", "0,1000", 900 * math.Exp(0.35)}, timedLeg{foot, "0,1000", "0,0", 900}, timedLeg{foot, "0,0", "-1000,0", 900},
		timedLeg{wheelchair, "0,0", "0,1000", 900 * math.Exp(0.35)}, timedLeg{foot, "0,250", "0,750", 450 * math.Exp(0.35)},
		timedLeg{bicycle, "0,0", "0,1000", 720}, timedLeg{bicycle, "0,1000", "0,0", 160},
		timedLeg{foot, "300,0", "1100,0", 720}, timedLeg{foot, "300,0", "700,100", 450}, timedLeg{foot, "2200,0", "2200,1000", 900},
	)
	for ends, want := range map[[2]string][2]float64{
		{"0,0", "0,1000"}: {100, 0}, {"0,750", "0,250"}: {0, 50}, {"0,500", "-500,0"}: {0, 50}, {"300,0", "1100,0"}: {0, 0},
	} {
		leg := legBetween(t, network, foot, drawnPoint(ends[0]), drawnPoint(ends[1]))
		if math.Abs(leg.Ascent-want[0]) > 1 || math.Abs(leg.Descent-want[1]) > 1 {
			t.Errorf("%v rises by %.1f m and falls by %.1f m, want %v", ends, leg.Ascent, leg.Descent, want)
		}
	}
}

func TestABicycleIsNeverSlowerThanPushing(t *testing.T) {
	network := drawnTown{streets: "0,0 0,500 highway=track\n0,0 500,0 highway=residential", height: func(x, y float64) float64 { return 4000 + y/5 + x }}.open(t, model.Bicycle)
	checkTimes(t, network, timedLeg{bicycle, "0,0", "0,500", 450 * 2}, timedLeg{bicycle, "0,0", "500,0", 120 * 8}, timedLeg{foot, "0,0", "500,0", 450 * math.Exp(3.5*0.35)})
}
