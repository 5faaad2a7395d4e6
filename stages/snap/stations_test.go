package snap_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/stages/snap"
)

const walkway model.PathwayMode = 1

// overTheBridge is the walk from the west end of one bank to that of the other.
var overTheBridge = [2]string{"-1000,0", "-1000,200"}

func TestAHallIsEnteredFromBothSidesButNotCrossed(t *testing.T) {
	w := twoBanks()
	w.stops(0, 80, 0, 130)
	w.station()
	f := w.expectWalks(t, walks{overTheBridge: 4200, {"A", "B"}: 50, {"0,0", "B"}: 130, {"A", "0,200"}: 120, {"0,200", "A"}: 120})
	if !slices.Equal(f.Terminals, []model.StopID{0, 1}) {
		t.Errorf("the terminals are %v", f.Terminals)
	}
}

func TestAHallThatIsNoShortCutNeedsNoTerminals(t *testing.T) {
	w := twoBanks()
	w.stops(300, 90, 300, 90, 340, 60)
	w.station()
	if f := w.expectWalks(t, walks{{"A", "B"}: 0, {"A", "C"}: 50}); len(f.Terminals) > 0 {
		t.Errorf("the terminals are %v", f.Terminals)
	}
}

func TestAPlatformFarFromTheStreetIsReachedByAnEntrance(t *testing.T) {
	w := twoBanks()
	w.stops(0, -170)
	w.station(0, -10)
	if f := w.expectWalks(t, walks{{"0,0", "A"}: 170, {"A", "0,0"}: 170}); f.Snapped[0] != model.ByPathways {
		t.Errorf("the stop is snapped as %d", f.Snapped[0])
	}
}

func TestPlatformsOffTheMapAreAStraightWalkApart(t *testing.T) {
	w := twoBanks()
	w.stops(0, 5000, 30, 5040, 0, 0, 0, 0)
	w.station()
	w.places.Stops[2].Station, w.places.Stops[3].Station = model.NoStation, model.NoStation
	if f := w.expectWalks(t, walks{{"A", "B"}: 50, {"C", "A"}: never}); f.Snapped[0] != model.Isolated {
		t.Errorf("the stop is snapped as %d", f.Snapped[0])
	}
}

func TestStopAccess(t *testing.T) {
	w := twoBanks()
	w.stops(0, 30, 0, 40)
	w.places.Stops[0].Approach = model.FromEntrances
	w.station()
	w.expectWalks(t, walks{{"0,0", "A"}: 30})
	w.station(-40, 0)
	w.expectWalks(t, walks{{"0,0", "A"}: 90, {"A", "0,0"}: 90, {"0,0", "B"}: 40, {"B", "A"}: 10})

	w.places.Stops[1].Approach = model.FromStreet
	w.pathway("e", "A", 300, walkway)
	w.pathway("A", "B", 10, walkway)
	w.expectWalks(t, walks{{"0,0", "A"}: 340, {"0,0", "B"}: 40, {"B", "A"}: 10})
}

func TestPassagesAreOpenAndFareGatesAreNot(t *testing.T) {
	for mode, across := range map[model.PathwayMode]model.Seconds{walkway: 2230, model.FareGate: 4200, model.ExitGate: 4200} {
		w := twoBanks()
		w.stops(0, 90, 0, 110)
		w.station(0, 10, 0, 200)
		w.pathway("e", "A", 70, mode)
		w.pathway("A", "B", 50, walkway)
		w.pathway("B", "f", 100, walkway)
		w.expectWalks(t, walks{overTheBridge: across, {"0,0", "B"}: 130, {"A", "0,200"}: 150, {"B", "A"}: 50})
	}
}

func TestGatesKeepTheirDirection(t *testing.T) {
	w := twoBanks()
	w.stops(0, 100)
	w.station(0, 0, 0, 200)
	w.places.Pathways = []model.Pathway{{From: 1, To: 0, Time: 40, Mode: model.FareGate}, {From: 0, To: 2, Time: 60, Mode: model.ExitGate}}
	w.expectWalks(t, walks{overTheBridge: 4200, {"0,0", "A"}: 40, {"A", "0,0"}: 2260, {"0,200", "A"}: 2240})
}

