package indexer

import (
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// service counts the stops and the trips of each feed.
func service(t *model.Timetable, walking *index.Walking) []index.Service {
	if len(t.Coverage) == 0 {
		return nil
	}
	feeds, byName := make([]index.Service, len(t.Coverage)), map[string]int{}
	for i, c := range t.Coverage {
		feeds[i], byName[c.Feed] = index.Service{Coverage: c, TripsPerDay: make([]int, t.Days)}, i
	}
	feedOf := func(id string) *index.Service {
		name, _, _ := strings.Cut(id, ":")
		return &feeds[byName[name]] // a single feed puts no name in its ids, and is the first
	}
	for v, stop := range t.Places.Stops {
		feed := feedOf(stop.ID)
		feed.WheelchairStops.Add(stop.Wheelchair)
		if feed.Stops++; walking.Snapped[walking.VertexStop[v]] != model.Isolated {
			feed.Snapped++
		}
	}
	for _, route := range t.Routes {
		for i := range route.Trips {
			trip := &route.Trips[i]
			feed := feedOf(trip.ID)
			feed.WheelchairTrips.Add(trip.Wheelchair)
			feed.BicycleTrips.Add(trip.Bikes)
			countRuns(feed.TripsPerDay, trip)
		}
	}
	return feeds
}

// tripsPerDay counts the runs of each date. One that several feeds have counts once.
func tripsPerDay(t *model.Timetable) []int {
	perDay := make([]int, t.Days)
	for _, route := range t.Routes {
		for i := range route.Trips {
			if trip := &route.Trips[i]; !trip.IsDuplicate() {
				countRuns(perDay, trip)
			}
		}
	}
	return perDay
}

// countRuns adds a trip to the count of each date that is one of its service days.
func countRuns(perDay []int, trip *model.Trip) {
	for _, run := range trip.Runs {
		if run.Day >= 0 && int(run.Day) < len(perDay) {
			perDay[run.Day]++
		}
	}
}
