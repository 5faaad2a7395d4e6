package model

import (
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

const (
	// NoStation is the Station of a stop that has none.
	NoStation StationID = -1
	// DefaultChange is the Change of a stop for which the feed states none.
	DefaultChange Seconds = -1
)

// Stop is a place where vehicles call.
type Stop struct {
	ID       string // the GTFS id, as "feed:id" if the network has several feeds
	Name     string
	Platform string
	Code     string    // the stop_code, which riders see on the pole
	Point    geo.Point // geo.Nowhere if unknown
	Station  StationID
	Change   Seconds // replaces the search's change time at this stop

	Vehicles   Vehicles // those that call here
	Approach   Approach
	Wheelchair Accessibility // its own, or else its station's
}

// Vehicles is a set of the kinds of vehicle that differ in which ways their stops may join.
type Vehicles uint8

// The kinds of vehicle.
const (
	ByBus Vehicles = 1 << iota
	ByTram
	ByRail // a metro, a train, a monorail or a funicular
)

// Approach is what stop_access says of the way to a stop.
type Approach uint8

// The approaches.
const (
	AnyApproach   Approach = iota // the feed does not say
	FromEntrances                 // only by the entrances of its station, if there are any
	FromStreet                    // straight from the street, whatever pathways there are
)

// Accessibility says whether a stop or a trip takes a wheelchair, or a trip a bicycle. The numbers are those of GTFS.
type Accessibility uint8

// The values of Accessibility.
const (
	UnknownAccessibility Accessibility = iota
	Accessible
	Inaccessible
)

// Station is a group of at least one stop.
type Station struct {
	ID    string
	Name  string
	Point geo.Point
	Code  string
}

// Location is an entrance, a boarding area or another node of a station.
type Location struct {
	ID         string
	Point      geo.Point // geo.Nowhere if unknown
	Entrance   bool
	Station    StationID     // of an entrance; NoStation if that has no stops
	Wheelchair Accessibility // of an entrance
	Name       string        // likewise
}

// PathwayMode is the pathway_mode of a row of pathways.txt, or 0 if it has none.
type PathwayMode uint8

// The modes that matter to a walk.
const (
	Stairs    PathwayMode = 2
	Escalator PathwayMode = 4
	FareGate  PathwayMode = 6
	ExitGate  PathwayMode = 7
	// Boarding is no row: it joins a boarding area to its platform, at no cost.
	Boarding PathwayMode = 8
)

// Pathway is a directed walk inside a station.
type Pathway struct {
	// From and To are a stop, or len(Stops) plus an index into Locations.
	From, To VertexID
	Time     Seconds // negative if the feed states none
	Metres   float64 // used if there is no Time; negative if the feed states none either
	Mode     PathwayMode
}

// Places is the part of the feeds that walking depends on. It is the same for all dates.
type Places struct {
	Stops     []Stop // those served on any date, in order of ID
	Stations  []Station
	Locations []Location
	Pathways  []Pathway
	Transfers []Transfer // as the feeds state them, not closed; one per pair, in order of From and To
}

// Line is what GTFS calls a route: the name under which people know a service.
type Line struct {
	ID        string
	ShortName string
	LongName  string
	Agency    string
	Color     string // six hexadecimal digits, or empty
	Type      int    // the GTFS route_type, basic or extended; -1 if unknown

	TextColor string // for text on Color
	AgencyID  string // as the feed has it
}

// Call is one stop of a route, with its boarding rules.
type Call struct {
	Stop                    StopID
	NoBoarding, NoAlighting bool
}

// Run is a trip on one service day.
type Run struct {
	Start Seconds // when it arrives at its first stop; negative before the first date
	Day   int16   // its service day, counted from the first date
}

// Trip is a vehicle's passage along a route, stored once for all the days on which it runs.
type Trip struct {
	ID       string
	Line     LineID
	Block    string // the block_id, qualified like ID; empty if it has none, and in the model Paper
	Periodic bool   // it comes from frequencies.txt, so several trips may share its ID
	Headsign string
	// Wheelchair is its wheelchair_accessible.
	Wheelchair Accessibility
	// StopHeadsigns is empty, or has one text per call that replaces Headsign unless it is empty.
	StopHeadsigns []string
	// Sequences is empty, or has the stop_sequence of each call, by which live updates name it.
	Sequences []uint32
	// Requests is empty, or has one item per call.
	Requests []Requests
	// Track is empty, or has the points of the trip's shape from each call to the next; none where they are unknown.
	// Only trips with the same calls may share one.
	Track [][]geo.Point
	// Headway is the time between vehicles if they keep to no timetable, and otherwise 0.
	Headway Seconds
	// Arrivals and Departures count from a run's Start, one per call, and never decrease:
	// 0 = Arrivals[0] <= Departures[0] <= Arrivals[1]... Trips may share these slices.
	Arrivals, Departures []Seconds
	Runs                 []Run // at least one, in order of Start

	Direction Direction
	// LocalZones is empty, or has a number per call. Nobody alights in the zone in which they boarded, unless that is 0.
	LocalZones []int32
	Cut        Cut
	SameAs     SameAs

	Bikes     Accessibility // its bikes_allowed
	ShortName string        // the trip_short_name, such as a train's number
	// Terminus is its real last stop, if that is not its last call. Trips may share one.
	Terminus *Terminus
}

// Route is the paper's route: trips with the same calls, of which no run overtakes another.
// Its runs can be put in an order in which no arrival and no departure at any call decreases.
type Route struct {
	Calls []Call // two or more
	Trips []Trip
}

// Timetable is the paper's triple (S, T, R) on one timeline.
type Timetable struct {
	Places Places
	Lines  []Line
	Routes []Route

	// Only the model Rider has rules and links. They may name trips that do not run on these dates.
	Model Model
	Rules []Rule
	Links []TripLink
	// DaySets holds the service days of dated rules and links, each in order.
	DaySets [][]int16
	// SameStops pairs the stops of the trips that are duplicates with those of the trips that they repeat.
	SameStops []SameStop

	Feeds []string // the prefixes of ids; empty if there is only one feed
	Zone  string   // IANA name
	Date  string   // the first date, as 2006-01-02; its local midnight is time 0
	Days  int      // journeys may start on this many dates

	Coverage []Coverage // one per feed; none for a plain instance
}

// Midnight returns the first instant in a zone of a date given in UTC, even if the clocks skip 00:00 there.
func Midnight(date time.Time, zone *time.Location) time.Time {
	year, month, day := date.Date()
	midnight := time.Date(year, month, day, 0, 0, 0, 0, zone)
	if midnight.Day() != day {
		_, midnight = midnight.ZoneBounds()
	}
	return midnight
}

// Noon returns noon in a zone, some days after the date of t. A service day's times count from 12 hours before it.
func Noon(t time.Time, days int, zone *time.Location) time.Time {
	year, month, day := t.Date()
	return time.Date(year, month, day+days, 12, 0, 0, 0, zone)
}
