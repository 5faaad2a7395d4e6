package transit_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"
	"google.golang.org/protobuf/proto"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/transit"
)

// recording is a real feed under its recorded message.
type recording struct {
	*transit.Network
	message gtfs.FeedMessage
	report  transit.Updates
}

func openRecording(t *testing.T, name string, date city.Date) *recording {
	t.Helper()
	c := city.Default()
	c.Name, c.NoStreets, c.GTFS = name, true, city.FeedsAt([]string{shareddata.Path(t, "live/"+name+"/gtfs.zip")})
	out, err := build(t.Context(), c, date)
	if err != nil {
		t.Fatal(err)
	}
	r := &recording{Network: open(t, out)}
	message, err := os.ReadFile(shareddata.Path(t, "live/"+name+"/trip-updates.pb"))
	if err == nil {
		err = proto.Unmarshal(message, &r.message)
	}
	if err != nil {
		t.Fatal(err)
	}
	r.report = update(t, r.Network, "", message)
	return r
}

// rideFrom returns the ride of a trip that leaves a stop at just the time of an event, if there is one.
func (r *recording) rideFrom(t *testing.T, trip string, call *gtfs.TripUpdate_StopTimeUpdate) *transit.Leg {
	t.Helper()
	at := time.Unix(call.GetDeparture().GetTime(), 0)
	departures, err := r.Departures(t.Context(), transit.Query{From: transit.Place{ID: call.GetStopId()}, At: at}, 5)
	if err != nil {
		t.Fatal(err)
	}
	for _, d := range departures {
		if d.Ride.Trip == trip && d.Ride.Departure.Equal(at) && d.Ride.Live != nil {
			return &d.Ride
		}
	}
	return nil
}

// shown counts the recorded times that the ride from each update's first call has, and lists those that it has not.
func (r *recording) shown(t *testing.T) (trips, times int, others []string) {
	for _, entity := range r.message.Entity {
		trip, updates := entity.TripUpdate.Trip.GetTripId(), entity.TripUpdate.StopTimeUpdate
		for len(updates) > 0 && updates[0].Departure == nil {
			updates = updates[1:]
		}
		if len(updates) < 2 {
			continue
		}
		ride := r.rideFrom(t, trip, updates[0])
		if ride == nil {
			others = append(others, trip)
			continue
		}
		trips++
		calls := map[string]transit.Call{}
		for _, call := range ride.Calls {
			calls[call.Stop.ID] = call
		}
		for _, u := range updates {
			call := calls[u.GetStopId()]
			for event, got := range map[*gtfs.TripUpdate_StopTimeEvent]time.Time{u.Arrival: call.Arrival, u.Departure: call.Departure} {
				if event != nil && got.Unix() == event.GetTime() {
					times++
				} else if event != nil {
					others = append(others, trip+"@"+u.GetStopId())
				}
			}
		}
	}
	return trips, times, others
}

func TestCaltrainRecording(t *testing.T) {
	r := openRecording(t, "caltrain", "2023-11-07")
	if u := r.report; u.Matched != 19 || len(r.message.Entity) != 19 || u.UnmatchedCalls > 0 {
		t.Errorf("the report is %+v", u)
	}
	if trips, times, others := r.shown(t); trips != 19 || len(others) > 0 {
		t.Errorf("%d trips show %d of its times, and these do not: %v", trips, times, others)
	}
}

// Its trips.txt lacks 18 of the trips, and one of the 8 that are added has a single call.
func TestBARTRecording(t *testing.T) {
	r := openRecording(t, "bart", "2019-08-07")
	u := r.report
	if got := fmt.Sprint(len(r.message.Entity), u.Matched, u.Added, u.Unmatched); got != "91 65 7 map[unknown_calls:1 unknown_trip:18]" {
		t.Errorf("of all, matched, added and unmatched there are %s", got)
	}
	// The times of one trip run backward, and so are moved. Eight of the unknown trips have two calls.
	trips, times, others := r.shown(t)
	if others = slices.DeleteFunc(others, func(s string) bool { return strings.HasPrefix(s, "3711056WKDY@") }); len(others) != 8 || times < 2000 {
		t.Errorf("%d trips show %d of its times, and these do not: %v", trips, times, others)
	}
}
