package timetable_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// line has stops every 1.1 km from A to F, and X 33 km off. Its trips are those of withTrips.
var line = base.with(feed{
	"stops.txt": `stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station
		A,Alpha,41.00,-8
		B,Beta,41.01,-8
		C,Gamma,41.02,-8,,S
		C2,Gamma,41.02,-8.0001,,S
		S,Gamma,41.02,-8,1
		D,Delta,41.03,-8
		E,Epsilon,41.04,-8
		F,Phi,41.05,-8
		X,Xi,41.02,-8.4`,
	"routes.txt":   "route_id,route_type\nbus,3\ntrain,2\nexpress,101\nplane,1100",
	"calendar.txt": everyDay,
})

// withTrips gives a feed the trips of some rows such as "t bus A@8:00 B@8:10/zone".
func (f feed) withTrips(rows string) feed {
	trips, times := []byte("trip_id,route_id,service_id"), []byte("trip_id,stop_sequence,stop_id,departure_time,local_zone_id")
	cells := strings.NewReplacer("@", ",", "/", ",")
	for row := range strings.Lines(routecheck.Unindent(rows)) {
		words := strings.Fields(row)
		trips = fmt.Appendf(trips, "\n%s,%s,s", words[0], words[1])
		for i, call := range words[2:] {
			times = fmt.Appendf(times, "\n%s,%d,%s", words[0], i, cells.Replace(call))
		}
	}
	return f.with(feed{"trips.txt": string(trips), "stop_times.txt": string(times)})
}

// ride lays feeds out, by default for the model Rider and on a Monday. It returns the notes but those on unserved stops.
func ride(t *testing.T, read timetable.ReadOptions, run timetable.Options, feeds ...feed) (*model.Timetable, string, error) {
	t.Helper()
	var sources []timetable.Source
	for i, f := range feeds {
		sources = append(sources, timetable.Source{Name: string(rune('a' + i)), Path: f.folder(t)})
	}
	read.Model, run.Date, run.Days = cmp.Or(read.Model, model.Rider), cmp.Or(run.Date, monday), cmp.Or(run.Days, 1)
	parsed, err := timetable.ReadWith(t.Context(), sources, read, nil)
	if err != nil {
		return nil, "", err
	}
	got, ofDates, err := timetable.Run(t.Context(), parsed, run, nil)
	if err != nil {
		return nil, "", err
	}
	routecheck.Check(t, got)
	var notes model.Notes
	for _, note := range append(parsed.Notes, ofDates...) {
		if note.Kind != "unserved_stop" {
			notes = append(notes, note)
		}
	}
	return got, routecheck.Notes(notes), nil
}

func mustRide(t *testing.T, feeds ...feed) (*model.Timetable, string) {
	t.Helper()
	got, notes, err := ride(t, timetable.ReadOptions{}, timetable.Options{}, feeds...)
	must(t, err)
	return got, notes
}

// eachTrip prints a line for each trip.
func eachTrip(t *model.Timetable, show func(model.Trip) any) string {
	var lines []string
	for _, route := range t.Routes {
		for _, trip := range route.Trips {
			lines = append(lines, fmt.Sprintf("%s %v", trip.ID, show(trip)))
		}
	}
	return strings.Join(lines, "\n")
}

func TestRowsForSomeDays(t *testing.T) {
	f := line.withTrips("t train A@8:00 B@8:10\nu train B@8:12 D@8:20").with(feed{
		"calendar.txt":       "+weekend,0,0,0,0,0,1,1,20230101,20231231\nsummer,1,1,1,1,1,1,1,20230601,20230831",
		"calendar_dates.txt": datesHeader + "thursday,20230914,1",
		"transfers.txt": `from_stop_id,to_stop_id,transfer_type,min_transfer_time,from_trip_id,to_trip_id,service_id
			B,B,2,300,,,weekend
			B,B,2,60
			B,B,3,,t,,summer
			B,B,4,,t,u,thursday
			B,B,1,,,,never`,
	})
	got, notes, err := ride(t, timetable.ReadOptions{}, timetable.Options{Days: 7}, f)
	must(t, err)
	var days []string
	for _, set := range []model.DaySet{got.Rules[0].Days, got.Rules[1].Days, got.Rules[2].Days, got.Links[0].Days} {
		week := []byte("MTWTFSS")
		for day := range int16(7) {
			if !got.Holds(set, day) {
				week[day] = '-'
			}
		}
		days = append(days, string(week))
	}
	routecheck.Expect(t, "days", strings.Join(days, " "), "-----SS MTWTFSS ------- ---T---")
	routecheck.Expect(t, "notes", notes, `unknown_service transfers.txt:6 B: service_id "never" is not defined by any usable row`)
}

