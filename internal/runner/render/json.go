package render

import (
	"math"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// The names of the fields below are promised for good. The server's openapi.json describes them.

type document struct {
	Journeys []journey `json:"journeys"`
	outcome
}

// outcome is what JSON and GeoJSON say beside the journeys.
type outcome struct {
	Reason  string `json:"reason,omitempty"`
	Earlier string `json:"earlier,omitempty"`
	Later   string `json:"later,omitempty"`
}

type period struct {
	Departure string `json:"departure"`
	Arrival   string `json:"arrival"`
	Duration  int64  `json:"duration_seconds"`
}

type journey struct {
	period
	Rides   int   `json:"rides"`
	Walk    int64 `json:"walk_seconds"`
	Bicycle int64 `json:"bicycle_seconds,omitempty"`
	Legs    []leg `json:"legs"`
}

type leg struct {
	Mode transit.Mode `json:"mode"`
	From Place        `json:"from"`
	To   Place        `json:"to"`
	period
	Line        *line  `json:"line,omitempty"`
	Headsign    string `json:"headsign,omitempty"`
	Trip        string `json:"trip,omitempty"`
	ServiceDate string `json:"service_date,omitempty"`
	Stops       int    `json:"stops,omitempty"`
	Towards     string `json:"towards,omitempty"`
	Terminus    *Place `json:"terminus,omitempty"`
	TripStart   string `json:"trip_start,omitempty"`
	rideMarks
	Alerts   []alert  `json:"alerts,omitempty"`
	Calls    []call   `json:"calls,omitempty"`
	Distance *float64 `json:"distance_metres,omitempty"`
	climb
	Unchecked []transit.Obstacle `json:"wheelchair_unchecked,omitempty"`
	Steps     []step             `json:"steps,omitempty"`
	Path      []coordinate       `json:"path,omitempty"`
}

// rideMarks are those that GeoJSON has too.
type rideMarks struct {
	StaySeated          bool                  `json:"stay_seated,omitempty"`
	Headway             int64                 `json:"headway_seconds,omitempty"`
	Boarding            string                `json:"boarding,omitempty"`
	Alighting           string                `json:"alighting,omitempty"`
	Wheelchair          transit.Accessibility `json:"wheelchair,omitempty"`
	WheelchairVehicle   transit.Accessibility `json:"wheelchair_vehicle,omitempty"`
	WheelchairBoarding  transit.Accessibility `json:"wheelchair_boarding,omitempty"`
	WheelchairAlighting transit.Accessibility `json:"wheelchair_alighting,omitempty"`
	TripShortName       string                `json:"trip_short_name,omitempty"`
	Direction           *int                  `json:"direction,omitempty"`
	Cancelled           bool                  `json:"cancelled,omitempty"`
	prediction
}

func marksOf(l *transit.Leg) rideMarks {
	marks := rideMarks{
		StaySeated: l.StaySeated, Headway: int64(l.Headway / time.Second), Boarding: requestNames[l.Boarding], Alighting: requestNames[l.Alighting],
		Wheelchair: l.Wheelchair, WheelchairBoarding: l.WheelchairBoarding, WheelchairAlighting: l.WheelchairAlighting,
		TripShortName: l.TripShortName, Cancelled: l.Cancelled, prediction: predictionOf(l.Live),
	}
	if l.Wheelchair != "" {
		marks.WheelchairVehicle = l.TakesWheelchairs
	}
	if l.Direction != transit.NoDirection {
		marks.Direction = new(int(l.Direction - transit.Direction0))
	}
	return marks
}

type climb struct {
	Ascent  *float64 `json:"ascent_metres,omitempty"`
	Descent *float64 `json:"descent_metres,omitempty"`
}

type step struct {
	Turn     transit.Turn `json:"turn"`
	Street   string       `json:"street,omitempty"`
	Way      transit.Way  `json:"way"`
	Entrance string       `json:"entrance,omitempty"`
	Distance float64      `json:"distance_metres"`
	Bearing  int          `json:"bearing"`
	Start    int          `json:"path_index"`
}

func stepOf(s transit.Step) step {
	return step{s.Turn, s.Street, s.Way, s.Entrance, tenths(s.Distance), wholeDegrees(s.Bearing), s.Start}
}

func wholeDegrees(bearing float64) int { return int(math.Round(bearing)) % 360 }

func tenths(metres float64) float64 { return math.Round(10*metres) / 10 }

type alert struct {
	Header      string `json:"header,omitempty"`
	Description string `json:"description,omitempty"`
	Effect      string `json:"effect,omitempty"`
	Cause       string `json:"cause,omitempty"`
	Severity    string `json:"severity,omitempty"`
	URL         string `json:"url,omitempty"`
	Start       string `json:"start,omitempty"`
	End         string `json:"end,omitempty"`
}

func alertOf(a transit.Alert) alert {
	bound := func(t time.Time) string { return textIf(!t.IsZero(), stamp(t)) }
	return alert{a.Header, a.Description, a.Effect, a.Cause, a.Severity, a.URL, bound(a.Start), bound(a.End)}
}

// prediction is what live updates add to a ride.
type prediction struct {
	Delay              *int64 `json:"delay_seconds,omitempty"`
	ScheduledDeparture string `json:"scheduled_departure,omitempty"`
	ScheduledArrival   string `json:"scheduled_arrival,omitempty"`
	Added              bool   `json:"added,omitempty"`
	DepartureUnknown   bool   `json:"departure_unknown,omitempty"`
	ArrivalUnknown     bool   `json:"arrival_unknown,omitempty"`
}

func predictionOf(p *transit.Prediction) prediction {
	if p == nil {
		return prediction{}
	}
	out := prediction{nil, stamp(p.ScheduledDeparture), stamp(p.ScheduledArrival), p.Added, p.DepartureUnknown, p.ArrivalUnknown}
	if !p.DepartureUnknown {
		out.Delay = new(int64(p.Delay / time.Second))
	}
	return out
}

var requestNames = map[transit.Request]string{transit.PhoneAhead: "phone_ahead", transit.TellDriver: "tell_driver"}

type call struct {
	Stop        Place  `json:"stop"`
	Arrival     string `json:"arrival"`
	Departure   string `json:"departure"`
	Skipped     bool   `json:"skipped,omitempty"`
	NoBoarding  bool   `json:"no_boarding,omitempty"`
	NoAlighting bool   `json:"no_alighting,omitempty"`
	prediction
}

func callOf(c transit.Call) call {
	times := predictionOf(c.Live)
	times.Added = false // the ride says it once
	return call{placeOf(c.Stop), stamp(c.Arrival), stamp(c.Departure), c.Skipped, c.NoBoarding, c.NoAlighting, times}
}

type line struct {
	ID        string `json:"id,omitempty"`
	Name      string `json:"name,omitempty"`
	ShortName string `json:"short_name,omitempty"`
	LongName  string `json:"long_name,omitempty"`
	Agency    string `json:"agency,omitempty"`
	Color     string `json:"color,omitempty"`
	TextColor string `json:"text_color,omitempty"`
	RouteType *int   `json:"route_type,omitempty"`
	Vehicle   string `json:"vehicle,omitempty"`
}

// Place is a stop, a station or a point, as JSON shows it.
type Place struct {
	Kind     string   `json:"kind"`
	ID       string   `json:"id,omitempty"`
	Name     string   `json:"name,omitempty"`
	Code     string   `json:"code,omitempty"`
	Platform string   `json:"platform,omitempty"`
	Station  string   `json:"station,omitempty"`
	Street   string   `json:"street,omitempty"`
	Lat      *float64 `json:"lat,omitempty"`
	Lon      *float64 `json:"lon,omitempty"`
}

// coordinate is a longitude and a latitude, in the order of GeoJSON.
type coordinate [2]float64

func coordinateOf(p transit.Position) coordinate { return coordinate{p.Lon, p.Lat} }

func (a Answer) document() document { return document{each(a.Journeys, journeyOf), a.outcome()} }

func (a Answer) outcome() outcome { return outcome{a.Reason, a.Earlier, a.Later} }

func periodOf(departure, arrival time.Time) period {
	return period{stamp(departure), stamp(arrival), Seconds(departure, arrival)}
}

func journeyOf(j transit.Journey) journey {
	return journey{periodOf(j.Departure, j.Arrival), j.Rides, int64(j.Walk / time.Second), int64(j.BicycleTime() / time.Second), each(j.Legs, legOf)}
}

func legOf(l transit.Leg) leg {
	out := leg{
		Mode: l.Mode, From: placeOf(l.From), To: placeOf(l.To), period: periodOf(l.Departure, l.Arrival),
		Path: each(l.Path, coordinateOf), Steps: each(l.Steps, stepOf), Unchecked: l.Unchecked,
	}
	if len(l.Path) > 0 {
		out.Distance = new(tenths(l.Distance))
	}
	if l.Ascent > 0 || l.Descent > 0 {
		out.climb = climb{new(tenths(l.Ascent)), new(tenths(l.Descent))}
	}
	if l.Mode == transit.ModeRide {
		out.Line, out.Headsign, out.Trip = lineOf(l.Line), l.Headsign, l.Trip
		out.ServiceDate, out.Stops = l.ServiceDate.Format(time.DateOnly), l.Stops
		out.Towards, out.Terminus, out.TripStart = l.Towards(), new(placeOf(l.Terminus)), stamp(l.TripStart)
		out.rideMarks, out.Alerts, out.Calls = marksOf(&l), each(l.Alerts, alertOf), each(l.Calls, callOf)
	}
	return out
}

func lineOf(l transit.Line) *line {
	out := &line{
		ID: l.ID, Name: lineName(l), ShortName: l.ShortName, LongName: l.LongName,
		Agency: l.Agency, Color: l.Color, TextColor: l.TextColor, Vehicle: l.Vehicle(),
	}
	if l.Type >= 0 {
		out.RouteType = &l.Type
	}
	return out
}

// Places returns places as JSON shows them.
func Places(places []transit.Place) []Place { return each(places, placeOf) }

func placeOf(p transit.Place) Place {
	out := Place{Kind: kind(p), ID: p.ID, Name: p.Name, Code: p.Code, Platform: p.Platform, Station: p.Station, Street: p.Street}
	if p.HasPosition {
		out.Lat, out.Lon = new(p.Position.Lat), new(p.Position.Lon)
	}
	return out
}

func kind(p transit.Place) string {
	switch {
	case p.ID == "":
		return "point"
	case p.IsStation:
		return "station"
	default:
		return "stop"
	}
}
