package motis

import (
	"cmp"
	"math"

	"github.com/hubwalk/hubwalk/transit"
)

// step is MOTIS's StepInstruction. The artifact knows no levels.
type step struct {
	Direction  string          `json:"relativeDirection"`
	Distance   int             `json:"distance"`
	StreetName string          `json:"streetName"`
	Polyline   encodedPolyline `json:"polyline"`
	Area       bool            `json:"area"`
	FromLevel  int             `json:"fromLevel"`
	ToLevel    int             `json:"toLevel"`
	Exit       string          `json:"exit"`
	StayOn     bool            `json:"stayOn"`
}

// turnDirections avoids three values: GNOME Maps shows DEPART as stairs, and drops a whole plan for SLIGHTLY_RIGHT or UTURN_LEFT.
var turnDirections = map[transit.Turn]string{
	transit.TurnSlightLeft: "SLIGHTLY_LEFT", transit.TurnLeft: "LEFT", transit.TurnSharpLeft: "HARD_LEFT",
	transit.TurnSlightRight: "RIGHT", transit.TurnRight: "RIGHT", transit.TurnSharpRight: "HARD_RIGHT", transit.TurnBack: "UTURN_RIGHT",
}

var wayDirections = map[transit.Way]string{transit.WaySteps: "STAIRS", transit.WayEscalator: "STAIRS", transit.WayLift: "ELEVATOR"}

func stepsOf(l *transit.Leg) []step {
	steps := make([]step, len(l.Steps))
	for i, s := range l.Steps {
		end := len(l.Path)
		if i+1 < len(l.Steps) {
			end = l.Steps[i+1].Start + 1
		}
		steps[i] = step{
			Direction: cmp.Or(wayDirections[s.Way], turnDirections[s.Turn], "CONTINUE"), Distance: int(math.Round(s.Distance)),
			StreetName: cmp.Or(s.Street, s.Entrance), Polyline: encodePath(l.Path[s.Start:end]), Area: s.Way == transit.WaySquare,
		}
	}
	return steps
}