func TestWhereTripsAreLinked(t *testing.T) {
	f := line.withTrips(`
		t train A@8:00 B@8:10 C@8:20 D@8:30
		u train F@8:00 C2@8:22 E@8:40
		loop train A@8:00 C@8:10 D@8:15 C@8:21 B@8:25 C@8:40`)
	for row, want := range map[string]string{
		"C,C2,4,,t,u":    "1 before the end, 1 after the start",
		"C2,C,4,,t,u":    "1 before the end, 1 after the start",
		"S,S,4,,t,u":     "1 before the end, 1 after the start",
		"D,,4,,t,u":      "0 before the end, 0 after the start",
		"X,X,4,,t,u":     "0 before the end, 0 after the start",
		"C,C2,4,,loop,u": "2 before the end, 1 after the start",
		"C,C,4,,t,loop":  "1 before the end, 3 after the start",
		"A,C2,4,,t,u":    `idle_transfer transfers.txt:2 t: nobody is aboard from_trip_id "t" at from_stop_id "A"`,
		"C,E,4,,t,u":     `idle_transfer transfers.txt:2 t: nobody is aboard to_trip_id "u" at to_stop_id "E"`,
	} {
		got, text := mustRide(t, f.with(feed{"transfers.txt": rulesHeader + row}))
		for _, link := range got.Links {
			text += fmt.Sprintf("%d before the end, %d after the start", link.BeforeEnd, link.AfterStart)
		}
		routecheck.Expect(t, row, text, want)
	}
}

func TestLocalZones(t *testing.T) {
	f := line.withTrips("t bus A@8:00/town B@8:10/town D@8:20 E@8:30/0 F@8:40/0\nu bus A@9:00 B@9:10")
	zones := func(trip model.Trip) any { return trip.LocalZones }
	got, notes := mustRide(t, f)
	routecheck.Expect(t, "zones", eachTrip(got, zones)+notes, "t [1 1 0 2 2]\nu []")

	got, notes, err := ride(t, timetable.ReadOptions{Model: model.Paper}, timetable.Options{}, f)
	must(t, err)
	routecheck.Expect(t, "the paper's", eachTrip(got, zones), "t []\nu []")
	routecheck.Expect(t, "its notes", notes, "unread_column stop_times.txt:2 local_zone_id: the column is not read, so rides within a zone are offered")
}

func unplaced(t *model.Timetable) (ids string) {
	for _, stop := range t.Places.Stops {
		if stop.Point == geo.Nowhere {
			ids += stop.ID
		}
	}
	return ids
}

func TestMisplacedStops(t *testing.T) {
	for name, c := range map[string]struct {
		trips, misplaced string
		tooFast          int
	}{
		"in mid-trip":                {"t bus A@8:00 B@8:02 X@8:04 D@8:06", "X", 0},
		"between two ends":           {"t bus B@8:02 X@8:04 D@8:06\nu bus D@9:00 X@9:02 B@9:04", "X", 0},
		"at the end of a line":       {"t bus A@8:00 B@8:02 X@8:04\nu bus X@9:00 B@9:02 A@9:04", "X", 0},
		"with its neighbours' times": {"t bus B@8:02 X@8:02 D@8:02", "X", 0},
		"only reached":               {"t bus A@8:00 B@8:02 X@8:04", "", 1},
		"either of two":              {"t bus B@8:02 X@8:04\nu bus X@9:00 B@9:02", "", 2},
		"right for most":             {"t bus B@8:02 X@8:04 D@8:06\nu bus A@9:00 X@9:40\nv bus X@10:00 A@10:40", "", 2},
		"a fast train":               {"t express B@8:00 X@8:06 D@8:12", "", 0},
		"a plane":                    {"t plane B@8:00 X@8:02 D@8:04", "", 0},
		"a short way":                {"t bus A@8:00 B@8:00 A@8:00", "", 0},
		"times that are not kept":    {"t bus A@8:00 D@8:00 A@8:00", "", 2},
		"an end with a copied time":  {"t bus A@8:00 B@8:02 F@8:02\nu bus F@9:00 B@9:00 A@9:02", "", 2},
	} {
		t.Run(name, func(t *testing.T) {
			got, notes := mustRide(t, line.withTrips(c.trips))
			routecheck.Expect(t, "stops without a position", unplaced(got), c.misplaced)
			if strings.Count(notes, "misplaced_stop stops.txt:10 X") != len(c.misplaced) || strings.Count(notes, "impossible_speed") != c.tooFast {
				t.Errorf("notes:\n%s", notes)
			}
		})
	}
}

func TestAMisplacedStopKeepsOnlyItsRealTransfers(t *testing.T) {
	f := line.withTrips("t bus B@8:02 X@8:04 D@8:06\nu bus Y@9:00 A@10:00").with(feed{
		"stops.txt": "+Y,Ypsilon,41.02,-8.401", "transfers.txt": rulesHeader + "X,Y,2,120\nX,B,2,120\nX,X,2,60",
	})
	got, _ := mustRide(t, f)
	routecheck.Expect(t, "rules", rules(got), "X > B: type 2, 120 s\nX > X: type 2, 60 s")

	paper, _, err := ride(t, timetable.ReadOptions{Model: model.Paper}, timetable.Options{}, f)
	must(t, err)
	routecheck.Expect(t, "stops without a position in the paper's model", unplaced(paper), "")
}

