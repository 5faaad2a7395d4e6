package transit

// Step is a part of a leg on the streets along which there is nothing to decide.
type Step struct {
	// Turn is what one does at its start.
	Turn Turn
	// Street is its name, or empty. A sidewalk has the name of its street.
	Street string
	Way    Way
	// Entrance is the name of the station's entrance that it passes, if any.
	Entrance string
	// Distance is in metres. The steps of a leg add up to its Distance.
	Distance float64
	// Bearing is the direction in which it starts, in degrees clockwise from north, from 0 to 360.
	Bearing float64
	// Start is the index in the leg's Path at which it starts. It ends at the next step's Start, or with the path.
	Start int
}

// Turn is a change of direction.
type Turn string

// The turns. Only a leg's first step has TurnDepart.
const (
	TurnDepart      Turn = "depart"
	TurnStraight    Turn = "straight"
	TurnSlightLeft  Turn = "slight_left"
	TurnLeft        Turn = "left"
	TurnSharpLeft   Turn = "sharp_left"
	TurnSlightRight Turn = "slight_right"
	TurnRight       Turn = "right"
	TurnSharpRight  Turn = "sharp_right"
	TurnBack        Turn = "back"
)

// Way is the kind of thing that a step leads along.
type Way string

// The ways. A lift often has no length.
const (
	WayStreet    Way = "street"
	WayPath      Way = "path"
	WaySteps     Way = "steps"
	WayEscalator Way = "escalator"
	WayLift      Way = "lift"
	WayCrossing  Way = "crossing"
	WaySquare    Way = "square"
	WayStation   Way = "station"
)

// Street is a named street, path or square, with a position on it.
type Street struct {
	Name     string
	Position Position
}
