package gtfs

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
)

// stopTime is a row of stop_times.txt. There are tens of millions of them in a country's feed.
type stopTime struct {
	grouping.Event         // its stop is an index into the locations, and its times may be blank
	sequence       uint32  // stop_sequence
	distance       float32 // shape_dist_traveled; negative if the row states none
	headsign       int32   // an index into the texts
	line           uint32
	requests       model.Requests
	zone           uint16 // its local_zone_id among the reader's plus 1, or 0
}

var stopTimeKeys = []string{"trip_id", "stop_sequence"}

// stopTimeColumns spares each row the search for its columns.
type stopTimeColumns struct {
	stop, sequence, arrival, departure, pickup, dropOff, distance, headsign, zone table.Column
	onDemand                                                                      []table.Column
}

func findStopTimeColumns(t *row) (*stopTimeColumns, error) {
	c := &stopTimeColumns{
		stop: t.Column("stop_id"), sequence: t.Column("stop_sequence"),
		arrival: t.Column("arrival_time"), departure: t.Column("departure_time"),
		pickup: t.Column("pickup_type"), dropOff: t.Column("drop_off_type"),
		distance: t.Column("shape_dist_traveled"), headsign: t.Column("stop_headsign"), zone: table.Absent,
	}
	if t.reader.Model == model.Rider {
		c.zone = t.Column("local_zone_id")
	}
	for _, name := range []string{"location_id", "location_group_id", "start_pickup_drop_off_window", "end_pickup_drop_off_window"} {
		if t.Has(name) {
			c.onDemand = append(c.onDemand, t.Column(name))
		}
	}
	switch {
	case len(c.onDemand) > 0: // such a feed needs neither stops nor times
	case c.stop == table.Absent:
		return nil, errors.New("the header has no column stop_id")
	case c.arrival == table.Absent && c.departure == table.Absent:
		return nil, errors.New("the header has no column arrival_time, departure_time")
	}
	return c, nil
}

func (r *reader) readStopTimes() error {
	return r.open(stopTimesFile, stopTimeKeys, func(t *row) error {
		c, err := findStopTimeColumns(t)
		if err != nil {
			return err
		}
		index, known := int32(0), false
		for t.next() {
			if !known || r.trips.ids.List[index] != string(t.Bytes(t.key)) {
				if index, known = r.trips.find(t, "trip_id", unknownTrip); !known {
					continue
				}
			}
			r.readStopTime(t, c, index)
			if len(r.localZones.List) > math.MaxUint16 {
				return fmt.Errorf("line %d: there are more values of local_zone_id than the limit of %d", t.Line(), math.MaxUint16)
			}
		}
		return nil
	})
}

func (r *reader) readStopTime(t *row, c *stopTimeColumns, trip int32) {
	if slices.ContainsFunc(c.onDemand, func(column table.Column) bool { return len(t.Bytes(column)) > 0 }) {
		r.trips.items[trip].onDemand = true
		t.note(onDemandRow, "the call is made on demand")
		return
	}
	at, ok := r.locations.ids.Find(t.Bytes(c.stop))
	if !ok {
		r.drop(trip, unknownStop, t.file, t.Line(), "stop_id %.60q is not defined by any usable row", t.Bytes(c.stop))
		return
	}
	at = r.callingPoint(at)
	r.locations.items[at].served = !r.locations.items[at].outside
	s, ok := c.parse(t, model.StopID(at))
	if !ok {
		r.drop(trip, brokenTrip, t.file, t.Line(), "one of its stop times was left out")
		return
	}
	if text := t.Bytes(c.headsign); len(text) > 0 {
		s.headsign, _ = r.texts.Add(text)
	}
	if zone := t.Bytes(c.zone); len(zone) > 0 {
		number, _ := r.localZones.Add(zone)
		s.zone = uint16(number + 1)
	}
	r.stopTimes.Add(trip, s)
}

// parse reads the numbers of a row, or rejects it.
func (c *stopTimeColumns) parse(t *row, at model.StopID) (stopTime, bool) {
	const boardingRule = "a number from 0 to 3"
	sequence, hasSequence := table.Int(t.Bytes(c.sequence))
	arrival, hasArrival := parseTime(t.Bytes(c.arrival))
	departure, hasDeparture := parseTime(t.Bytes(c.departure))
	pickup, hasPickup := parseService(t.Bytes(c.pickup))
	dropOff, hasDropOff := parseService(t.Bytes(c.dropOff))
	switch {
	case !hasSequence || sequence < 0 || sequence > math.MaxUint32:
		t.reject("stop_sequence", "a whole number from 0 to 4294967295")
	case !hasArrival:
		t.reject("arrival_time", aTime)
	case !hasDeparture:
		t.reject("departure_time", aTime)
	case !hasPickup:
		t.reject("pickup_type", boardingRule)
	case !hasDropOff:
		t.reject("drop_off_type", boardingRule)
	default:
		if arrival == blank {
			arrival = departure
		} else if departure == blank {
			departure = arrival
		}
		distance := t.amount(c.distance, "shape_dist_traveled", math.MaxUint32)
		call := grouping.Pack(model.Call{Stop: at, NoBoarding: pickup == noService, NoAlighting: dropOff == noService})
		return stopTime{
			Event:    grouping.Event{Call: call, Arrival: arrival, Departure: departure},
			sequence: uint32(sequence), distance: float32(distance), line: uint32(t.Line()),
			requests: pickupRequests[pickup] | dropOffRequests[dropOff],
		}, true
	}
	return stopTime{}, false
}

// The values of pickup_type and drop_off_type.
const (
	regularService = iota
	noService
	byPhone
	byDriver
)

var (
	pickupRequests  = [...]model.Requests{byPhone: model.PhoneToBoard, byDriver: model.TellDriverToBoard}
	dropOffRequests = [...]model.Requests{byPhone: model.PhoneToAlight, byDriver: model.TellDriverToAlight}
)

// parseService reads pickup_type or drop_off_type.
func parseService(cell []byte) (service int64, ok bool) {
	if len(cell) == 0 {
		return regularService, true
	}
	service, ok = table.Int(cell)
	return service, ok && regularService <= service && service <= byDriver
}
