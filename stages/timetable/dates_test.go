package timetable_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// starts prints each run as its service day and its start in hours.
func starts(t *model.Timetable) string {
	var runs []string
	for _, route := range t.Routes {
		for _, trip := range route.Trips {
			for _, run := range trip.Runs {
				runs = append(runs, fmt.Sprintf("day %d at %v", run.Day, float64(run.Start)/3600))
			}
		}
	}
	return strings.Join(runs, ", ")
}

func daily(first, last string) feed {
	return times("t," + first + ",,A,1\nt,,,B,2\nt," + last + ",,C,3").with(feed{"calendar.txt": everyDay})
}

func TestCalendars(t *testing.T) {
	check(t, base, starts, []example{
		{
			name:    "weekdays, with both ends included",
			changes: feed{"calendar.txt": calendarHeader + "s,1,1,0,1,1,1,1,2023-09-11,2023-09-14"},
			options: timetable.Options{Days: 4},
			want:    "day 0 at 8, day 1 at 32, day 3 at 80",
			notes:   "idle_day :0 2023-09-13: no trip has 2023-09-13 as its service day",
		},
		{
			name:    "only calendar_dates.txt",
			changes: feed{"calendar.txt": "-", "calendar_dates.txt": datesHeader + "s,20230912,1\ns,20230911,1\ns,20230911,2"},
			want:    "day 0 at 8, day 1 at 32",
			notes:   "duplicate_id calendar_dates.txt:4 s: an earlier row is for 2023-09-11 too, and is kept",
		},
		{
			name:    "a date removed",
			changes: feed{"calendar.txt": everyDay, "calendar_dates.txt": datesHeader + "s,20230912,2"},
			want:    "day 0 at 8",
		},
		{
			name:    "a bad row, then a good one",
			changes: feed{"calendar.txt": calendarHeader + "s,yes,1,1,1,1,1,1,20230911,20230912\ns,1,0,0,0,0,0,0,20230911,20230912"},
			want:    "day 0 at 8",
			notes:   `bad_row calendar.txt:2 s: monday is "yes", not a whole number from 0 to 1`,
		},
		{
			name:    "an empty weekday",
			changes: feed{"calendar.txt": calendarHeader + "s,1,,1,1,1,1,1,20230911,20230912"},
			want:    "day 0 at 8",
			notes:   "bad_value calendar.txt:2 s: tuesday is empty, and is read as 0",
		},
		{
			name:    "an ambiguous date",
			changes: feed{"calendar_dates.txt": datesHeader + "s,11/09/2023,1"},
			err:     `calendar_dates.txt: line 2: date "11/09/2023" is ambiguous: write dates as YYYYMMDD`,
		},
		{
			name:    "an expired feed",
			changes: feed{"calendar_dates.txt": datesHeader + "s,20230105,1\nunused,20250101,1"},
			options: timetable.Options{Date: "2024-03-01", Days: 7},
			err:     "nothing runs from 2024-03-01 to 2024-03-07: the feed covers 2023-01-05 to 2023-09-11",
		},
		{name: "only the day after", options: timetable.Options{Date: "2023-09-10"}, err: "nothing runs on 2023-09-10"},
		{name: "too many days", options: timetable.Options{Days: 401}, err: "cannot build 401 days: the limit is 1 to 400"},
		{name: "no date", options: timetable.Options{Date: "11/09/2023"}, err: "YYYY-MM-DD"},
		{name: "no zone", options: timetable.Options{Zone: "Mars"}, err: `unknown time zone "Mars"`},
	})
}

