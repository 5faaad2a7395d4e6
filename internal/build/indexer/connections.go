package indexer

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// maxConnections keeps their numbers within 32 bits. It is over ten times those of a country's week.
const maxConnections = 1 << 31

// vehicle makes some or, nearly always, all of the runs of one trip.
type vehicle struct {
	trip      *model.Trip
	number    index.TripID
	firstCall index.CallID
	starts    []model.Seconds
}

// passage is a run that is under way in some hour. Its start counts from that hour.
type passage struct {
	vehicle index.VehicleID
	start   model.Seconds
}

func connections(ctx context.Context, routes []model.Route) (index.Connections, error) {
	vehicles, longest := assignVehicles(routes)
	trips := make([]index.TripID, len(vehicles))
	for i := range vehicles {
		trips[i] = vehicles[i].number
	}
	c := index.Connections{Fleet: index.Fleet{Vehicles: len(vehicles), Longest: longest}, VehicleTrip: narrow.Pack(trips)}
	if len(vehicles) > index.MaxVehicles {
		return c, fmt.Errorf("there are %d trips, past the limit of %d", len(vehicles), index.MaxVehicles)
	}
	hours := passagesByHour(vehicles)
	patterns := map[[sha256.Size]byte]uint32{}
	var distinct [][]passage
	total := 0
	for hour := range hours.Len() {
		key := fingerprint(hours.At(hour))
		if _, ok := patterns[key]; !ok {
			patterns[key], distinct = uint32(len(distinct)), append(distinct, hours.At(hour))
			for _, p := range hours.At(hour) {
				from, to := vehicles[p.vehicle].within(p.start)
				total += to - from
			}
		}
		c.Hours = append(c.Hours, patterns[key])
	}
	if total > maxConnections {
		return c, fmt.Errorf("there are %d distinct connections, past the limit of %d: build fewer days", total, maxConnections)
	}
	c.Minutes.Items = make([]index.Connection, 0, total)
	for _, passages := range distinct {
		if err := ctx.Err(); err != nil {
			return c, err
		}
		addPattern(&c, vehicles, passages)
	}
	return c, nil
}

// assignVehicles numbers vehicles by time of day, so that those under way together are close in memory.
func assignVehicles(routes []model.Route) (vehicles []vehicle, longest model.Seconds) {
	for _, route := range routes {
		for i := range route.Trips {
			longest = max(longest, duration(&route.Trips[i])+1)
		}
	}
	firstCall, number := index.CallID(0), index.TripID(0)
	for _, route := range routes {
		for i := range route.Trips {
			first := len(vehicles)
			for _, run := range route.Trips[i].Runs {
				free := slices.IndexFunc(vehicles[first:], func(v vehicle) bool { return run.Start-v.starts[len(v.starts)-1] >= 2*longest })
				if free < 0 {
					free, vehicles = len(vehicles)-first, append(vehicles, vehicle{trip: &route.Trips[i], number: number, firstCall: firstCall})
				}
				vehicles[first+free].starts = append(vehicles[first+free].starts, run.Start)
			}
			number++
		}
		firstCall += index.CallID(len(route.Calls))
	}
	slices.SortStableFunc(vehicles, func(a, b vehicle) int { return cmp.Compare(a.starts[0]%model.Day, b.starts[0]%model.Day) })
	return vehicles, longest
}

// within returns the positions that a run leaves during the hour from which its start counts.
func (v *vehicle) within(start model.Seconds) (from, to int) {
	departures := v.trip.Departures[:len(v.trip.Departures)-1]
	from, _ = slices.BinarySearch(departures, -start)
	to, _ = slices.BinarySearch(departures, index.Hour-start)
	return from, to
}

func passagesByHour(vehicles []vehicle) model.Lists[passage] {
	end := model.Seconds(0)
	for _, v := range vehicles {
		end = max(end, v.starts[len(v.starts)-1]+duration(v.trip))
	}
	return model.Group(int(end/index.Hour)+1, func(add func(int, passage)) {
		for id, v := range vehicles {
			for _, start := range v.starts {
				for hour := max(start, 0) / index.Hour; hour*index.Hour <= start+duration(v.trip); hour++ {
					add(int(hour), passage{index.VehicleID(id), start - hour*index.Hour})
				}
			}
		}
	})
}

func fingerprint(passages []passage) [sha256.Size]byte {
	data := make([]byte, 0, 8*len(passages))
	for _, p := range passages {
		data = binary.LittleEndian.AppendUint64(data, uint64(p.vehicle)<<32|uint64(uint32(p.start)))
	}
	return sha256.Sum256(data)
}

// addPattern appends the connections of one hour.
func addPattern(c *index.Connections, vehicles []vehicle, passages []passage) {
	seconds := model.Group(int(index.Hour), func(add func(int, index.Connection)) {
		for _, p := range passages {
			v := &vehicles[p.vehicle]
			from, to := v.within(p.start)
			for i := from; i < to; i++ {
				second := p.start + v.trip.Departures[i]
				add(int(second), index.NewConnection(second%index.Minute, v.ride(i), v.firstCall+index.CallID(i), p.vehicle))
			}
		}
	})
	for second := range seconds.Len() {
		slices.Sort(seconds.At(second))
	}
	first := len(c.Minutes.Items)
	for i, conn := range seconds.Items {
		if v := &vehicles[conn.Vehicle()]; conn.Ride() == index.LongRide {
			c.LongRides = append(c.LongRides, index.Long{Connection: uint32(first + i), Ride: v.ride(int(conn.Call() - v.firstCall))})
		}
	}
	c.Minutes.Items = append(c.Minutes.Items, seconds.Items...)
	for last := index.Minute - 1; last < index.Hour; last += index.Minute {
		c.Minutes.Ends = append(c.Minutes.Ends, uint32(first)+seconds.Ends[last])
	}
}

func (v *vehicle) ride(position int) model.Seconds {
	return v.trip.Arrivals[position+1] - v.trip.Departures[position]
}
