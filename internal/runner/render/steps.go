package render

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/transit"
)

// maxVia is how many streets the one line of a leg names.
const maxVia = 10

// via names the streets of a leg in order, or the longest of them, and the entrances that it passes.
func via(steps []transit.Step) string {
	metres := map[string]float64{}
	for _, s := range steps {
		if s.Street != "" && s.Way != transit.WayCrossing {
			metres[s.Street] += s.Distance
		}
	}
	longest := slices.SortedFunc(maps.Keys(metres), func(a, b string) int { return cmp.Or(cmp.Compare(metres[b], metres[a]), cmp.Compare(a, b)) })
	longest = longest[:min(len(longest), maxVia)]
	var names []string
	for _, s := range steps {
		if s.Way != transit.WayCrossing && slices.Contains(longest, s.Street) && !slices.Contains(names, s.Street) {
			names = append(names, s.Street)
		}
		if s.Entrance != "" {
			names = append(names, "entrance "+s.Entrance)
		}
	}
	return textIf(len(names) > 0, "via "+strings.Join(names, ", "))
}

var turnTexts = map[transit.Turn]string{
	transit.TurnStraight: "go on", transit.TurnBack: "turn back",
	transit.TurnSlightLeft: "bear left", transit.TurnLeft: "turn left", transit.TurnSharpLeft: "turn sharp left",
	transit.TurnSlightRight: "bear right", transit.TurnRight: "turn right", transit.TurnSharpRight: "turn sharp right",
}

var compass = [...]string{"north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"}

// wayTexts say where a step leads: with a name in place of %s, and without one.
var wayTexts = map[transit.Way]struct{ named, unnamed string }{
	transit.WayStreet:    {"along %s", "along a street"},
	transit.WayPath:      {"along %s", "along a path"},
	transit.WaySteps:     {"by the steps of %s", "by the steps"},
	transit.WayEscalator: {"by the escalator of %s", "by the escalator"},
	transit.WayLift:      {"by the lift of %s", "by the lift"},
	transit.WayCrossing:  {"over the crossing at %s", "over the crossing"},
	transit.WaySquare:    {"across %s", "across the square"},
	transit.WayStation:   {"through %s", "through the station"},
}

// stepText writes a step, as in "turn left along High Street, 200 m".
func stepText(s transit.Step) string {
	where := wayTexts[s.Way].unnamed
	if s.Street != "" {
		where = fmt.Sprintf(wayTexts[s.Way].named, s.Street)
	}
	turn := turnTexts[s.Turn]
	if s.Turn == transit.TurnDepart {
		turn = "head " + compass[(wholeDegrees(s.Bearing)+22)/45%len(compass)]
	}
	return strings.Join(given(
		turn+" "+where, textIf(s.Entrance != "", "entrance "+s.Entrance), textIf(s.Distance >= 1, fmt.Sprintf("%.0f m", s.Distance)),
	), ", ")
}
