package timetable_test

import (
	"fmt"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// duplicates prints each trip that repeats another, with that one and its own service days.
func duplicates(t *model.Timetable) (text string) {
	for _, route := range t.Routes {
		for _, trip := range route.Trips {
			if trip.IsDuplicate() {
				text += fmt.Sprintf("%s = %s %+d on", trip.ID, trip.SameAs.Trip, trip.SameAs.Days)
				for _, run := range trip.Runs {
					text += fmt.Sprint(" ", run.Day)
				}
				text += "; "
			}
		}
	}
	return text
}

func TestRunsInTwoFeeds(t *testing.T) {
	national := line.withTrips("t train A@8:00 B@8:10 D@8:20\nnight train A@0:30 B@0:40")
	// P is 89 m from A, and Q 111 m.
	regional := line.with(feed{"stops.txt": "+P,Alpha,41.0008,-8\nQ,Alpha,40.999,-8"})
	for name, c := range map[string]struct {
		trips   string
		changes feed
		want    string
	}{
		"near stops, a finer type":   {trips: "u express P@8:00 B@8:10 D@8:20", want: "b:u = a:t +0 on 0 1; "},
		"a stop too far off":         {trips: "u train Q@8:00 B@8:10 D@8:20"},
		"another kind of vehicle":    {trips: "u bus A@8:00 B@8:10 D@8:20"},
		"another time":               {trips: "u train A@8:00 B@8:11 D@8:20"},
		"a part of the run":          {trips: "u train A@8:00 B@8:10"},
		"coupled trains":             {trips: "u train A@8:00 B@8:10 D@8:20\nv train A@8:00 B@8:10 D@8:20", want: "b:u = a:t +0 on 0 1; "},
		"another day's service":      {trips: "u train A@24:30 B@24:40", want: "b:u = a:night +1 on -1 0; "},
		"one run of a frequency":     {"u train A@0:00 B@0:10 D@0:20", feed{"frequencies.txt": frequenciesHeader + "u,7:00,9:00,1800"}, "b:u = a:t +0 on 0 1; "},
		"a feed of another timezone": {"u train A@9:00 B@9:10 D@9:20", feed{"agency.txt": "agency_timezone\nEurope/Madrid"}, "b:u = a:t +0 on 0 1; "},
	} {
		got, _ := mustRide(t, national, regional.withTrips(c.trips).with(c.changes))
		routecheck.Expect(t, name, duplicates(got), c.want)
	}
}

func TestARunIsADuplicateOnlyOnTheDaysOfBothFeeds(t *testing.T) {
	daily := line.withTrips("t train A@8:00 B@8:10")
	mondays := daily.with(feed{"calendar.txt": calendarHeader + "s,1,0,0,0,0,0,0,20230101,20231231"})
	got, notes := mustRide(t, mondays, daily, daily)
	routecheck.Expect(t, "duplicates", duplicates(got), "b:t = a:t +0 on 0; c:t = a:t +0 on 0; c:t = b:t +0 on 1; ")
	routecheck.Expect(t, "stops", fmt.Sprint(got.SameStops), "[{2 0} {3 1} {4 0} {4 2} {5 1} {5 3}]")
	routecheck.Expect(t, "notes", notes, `
		duplicate_run :0 b:t: on 1 of the days its run is that of trip "a:t", which is ridden instead
		duplicate_run :0 c:t: on 1 of the days its run is that of trip "a:t", which is ridden instead
		duplicate_run :0 c:t: on 1 of the days its run is that of trip "b:t", which is ridden instead`)

	paper, _, err := ride(t, timetable.ReadOptions{Model: model.Paper}, timetable.Options{}, daily, daily)
	must(t, err)
	routecheck.Expect(t, "in the paper's model", duplicates(paper), "")
}
