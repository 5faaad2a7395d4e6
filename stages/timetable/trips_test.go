package timetable_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
)

const frequenciesHeader = "trip_id,start_time,end_time,headway_secs\n"

func times(rows string) feed {
	return feed{"stop_times.txt": stopTimesHeader + routecheck.Unindent(rows)}
}

// second adds a trip u, whose rows start on line 5.
func second(rows string) feed { return feed{"trips.txt": "+r,s,u", "stop_times.txt": "+" + rows} }

func TestStopTimes(t *testing.T) {
	check(t, base, routecheck.Runs, []example{
		{
			name:    "forms of time, unsorted, with gaps",
			changes: times("t,32:10:00,,C,100\nt,8:05:00,08:06,A,0\nt,,9:00,B,9"),
			want:    "t: A 8:05:00-8:06:00 > B 9:00:00 > C 32:10:00",
		},
		{
			name:    "a blank time by the shape",
			changes: times("t,7:59,8:00,A,1,1\nt,,,B,2,4\nt,8:40,8:41,C,3,5"),
			want:    "t: A 7:59:00-8:00:00 > B 8:30:00 > C 8:40:00-8:41:00",
		},
		{
			name:    "blank times by distance, where the shape is incomplete or runs backwards",
			changes: times("t,8:00,,A,1,1\nt,,,B,2\nt,8:40,,C,3,5\nt,,,B,4,4\nt,9:00,,A,5,9"),
			want:    "t: A 8:00:00 > B 8:10:00 > C 8:40:00 > B 8:55:00 > A 9:00:00",
		},
		{
			name:    "blank times evenly, without positions",
			changes: times("t,8:00,,A,1\nt,,,B,2\nt,,,D,3\nt,8:30,,C,4").with(feed{"stops.txt": base["stops.txt"] + "\nD"}),
			want:    "t: A 8:00:00 > B 8:10:00 > D 8:20:00 > C 8:30:00",
			notes:   "no_position stops.txt:5 D: the stop has no coordinates, or is at 0,0",
		},
		{
			name:    "a clock that starts again at midnight",
			changes: times("t,23:55,,A,1\nt,,,B,2\nt,00:15,,C,3\nt,00:15,,C,3\nt,24:20,0:21,A,4"),
			want:    "t: A 23:55:00 > B 24:00:00 > C 24:15:00 > A 24:20:00-24:21:00",
			notes: `
				duplicate_id stop_times.txt:5 t: the row repeats line 4
				past_midnight stop_times.txt:4 t: 00:15:00 after 23:55:00 is read as 24:15:00`,
		},
		{
			name:    "two midnights, the first during a call",
			changes: times("t,23:59,0:01,A,1\nt,11:00,22:00,B,2\nt,6:00,,C,3"),
			want:    "t: A 23:59:00-24:01:00 > B 35:00:00-46:00:00 > C 54:00:00",
			notes:   "past_midnight stop_times.txt:2 t: 00:01:00 after 23:59:00 is read as 24:01:00",
		},
		{
			name:    "boarding rules",
			changes: times("t,8:00,,A,1,,0,1\nt,8:10,,B,2,,2,3\nt,8:20,,C,3,,1,0"),
			want:    "t: A 8:00:00 (no alighting) > B 8:10:00 > C 8:20:00 (no boarding)",
		},
		{
			name:    "a loop with a ride of 0 s",
			changes: second("u,9:00,,A,1\nu,9:00,,B,2\nu,9:05,,A,3"),
			want:    baseRun + "\nu: A 9:00:00 > B 9:00:00 > A 9:05:00",
		},
		{
			name:    "overtaking",
			changes: second("u,8:01,,A,1\nu,8:11,,B,2\nu,8:20,,C,3"),
			want:    baseRun + "\nu: A 8:01:00 > B 8:11:00 > C 8:20:00",
		},
		{
			name:    "a repeated row",
			changes: feed{"stop_times.txt": "+t,8:10,,B,2"},
			want:    baseRun,
			notes:   "duplicate_id stop_times.txt:5 t: the row repeats line 3",
		},
		{
			name: "on demand",
			changes: feed{"trips.txt": "+r,s,u", "stop_times.txt": `
				trip_id,arrival_time,stop_id,stop_sequence,location_id,start_pickup_drop_off_window
				t,8:00,A,1
				t,,B,2,,8:00:00
				t,8:30,C,3
				u,8:00,A,1
				u,,,2,zone`},
			want: "t: A 8:00:00 > C 8:30:00",
			notes: `
				on_demand_row stop_times.txt:3 t: the call is made on demand
				on_demand_row stop_times.txt:6 u: the call is made on demand
				unserved_stop stops.txt:3 B: no trip calls here at a fixed time
				on_demand_trip trips.txt:3 u: without its calls on demand, the trip has no timed ride`,
		},
		{
			name:    "only on demand",
			changes: feed{"stop_times.txt": "trip_id,stop_sequence,location_group_id\nt,1,g\nt,2,g"},
			err:     "every trip runs on demand",
		},
	})
}

