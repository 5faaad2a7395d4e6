package motis

import (
	"cmp"

	"github.com/hubwalk/hubwalk/transit"
)

// vehicle is what MOTIS's Leg and StopTime both say of a run. The artifact has no id or address of an agency.
type vehicle struct {
	TripID         string `json:"tripId"`
	Headsign       string `json:"headsign"`
	TripFrom       place  `json:"tripFrom"`
	TripTo         place  `json:"tripTo"`
	TripShortName  string `json:"tripShortName"`
	DirectionID    string `json:"directionId"`
	DisplayName    string `json:"displayName"`
	RouteID        string `json:"routeId"`
	RouteShortName string `json:"routeShortName"`
	RouteLongName  string `json:"routeLongName"`
	RouteType      *int   `json:"routeType,omitempty"`
	RouteColor     string `json:"routeColor,omitempty"`
	RouteTextColor string `json:"routeTextColor,omitempty"`
	AgencyID       string `json:"agencyId"`
	AgencyName     string `json:"agencyName"`
	AgencyURL      string `json:"agencyUrl"`
	BikesAllowed   bool   `json:"bikesAllowed"`
	Wheelchair     string `json:"wheelchairAccessible,omitempty"`
	Reservation    string `json:"reservation"`
	Source         string `json:"source"`
}

const notAccessible = "NOT_ACCESSIBLE"

var (
	directionIDs    = map[transit.Direction]string{transit.Direction0: "0", transit.Direction1: "1"}
	accessibilities = map[transit.Accessibility]string{transit.Accessible: "ACCESSIBLE", transit.Inaccessible: notAccessible}
)

func (w placeWriter) vehicle(ride *transit.Leg) vehicle {
	line := ride.Line
	v := vehicle{
		TripID: tripIDOf(ride).String(), Headsign: ride.Towards(), TripFrom: w.place(ride.Origin), TripTo: w.place(ride.Terminus),
		TripShortName: ride.TripShortName, DirectionID: directionIDs[ride.Direction],
		DisplayName: cmp.Or(line.ShortName, line.LongName, ride.TripShortName, line.ID),
		RouteID:     line.ID, RouteShortName: line.ShortName, RouteLongName: line.LongName, RouteColor: line.Color, RouteTextColor: line.TextColor,
		AgencyName: line.Agency, BikesAllowed: ride.TakesBicycles == transit.Accessible, Wheelchair: accessibilities[ride.TakesWheelchairs],
		Reservation: "NONE",
	}
	if line.Type >= 0 {
		v.RouteType = new(line.Type)
	}
	if ride.Boarding == transit.PhoneAhead || ride.Alighting == transit.PhoneAhead {
		v.Reservation = "COMPULSORY"
	}
	return v
}
