package index

import (
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// Minute is the unit in which connections are scanned.
	Minute model.Seconds = 60
	// Hour is the unit in which they are stored.
	Hour model.Seconds = 3600
	// LongRide is the Ride of a connection whose true one is in Connections.LongRides.
	LongRide model.Seconds = 1<<10 - 1
)

// VehicleID is what CSA marks as boarded. It stands for a trip on all its days, so that days with the
// same service have the same connections. Two runs of one vehicle start at least 2*Longest apart.
type VehicleID int32

// Connection is a vehicle's ride from one call to the next. From the high bits down:
//
//	second of the minute at which it leaves (6) | ride in seconds (10) | call left (24) | vehicle (24)
type Connection uint64

// NewConnection packs a connection.
func NewConnection(second, ride model.Seconds, call CallID, vehicle VehicleID) Connection {
	return Connection(second)<<58 | Connection(min(ride, LongRide))<<48 | Connection(call)<<24 | Connection(vehicle)
}

// Second returns when in its minute the connection leaves.
func (c Connection) Second() model.Seconds { return model.Seconds(c >> 58) }

// Ride returns how long the connection takes, or LongRide.
func (c Connection) Ride() model.Seconds { return model.Seconds(c>>48) & LongRide }

// Call returns the call that the connection leaves. It arrives at the next one.
func (c Connection) Call() CallID { return CallID(c>>24) & (MaxCalls - 1) }

// Vehicle returns the vehicle that makes the connection.
func (c Connection) Vehicle() VehicleID { return VehicleID(c) & (MaxVehicles - 1) }

// Long is the true ride of one of Connections.Minutes.Items.
type Long struct {
	Connection uint32
	Ride       model.Seconds
}

// Connections is CSA's array of connections, in order of departure, then of arrival, then of call.
// Hours with equal content are stored once, as a pattern of 60 minutes.
type Connections struct {
	Hours     []uint32                // per hour from time 0: its pattern
	Minutes   model.Lists[Connection] // 60 per pattern
	LongRides []Long                  // in order of connection
	Fleet     Fleet
	// VehicleTrip has the trip of each vehicle if the rules tell trips apart, and otherwise no bytes.
	VehicleTrip narrow.Ints
}

// Fleet describes the vehicles.
type Fleet struct {
	Vehicles int           `json:"vehicles"`
	Longest  model.Seconds `json:"longest"` // exceeds the duration of every trip
}

// End returns a time at and after which nothing leaves.
func (c *Connections) End() model.Seconds { return model.Seconds(len(c.Hours)) * Hour }

// Minute returns the connections that leave in the minute from start, and the index of the first of them.
func (c *Connections) Minute(start model.Seconds) ([]Connection, int) {
	minute := int(c.Hours[start/Hour])*int(Hour/Minute) + int(start%Hour/Minute)
	return c.Minutes.At(minute), c.Minutes.Start(minute)
}

// Ride returns the true ride of a connection, which is at index i.
func (c *Connections) Ride(connection Connection, i int) model.Seconds {
	if ride := connection.Ride(); ride < LongRide {
		return ride
	}
	return c.longRide(i)
}

func (c *Connections) longRide(i int) model.Seconds {
	return c.LongRides[sort.Search(len(c.LongRides), func(j int) bool { return int(c.LongRides[j].Connection) >= i })].Ride
}