func TestAMisplacedStationLeadsNowhere(t *testing.T) {
	got, _ := mustRide(t, line.withTrips("t bus B@8:02 Y1@8:04 D@8:06").with(feed{
		"stops.txt": "+Y,Ypsilon,41.02,-8.401,1\nY1,,,,,Y\nY2,,,,,Y\ngate,,41.021,-8.401,2,Y",
	}))
	routecheck.Expect(t, "stops without a position", unplaced(got), "Y1Y2")
	if station, gate := got.Places.Stations[0], got.Places.Locations[0]; station.Point != geo.Nowhere || gate.Point != geo.Nowhere {
		t.Errorf("%+v and %+v keep their positions", station, gate)
	}
}

func TestAWildShapePointIsLeftOutAndNamed(t *testing.T) {
	got, notes := mustRide(t, line.withTrips("t bus A@8:00 D@8:10").with(feed{
		"trips.txt":  "trip_id,route_id,service_id,shape_id\nt,bus,s,sh",
		"shapes.txt": "shape_id,shape_pt_sequence,shape_pt_lat,shape_pt_lon\nsh,1,41,-8\nsh,3,41.02,-8.01\nsh,2,41.01,8\nsh,4,41.03,-8",
	}))
	routecheck.Expect(t, "points", eachTrip(got, func(trip model.Trip) any { return len(trip.Track[0]) }), "t 3")
	routecheck.Expect(t, "notes", notes, "wild_shape_point shapes.txt:4 sh: 41.01000,8.00000 is far off the line of its neighbours and stops")
}

func TestEmptyFilesAndUnreadColumnsAreNoted(t *testing.T) {
	_, notes := mustRide(t, line.withTrips("t bus A@8:00 D@8:10").with(feed{
		"routes.txt":      "route_id,route_type,continuous_pickup,continuous_drop_off\nx,3,1,1\nbus,3,0,\ny,3,2,1",
		"transfers.txt":   "",
		"frequencies.txt": frequenciesHeader,
	}))
	routecheck.Expect(t, "notes", notes, `
		unread_column routes.txt:3 continuous_pickup: the column is not read, so one gets on and off at stops only
		empty_file transfers.txt:0 : the file has not even a header, as when an export has failed`)
}

func TestFrequenciesOfOtherDatesCountTowardsNoLimit(t *testing.T) {
	f := line.withTrips("t bus A@8:00 D@8:10\nlift bus A@8:00 B@8:05").with(feed{
		"trips.txt":       "trip_id,route_id,service_id\nt,bus,s\nlift,bus,summer",
		"calendar.txt":    "+summer,1,1,1,1,1,1,1,20230601,20230831",
		"frequencies.txt": frequenciesHeader + strings.Repeat("lift,8:00,18:00,60\n", 4000) + "lift,0:00,24:00,1",
	})
	got, _ := mustRide(t, f)
	routecheck.Expect(t, "runs", eachTrip(got, func(trip model.Trip) any { return len(trip.Runs) }), "t 2")
	_, _, err := ride(t, timetable.ReadOptions{}, timetable.Options{Date: "2023-07-03"}, f, line.withTrips("t bus A@8:00 D@8:10"))
	routecheck.ExpectError(t, err, "gtfs a: frequencies.txt: line 3335: the rows so far make more runs than the limit of 2000000")
}

func TestWhatLiveUpdatesNeed(t *testing.T) {
	f := line.withTrips("t bus A@8:00 C@8:10\nu bus C@9:00 A@9:10\nv bus A@9:00 B@9:10").with(feed{
		"trips.txt":     "trip_id,route_id,service_id,direction_id\nt,bus,s,0\nu,bus,s,1\nv,bus,s",
		"feed_info.txt": "feed_publisher_name,feed_version\nTramways,2023.37",
	})
	served := func(t *model.Timetable) (text string) {
		for _, stop := range t.Places.Stops {
			text += fmt.Sprintf("%s:%d:%d ", stop.ID, stop.Station, stop.Vehicles)
		}
		return text
	}
	got, _ := mustRide(t, f)
	routecheck.Expect(t, "directions", eachTrip(got, func(trip model.Trip) any { return trip.Direction }),
		fmt.Sprintf("t %d\nu %d\nv %d", model.Direction0, model.Direction1, model.NoDirection))
	routecheck.Expect(t, "feed", got.Coverage[0].Version+" "+got.Coverage[0].Zone, "2023.37 Europe/Lisbon")
	routecheck.Expect(t, "stops, with a spare platform", served(got), "A:-1:1 B:-1:1 C:0:1 C2:0:1 ")

	paper, _, err := ride(t, timetable.ReadOptions{Model: model.Paper}, timetable.Options{}, f)
	must(t, err)
	routecheck.Expect(t, "the paper's stops", served(paper), "A:-1:1 B:-1:1 C:0:1 ")
}