func TestBadRowsAreLeftOutAndNamed(t *testing.T) {
	var examples []example
	for notes, changes := range map[string]feed{
		"missing_time stop_times.txt:5 u: the first stop has no time":                       second("u,,,A,1\nu,9:00,,B,2"),
		"missing_time stop_times.txt:6 u: the last stop has no time":                        second("u,9:00,,A,1\nu,,,B,2"),
		"time_backwards stop_times.txt:7 u: time runs backwards, from 20:00:00 to 08:00:00": second("u,20:00,,A,1\nu,,,B,2\nu,8:00,,C,3"),
		"time_backwards stop_times.txt:5 u: time runs backwards, from 09:01:00 to 09:00:00": second("u,9:01,9:00,A,1\nu,9:30,,B,2"),
		"repeated_sequence stop_times.txt:6 u: line 5 has stop_sequence 1 too":              second("u,9:00,,A,1\nu,9:10,,B,1"),
		"short_trip trips.txt:3 u: the trip has fewer than two stop times":                  second("u,9:00,,A,1"),
		`unknown_stop stop_times.txt:6 u: stop_id "X" is not defined by any usable row`:     second("u,9:00,,A,1\nu,9:05,,X,2\nu,9:10,,B,3"),
		`unknown_route trips.txt:3 u: route_id "x" is not defined by any usable row`:        {"trips.txt": "+x,s,u"},
		`unknown_service trips.txt:3 u: service_id "x" is not defined by any usable row`:    {"trips.txt": "+r,x,u"},
		`unknown_trip stop_times.txt:5 x: trip_id "x" is not defined by any usable row`:     {"stop_times.txt": "+x,9:00,,A,1"},
		"duplicate_id trips.txt:3 t: an earlier row has the same id, and is kept":           {"trips.txt": "+x,x,t"},
		"duplicate_id stops.txt:5 A: an earlier row has the same id, and is kept":           {"stops.txt": "+A,Again,1,1"},
		`bad_value stop_times.txt:3 t: shape_dist_traveled is "far", not a number from 0 to 4294967295`: times(
			"t,8:00,,A,1\nt,8:10,,B,2,far\nt,8:30,,C,3"),
		"bad_row trips.txt:3 : the id is empty": {"trips.txt": "+r,s,"},
		`bad_row stop_times.txt:6 u: arrival_time is "9h10", not a time from 0:00:00 to 999:59:59
		broken_trip stop_times.txt:6 u: one of its stop times was left out`: second("u,9:00,,A,1\nu,9h10,,B,2\nu,9:20,,C,3"),
		`bad_row calendar.txt:3 x: end_date is "202412311", not a date such as 20230911
		broken_trip trips.txt:3 u: the dates of service "x" are in a row that was left out`: {
			"calendar.txt": "+x,1,1,1,1,1,1,1,20230101,202412311", "calendar_dates.txt": datesHeader + "x,20231225,2", "trips.txt": "+r,x,u",
		},
		`bad_row frequencies.txt:2 u: headway_secs is "0", not a whole number from 1 to 2147483647
		broken_trip trips.txt:3 u: all its rows in frequencies.txt were left out`: {
			"trips.txt": "+r,s,u", "stop_times.txt": "+u,9:00,,A,1\nu,9:10,,B,2", "frequencies.txt": frequenciesHeader + "u,6:00,7:00,0",
		},
	} {
		examples = append(examples, example{name: strings.Fields(notes)[0], changes: changes, want: baseRun, notes: notes})
	}
	check(t, base, routecheck.Runs, examples)
}

