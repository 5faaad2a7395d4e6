// Package index is a network as searches read it: flat arrays that lie in the mapped artifact.
// docs/format.md describes their bytes.
//
// Stops are numbered here for locality, not in order of id as in package model. A stop keeps its
// place in that order as its vertex of the walking graph.
package index

import "github.com/hubwalk/hubwalk/internal/base/model"

// Limits that the packed arrays impose, or that keep sums of times from overflowing.
const (
	// MaxCalls is what 24 bits of a Connection can count.
	MaxCalls = 1 << 24
	// MaxVehicles is likewise.
	MaxVehicles = 1 << 24
	// MaxTime bounds the start of a run either side of 0, and the duration of a trip. It is about 4 years.
	MaxTime model.Seconds = 1 << 27
)

// Network is the whole content of an artifact.
type Network struct {
	Meta        Meta
	Walking     Walking
	Timetable   Timetable
	Connections Connections
	Landmarks   Landmarks
	Names       Names
	Rides       Rides
	Copies      Copies
	Wheelchair  Wheelchair
	// Bicycle is empty unless Meta.Bicycle is set. It numbers the stops as Walking does.
	// The Speed of its streets is a walker's: that of pushing, as from a point to its street.
	Bicycle Walking
}

// Origin says what a network was built from. It holds no path and no clock time.
type Origin struct {
	Name        string   `json:"name"`
	Sources     []Source `json:"sources"`
	Attribution []string `json:"attribution"`
	// Settings holds the build's settings that cut or shape the network and show nowhere else, such as its area, by their keys.
	Settings map[string]string `json:"settings,omitempty"`
}

// Source identifies one input by its content.
type Source struct {
	Kind   string `json:"kind"` // osm, elevation, gtfs or plain
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// Meta is what is known of a network without reading its arrays.
type Meta struct {
	Origin
	Model model.Model   `json:"model"` // empty, and so Paper, in format 1
	Zone  string        `json:"zone"`
	Date  string        `json:"date"`
	Days  int           `json:"days"`
	Epoch int64         `json:"epoch"` // time 0, in Unix seconds
	End   model.Seconds `json:"end"`   // the midnight that ends the last date
	Feeds []string      `json:"feeds"`
	Cut   bool          `json:"cut,omitempty"` // an area has cut calls out of some trip

	Counts
	TripsPerDay []int      `json:"trips_per_day"` // by service day, one per date
	Rules       RuleCounts `json:"rules"`

	Service []Service `json:"service,omitempty"` // one per feed; none in format 1, or for a plain instance

	Wheelchair *WheelchairMeta `json:"wheelchair,omitempty"` // nil if the network has no graph for it
	Bicycle    *ProfileMeta    `json:"bicycle,omitempty"`    // likewise
}

// Service is one feed's part of the counts.
type Service struct {
	model.Coverage
	Stops       int   `json:"stops"`
	Snapped     int   `json:"snapped_stops"`
	TripsPerDay []int `json:"trips_per_day"`

	WheelchairStops Tally `json:"wheelchair_stops"`
	WheelchairTrips Tally `json:"wheelchair_trips"`
	BicycleTrips    Tally `json:"bicycle_trips"`
}

// Counts are the paper's tables 1 and 2. A trip and its events count once, however often it runs.
type Counts struct {
	Stops     int `json:"stops"`
	Snapped   int `json:"snapped_stops"`
	Stations  int `json:"stations"`
	Lines     int `json:"lines"`
	Routes    int `json:"routes"`
	Trips     int `json:"trips"`
	Events    int `json:"events"`
	Transfers int `json:"transfers"`
	Vertices  int `json:"vertices"`
	Edges     int `json:"edges"`

	Hubs          int `json:"hubs"`
	OutHubEntries int `json:"out_hub_entries"`
	InHubEntries  int `json:"in_hub_entries"`
	MaxTransfers  int `json:"max_transfers"`
	MaxOutHubs    int `json:"max_out_hubs"`
	MaxInHubs     int `json:"max_in_hubs"`

	// These are set only in a build with heights: the length of the streets, and of those whose slope is known.
	StreetMetres      int `json:"street_metres,omitempty"`
	MetresWithHeights int `json:"metres_with_heights,omitempty"`
}
