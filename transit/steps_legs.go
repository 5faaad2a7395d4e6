package transit

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/directions"
)

var waysByKind = [...]Way{
	model.PathWay: WayPath, model.StreetWay: WayStreet, model.MainStreetWay: WayStreet, model.StepsWay: WaySteps,
	model.EscalatorWay: WayEscalator, model.LiftWay: WayLift, model.CrossingWay: WayCrossing, model.SquareWay: WaySquare,
	model.StationWay: WayStation,
}

// stepsOf divides a walk on a graph into steps. There are none if the artifact has no names.
func (s *searcher) stepsOf(graph *streets.Graph, walk []streets.Part) []Step {
	if !graph.HasNames() {
		return nil
	}
	guide := s.gazetteer.guideTo(graph)
	if err := guide.Follow(&s.directions.Course, walk); err != nil {
		panic(damage{err})
	}
	found := s.directions.Steps()
	steps := make([]Step, len(found))
	for i, step := range found {
		steps[i] = Step{
			Turn: turnBy(step.Angle), Street: nameIn(guide, step.Way.Name), Way: WayPath, Entrance: nameIn(guide, step.Entrance),
			Distance: step.Metres, Bearing: math.Mod(step.Bearing+360, 360), Start: step.Start,
		}
		if int(step.Way.Kind) < len(waysByKind) {
			steps[i].Way = waysByKind[step.Way.Kind]
		}
		if i == 0 {
			steps[i].Turn = TurnDepart
		}
	}
	return steps
}

// turnBy names an angle, in degrees to the right.
func turnBy(angle float64) Turn {
	side := func(left, right Turn) Turn {
		if angle < 0 {
			return left
		}
		return right
	}
	switch degrees := math.Abs(angle); {
	case degrees >= directions.BackDegrees:
		return TurnBack
	case degrees >= directions.SharpDegrees:
		return side(TurnSharpLeft, TurnSharpRight)
	case degrees >= directions.TurnDegrees:
		return side(TurnLeft, TurnRight)
	case degrees >= directions.SlightDegrees:
		return side(TurnSlightLeft, TurnSlightRight)
	}
	return TurnStraight
}
