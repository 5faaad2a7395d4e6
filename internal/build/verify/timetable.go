package verify

import (
	"context"
	"errors"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// digest is a checksum of a set of records that does not depend on their order.
type digest uint64

func (d *digest) add(a, b, c int32) {
	x := (uint64(uint32(a))<<32 | uint64(uint32(b))) * 0x9e3779b97f4a7c15
	x = (x ^ x>>29 ^ uint64(uint32(c))) * 0xbf58476d1ce4e5b9
	*d += digest(x ^ x>>32)
}

// timetable checks that no run overtakes another, and that HLRaptor's routes and HLCSA's connections
// hold the same rides in every hour.
func timetable(ctx context.Context, n *index.Network) error {
	t, c := &n.Timetable, &n.Connections
	hours := make([]digest, len(c.Hours))
	for id := range index.RouteID(t.Calls.Len()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := digestRoute(t, id, hours); err != nil {
			return fmt.Errorf("route %d: %w", id, err)
		}
	}
	patterns := map[uint32]digest{}
	for hour, pattern := range c.Hours {
		if _, ok := patterns[pattern]; !ok {
			d, err := digestHour(c, model.Seconds(hour)*index.Hour)
			if err != nil {
				return err
			}
			patterns[pattern] = d
		}
		if patterns[pattern] != hours[hour] {
			return fmt.Errorf("in hour %d the connections are not those of the routes", hour)
		}
	}
	return visits(t)
}

func digestRoute(t *index.Timetable, id index.RouteID, hours []digest) error {
	route := t.Route(id)
	first := t.Calls.Start(int(id))
	earlier := make([][2]model.Seconds, len(route.Calls)-1)
	for run := range route.Runs {
		start, arrivals := route.Row(run, false)
		_, departures := route.Row(run, true)
		for i := range earlier {
			departure, arrival := start+route.Offset(departures+i), start+route.Offset(arrivals+i+1)
			switch {
			case run > 0 && (departure < earlier[i][0] || arrival < earlier[i][1]):
				return fmt.Errorf("run %d overtakes the one before it", run)
			case int(departure/index.Hour) >= len(hours):
				return fmt.Errorf("run %d leaves after the last connection", run)
			case departure >= 0:
				hours[departure/index.Hour].add(int32(first+i), int32(departure%index.Hour), int32(arrival-departure))
			}
			earlier[i] = [2]model.Seconds{departure, arrival}
		}
	}
	return nil
}

func digestHour(c *index.Connections, hour model.Seconds) (d digest, err error) {
	for minute := model.Seconds(0); minute < index.Hour; minute += index.Minute {
		list, first := c.Minute(hour + minute)
		for i, conn := range list {
			if i > 0 && conn < list[i-1] {
				return 0, fmt.Errorf("the connections at %d s are out of order", hour+minute)
			}
			d.add(int32(conn.Call()), int32(minute+conn.Second()), int32(c.Ride(conn, first+i)))
		}
	}
	return d, nil
}

func visits(t *index.Timetable) error {
	var calls, visited digest
	for route := range t.Calls.Len() {
		for position, call := range t.Calls.At(route) {
			calls.add(int32(route), int32(position), int32(call.Stop()))
		}
	}
	for stop := range t.Visits.Len() {
		for _, v := range t.Visits.At(stop) {
			visited.add(int32(v.Route), v.Position, int32(stop))
		}
	}
	if calls != visited {
		return errors.New("the stops' routes are not the routes' stops")
	}
	return nil
}
