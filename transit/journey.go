package transit

import "time"

// Journey is a way from the origin to the destination. Its times are in the network's zone.
type Journey struct {
	// Departure is the last moment to leave the origin.
	Departure, Arrival time.Time
	Rides              int
	Walk               time.Duration // on foot in all
	// Legs are in the order travelled. There is no walk between two rides at one stop, and no leg at all
	// if the origin is the destination.
	Legs []Leg
}

// BicycleTime returns how much of Walk is cycled.
func (j Journey) BicycleTime() (cycled time.Duration) {
	for i := range j.Legs {
		if leg := &j.Legs[i]; leg.Mode == ModeBicycle {
			cycled += leg.Arrival.Sub(leg.Departure)
		}
	}
	return cycled
}

// Mode says how a leg is travelled.
type Mode string

// The modes of a leg.
const (
	ModeWalk Mode = "walk"
	ModeRide Mode = "ride"
	// ModeBicycle is a cycled leg. Its time counts wherever a walk's does.
	ModeBicycle Mode = "bicycle"
)

// Leg is one ride, or one walk or cycled leg on the streets.
type Leg struct {
	Mode Mode
	// From and To are stops or points, never stations.
	From, To           Place
	Departure, Arrival time.Time

	// Path leads along the streets for a walk, and along the feed's shape for a ride, or else from stop to stop.
	// Distance is its length in metres. They are set only with Options.Paths, where positions are known.
	Path     []Position
	Distance float64
	// Ascent and Descent are what a leg on the streets climbs and falls, in metres. They are set with Options.Paths,
	// if the artifact has heights.
	Ascent, Descent float64 `json:"-"`
	// Steps are the directions for a leg on the streets. They are set with Options.Steps, if the artifact has the streets' names.
	Steps []Step `json:"-"`
	// Unchecked is set for a walk by Wheelchair. It lists what may be in the way although the walk has no steps.
	Unchecked []Obstacle `json:"-"`

	// The rest is set for a ride. A walk's Line has the unknown Type, and nothing else.

	Line        Line
	Trip        string    // the GTFS trip_id
	ServiceDate time.Time // noon of the day in whose schedule the trip stands
	Headsign    string    // the call's, the trip's, or else the name of its last stop
	Stops       int       // how many stops it rides, the last included

	// Calls has every stop from boarding to alighting. It is set only with Options.Paths.
	Calls []Call `json:"-"`
	// Headway is set if the vehicles run about this often, and keep to no timetable. The ride's times are then estimates.
	Headway time.Duration `json:"-"`
	// Boarding and Alighting say what it takes to get on and off.
	Boarding, Alighting Request `json:"-"`
	// StaySeated says that the vehicle of the ride before goes on as this one. It does not count in Journey.Rides.
	StaySeated bool `json:"-"`

	// Terminus is the run's last stop. If that is outside the area of the build, no query takes it.
	// Origin is its first stop inside the area.
	Origin, Terminus Place `json:"-"`
	// TripShortName is how riders know the run, such as a train's number.
	TripShortName string    `json:"-"`
	Direction     Direction `json:"-"`
	// TripStart is when the run is scheduled to leave its first stop. It tells apart the runs of a trip in frequencies.txt.
	TripStart time.Time `json:"-"`

	// TakesWheelchairs and TakesBicycles are about the vehicle. Only an artifact for wheelchairs knows the former.
	TakesWheelchairs, TakesBicycles Accessibility `json:"-"`
	// WheelchairBoarding and WheelchairAlighting are about the two stops, and Wheelchair about those and the vehicle together.
	// They are set if the query's traveller is Wheelchair, but not for a stop at which one stays seated.
	Wheelchair, WheelchairBoarding, WheelchairAlighting Accessibility `json:"-"`

	// Live is set if a live update is about the run.
	Live *Prediction `json:"-"`
	// Cancelled means that, by a live update, the ride cannot be made. No journey has such a ride, but a Board or a Trip may.
	Cancelled bool `json:"-"`
	// Alerts are those about the run, its line, its agency, or a stop at which one gets on or off.
	Alerts []Alert `json:"-"`
}

// Direction tells apart the two ways in which a line runs.
type Direction uint8

// The values of the GTFS direction_id.
const (
	NoDirection Direction = iota
	Direction0
	Direction1
)

// Prediction is what live updates add to a ride or a call, whose own times are then the expected ones.
type Prediction struct {
	ScheduledDeparture, ScheduledArrival time.Time
	// Delay is that of the departure. It is negative for an early one.
	Delay time.Duration
	// Added means that the timetable lacks the run.
	Added bool
	// DepartureUnknown and ArrivalUnknown mean that the updates say nothing of that time. It is then the scheduled one,
	// or as much later as the calls before it demand, and is no sign that the vehicle is on time.
	DepartureUnknown, ArrivalUnknown bool `json:"-"`
}

// Call is a vehicle's halt at a stop.
type Call struct {
	Stop               Place
	Arrival, Departure time.Time
	// Skipped means that, by a live update, the vehicle passes without a halt.
	Skipped bool
	// NoBoarding and NoAlighting mean that nobody may get on, or off.
	NoBoarding, NoAlighting bool `json:"-"`
	// Live is set if a live update is about the run.
	Live *Prediction `json:"-"`
}

// Request is what a rider has to do for a vehicle to halt.
type Request uint8

// The requests.
const (
	NoRequest  Request = iota
	PhoneAhead         // call the agency
	TellDriver
)

// Line is the name under which people know a service: a GTFS route.
type Line struct {
	ID        string
	ShortName string
	LongName  string
	Agency    string
	Color     string // six hexadecimal digits, or empty
	Type      int    // the GTFS route_type, basic or extended; -1 if unknown

	TextColor string `json:"-"` // for text on Color, written as that is
}