func TestEachBoardingAreaIsAPlaceToBoard(t *testing.T) {
	w := twoBanks()
	w.stops(0, 100, 0, 60)
	w.station(0, 0, 0, 200)
	w.location("front", 0, 20)
	w.location("back", 0, 180)
	w.location("lost", 0, 100)
	for _, area := range []string{"front", "back", "lost"} {
		w.pathway(area, "A", 0, model.Boarding)
	}
	w.pathway("e", "front", 20, walkway)
	w.pathway("back", "f", 30, walkway)
	w.pathway("lost", "B", 5, walkway) // no entrance reaches B but across the platform, so it is snapped itself
	w.expectWalks(t, walks{overTheBridge: 4200, {"0,0", "A"}: 20, {"A", "0,200"}: 30, {"B", "A"}: 5, {"0,0", "B"}: 60, {"B", "0,200"}: 2260})
	w.pathway("front", "back", 250, walkway)
	w.expectWalks(t, walks{overTheBridge: 2300, {"0,0", "A"}: 20})
}

func TestPlatformsThatNoEntranceReachesAreNoBridge(t *testing.T) {
	w := twoBanks()
	w.stops(0, 80, 0, 130)
	w.pathway("A", "B", 70, walkway)
	w.expectWalks(t, walks{overTheBridge: 4200, {"0,0", "A"}: 80, {"0,0", "B"}: 150})
}

func TestLargeStations(t *testing.T) {
	const stops = 3000
	w := twoBanks()
	w.station()
	for i := range stops {
		w.stops(float64(i%100)*8, 20+float64(i/100))
	}
	if f, _ := w.run(t); len(f.Terminals) != stops || len(f.Edges) > 200*stops {
		t.Errorf("%d terminals and %d edges", len(f.Terminals), len(f.Edges))
	}
	for stop := range model.VertexID(stops - 1) {
		w.places.Pathways = append(w.places.Pathways, model.Pathway{From: stop, To: stop + 1, Mode: model.FareGate})
	}
	if _, _, err := snap.Run(t.Context(), &w.streets, &w.places, w.options, nil); err == nil || !strings.Contains(err.Error(), "limit of 5000000") {
		t.Errorf("got %v", err)
	}
}

func TestAWheelchairGoesRoundStepsAndObstacles(t *testing.T) {
	w := twoBanks()
	w.special(model.NoWheelchair, -1000, 0, -1000, 200)
	w.way(0, 0, 0, 100, 0, 200)
	w.streets.Obstacles = []model.NodeID{model.NodeID(len(w.streets.Nodes) - 1)}
	w.stops(0, 97, 0, 103, -1002, 50)
	w.expectWalks(t, walks{{"0,0", "0,200"}: 200, {"A", "B"}: 0, {"C", "0,0"}: 1052})
	w.options.Traveller = model.Wheelchair
	w.expectWalks(t, walks{overTheBridge: 4200, {"A", "B"}: 2400, {"C", "-1000,0"}: 50})
}

func TestAWheelchairIsNotCarriedToAPlatform(t *testing.T) {
	w := twoBanks()
	w.special(model.NoWheelchair, 0, 0, 0, -20)
	w.way(0, -20, 60, -20)
	w.stops(60, -20)
	w.expectWalks(t, walks{{"-1000,0", "A"}: 1080})
	w.options.Traveller = model.Wheelchair
	w.expectWalks(t, walks{{"-1000,0", "A"}: never})
}

func TestAWheelchairTakesTheLift(t *testing.T) {
	const lift = 5
	w := twoBanks()
	w.stops(0, 30, 0, 40)
	w.station(0, 0, 100, 0, 10, 0)
	w.places.Locations[2].Wheelchair = model.Inaccessible
	w.pathway("e", "A", 20, model.Stairs)
	w.pathway("e", "A", 25, model.Escalator)
	w.pathway("f", "A", 90, lift)
	w.pathway("g", "A", 30, walkway)
	w.pathway("A", "B", 10, model.Stairs)
	w.expectWalks(t, walks{{"0,0", "A"}: 20, {"0,0", "B"}: 30})
	w.options.Traveller = model.Wheelchair
	if f := w.expectWalks(t, walks{{"0,0", "A"}: 190, {"0,0", "B"}: never}); !slices.Equal(f.Snapped, outcomes{model.ByPathways, model.Isolated}) {
		t.Errorf("snapped as %v", f.Snapped)
	}
}