func TestFrequencies(t *testing.T) {
	rows := func(text string) feed { return feed{"frequencies.txt": frequenciesHeader + text} }
	check(t, base.with(times("t,7:59,8:00,A,1\nt,8:10,,B,2\nt,8:30,,C,3")), routecheck.Runs, []example{
		{
			name:    "runs leave before end_time, once, and the template is none",
			changes: rows("t,6:30,6:50:01,1200\nt,6:00,6:30,900\nt,6:15,6:16,900"),
			want: `
				t: A 5:59:00-6:00:00 > B 6:10:00 > C 6:30:00
				t: A 6:14:00-6:15:00 > B 6:25:00 > C 6:45:00
				t: A 6:29:00-6:30:00 > B 6:40:00 > C 7:00:00
				t: A 6:49:00-6:50:00 > B 7:00:00 > C 7:20:00`,
		},
		{
			name:    "an end after midnight",
			changes: rows("t,23:50,0:30,1200"),
			want: `
				t: A 23:49:00-23:50:00 > B 24:00:00 > C 24:20:00
				t: A 24:09:00-24:10:00 > B 24:20:00 > C 24:40:00`,
			notes: "past_midnight frequencies.txt:2 t: 00:30:00 after 23:50:00 is read as 24:30:00",
		},
		{
			name:    "too many in a row",
			changes: rows("t,0:00,24:00,1"),
			err:     "frequencies.txt: line 2: the row makes 86400 runs, more than the limit of 20000",
		},
		{
			name:    "too many in all",
			changes: rows(strings.Repeat("t,0:00,24:00,5\n", 200)),
			err:     "frequencies.txt: line 117: the rows so far make more runs than the limit of 2000000",
		},
	})
}

func TestExactTimes(t *testing.T) {
	view := func(t *model.Timetable) string { return fmt.Sprint(t.Routes[0].Trips[0].Headway) }
	row := func(exact string) feed {
		return feed{"frequencies.txt": "trip_id,start_time,end_time,headway_secs,exact_times\nt,6:00,7:00,600," + exact}
	}
	check(t, base, view, []example{
		{name: "blank", changes: row(""), want: "600"},
		{name: "as a data frame writes it", changes: row("1.0"), want: "0"},
		{name: "a word", changes: row("yes"), want: "600", notes: `bad_value frequencies.txt:2 t: exact_times is "yes", not a whole number from 0 to 1`},
	})
}

func TestLinesAndHeadsigns(t *testing.T) {
	view := func(t *model.Timetable) string {
		trip := t.Routes[0].Trips[0]
		return fmt.Sprintf("%v %q %q", t.Lines[trip.Line], trip.Headsign, trip.StopHeadsigns)
	}
	const header = "route_id,route_short_name,route_long_name,route_type,route_color\n"
	check(t, base, view, []example{
		{
			name: "an extended type",
			changes: feed{
				"routes.txt":     header + "q,0,Other,3\nr,1,\"Ring, inner\",1702,#00ff7f",
				"trips.txt":      "route_id,service_id,trip_id,trip_headsign\nr,s,t,Castle",
				"stop_times.txt": "trip_id,departure_time,stop_id,stop_sequence,stop_headsign\nt,8:00,A,1,Bridge\nt,8:10,B,2\nt,8:30,C,3",
			},
			want: `{r 1 Ring, inner Tramways 00FF7F 1702  } "Castle" ["Bridge" "" ""]`,
		},
		{
			name:    "values that cannot be used",
			changes: feed{"routes.txt": header + "r,1,\"Caf\xe9,bus,red,x"},
			want:    `{r 1 "Café Tramways  -1  } "" []`,
			notes: `
				extra_cells routes.txt:2 r: the cells beyond the last column are ignored
				bad_value routes.txt:2 r: route_color is "red", not six hexadecimal digits
				bad_value routes.txt:2 r: route_type is "bus", not a number from 0 to 9999
				legacy_encoding routes.txt:2 : the text is not UTF-8, and is read as Windows-1252`,
		},
	})
}