func TestTimeline(t *testing.T) {
	check(t, base, starts, []example{
		{name: "past 24:00", changes: daily("23:30", "24:30"), want: "day -1 at -0.5, day 0 at 23.5, day 1 at 47.5"},
		{name: "past 48:00", changes: daily("49:00", "50:00"), want: "day -2 at 1, day -1 at 25"},
		{name: "ending at time 0", changes: daily("23:00", "24:00"), want: "day -1 at -1, day 0 at 23, day 1 at 47"},
		{name: "starting at the last instant", changes: daily("0:00", "1:00"), want: "day 0 at 0, day 1 at 24, day 2 at 48"},
		{
			name:    "only what is left of the day before",
			changes: times("t,25:00,,A,1\nt,,,B,2\nt,26:00,,C,3").with(feed{"calendar_dates.txt": datesHeader + "s,20230918,1"}),
			options: timetable.Options{Date: "2023-09-12"},
			want:    "day -1 at 1",
			notes:   "idle_day :0 2023-09-12: no trip has 2023-09-12 as its service day",
		},
		{name: "clocks go forward", changes: daily("8:00", "9:00"), options: timetable.Options{Date: "2023-03-26"}, want: "day 0 at 7, day 1 at 31"},
		{name: "clocks go back", changes: daily("0:30", "9:00"), options: timetable.Options{Date: "2023-10-29"}, want: "day 0 at 1.5, day 1 at 25.5"},
		{
			name:    "clocks skip midnight",
			changes: daily("8:00", "9:00").with(feed{"agency.txt": "agency_timezone\nAmerica/Sao_Paulo"}),
			options: timetable.Options{Date: "2017-10-15"},
			want:    "day 0 at 7, day 1 at 31",
		},
		{name: "another zone", options: timetable.Options{Zone: "Europe/Paris"}, want: "day 0 at 9"},
		{
			name:    "zones 25 hours apart",
			changes: daily("23:00", "23:30").with(feed{"agency.txt": "agency_timezone\nPacific/Pago_Pago"}),
			options: timetable.Options{Zone: "Pacific/Kiritimati"},
			want:    "day -2 at 0, day -1 at 24, day 0 at 48",
		},
		{
			name:    "stop_timezone shifts nothing",
			changes: feed{"stops.txt": "stop_id,stop_lat,stop_lon,stop_timezone\nA,1,1,Asia/Tokyo\nB,1,2\nC,1,3"},
			want:    "day 0 at 8",
		},
		{
			name: "agencies in different zones",
			changes: feed{
				"agency.txt": "agency_id,agency_timezone\npt,Europe/Lisbon\nes,Europe/Madrid",
				"routes.txt": "route_id,agency_id,route_type\nr,es,2",
			},
			want: "day 0 at 7",
		},
	})
}

func TestFeedThatRunsOut(t *testing.T) {
	until := func(last string) feed {
		return feed{"calendar.txt": calendarHeader + "s,1,1,1,1,1,1,1,20230901," + last}
	}
	view := func(t *model.Timetable) string {
		c := t.Coverage[0]
		return fmt.Sprintf("%d days, %s %s %s", t.Days, c.First, c.Last, c.Fades)
	}
	week := timetable.Options{Days: 7}
	lasting := second("u,9:00,,A,1\nu,9:10,,B,2").with(feed{
		"trips.txt":       base["trips.txt"] + "\nr,always,u",
		"calendar.txt":    until("20230912")["calendar.txt"] + "\nalways,1,1,1,1,1,1,1,20230101,20991231",
		"frequencies.txt": frequenciesHeader + "t,8:00,18:00,3600",
	})
	check(t, base, view, []example{
		{name: "after the days asked for", changes: until("20230918"), options: week, want: "7 days, 2023-09-01 2023-09-18 2023-09-18"},
		{name: "two days in", changes: until("20230912"), options: week, want: "2 days, 2023-09-01 2023-09-12 2023-09-12"},
		{
			name:    "a calendar that no trip uses",
			changes: until("20230912\nunused,1,1,1,1,1,1,1,20230901,20301231"), options: week,
			want: "2 days, 2023-09-01 2023-09-12 2023-09-12",
		},
		{name: "all but one trip in eleven", changes: lasting, options: week, want: "7 days, 2023-01-01 2099-12-31 2023-09-12"},
		{
			name:    "the day before, with a trip past midnight",
			changes: times("t,25:00,,A,1\nt,26:00,,B,2\nt,50:00,,C,3").with(until("20230910")), options: week,
			err: "nothing runs from 2023-09-11 to 2023-09-17: the feed covers 2023-09-01 to 2023-09-10",
		},
	})

	got, notes, err := build(t, week,
		timetable.Source{Name: "old", Path: base.with(until("20230910")).folder(t)},
		timetable.Source{Name: "long", Path: base.with(until("20230914")).folder(t)},
		timetable.Source{Name: "short", Path: base.folder(t)})
	must(t, err)
	routecheck.Expect(t, "the days of three feeds", fmt.Sprint(got.Days), "4")
	routecheck.Expect(t, "notes", routecheck.Notes(notes),
		"idle_feed :0 old: nothing runs from 2023-09-11 to 2023-09-14: the feed old covers 2023-09-01 to 2023-09-10")
}
