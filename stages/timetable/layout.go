package timetable

import (
	"context"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
)

// zoneDays covers the difference between any two time zones, which is at most 26 hours.
const zoneDays = 2

// layout places the trips of one feed on the timeline.
type layout struct {
	*gtfs.Schedule
	window           window
	earliest, latest int16                   // the service days that can reach the window
	starts           model.Lists[gtfs.Start] // per trip; none if it runs on none of those days
	origins          [][]model.Seconds       // per zone and service day from the earliest on: where its times count from
	days             model.Lists[int16]      // per service: its days that can reach the window
	mostRuns         int64

	served   []bool // per date asked for: it is the service day of a trip
	underWay bool   // a run is under way on a date asked for
}

// newLayout adds what the feed will make to the size of the build, and fails if that is too much.
func newLayout(s *gtfs.Schedule, w window, total *size) (*layout, error) {
	l := &layout{Schedule: s, window: w, served: make([]bool, w.days)}
	var end model.Seconds
	for i := range s.Trips {
		for _, period := range s.Periods.At(i) {
			end = max(end, period.Last()+l.duration(&s.Trips[i]))
		}
	}
	l.earliest, l.latest = -int16(end/model.Day)-zoneDays, int16(w.days+zoneDays)
	for _, name := range s.Zones {
		zone, err := gtfs.LoadZone(name)
		if err != nil {
			return nil, err
		}
		var origins []model.Seconds
		for day := l.earliest; day <= l.latest; day++ {
			origins = append(origins, w.at((w.first + gtfs.Date(day)).Origin(zone)))
		}
		l.origins = append(l.origins, origins)
	}
	for i := range s.Services {
		l.days.Items = l.daysOf(l.days.Items, i)
		l.days.Add()
	}
	var err error
	if l.starts, err = s.Starts(func(trip *gtfs.Trip) bool { return len(l.days.At(int(trip.Service))) > 0 }); err != nil {
		return nil, err
	}
	for i, daily := range l.dailySizes() {
		days := len(l.days.At(i))
		l.mostRuns += daily.runs * int64(days)
		total.add(daily, days)
		if err := total.check(w); err != nil {
			return nil, err
		}
	}
	return l, nil
}

// daysOf appends the days of a service that can reach the window.
func (l *layout) daysOf(days []int16, service int) []int16 {
	for day := l.earliest; day <= l.latest; day++ {
		if l.Services[service].RunsOn(l.window.first + gtfs.Date(day)) {
			days = append(days, day)
		}
	}
	return days
}

// dailySizes returns what each service makes on one of its days.
func (l *layout) dailySizes() []size {
	sizes := make([]size, len(l.Services))
	for i := range l.Trips {
		trip, runs := &l.Trips[i], int64(len(l.starts.At(i)))
		calls, hours := int64(len(l.Patterns.At(int(trip.Shape.Pattern)))), int64(l.duration(trip)/3600+1)
		sizes[trip.Service].add(size{trips: runs, events: runs * calls, runs: runs, hours: runs * hours}, 1)
	}
	return sizes
}

// duration returns the time from a trip's first event to its last.
func (l *layout) duration(trip *gtfs.Trip) model.Seconds {
	profile := l.Profiles.At(int(trip.Shape.Profile))
	return profile[len(profile)-1]
}

// routes returns the feed's routes, with its lines numbered from firstLine.
func (l *layout) routes(ctx context.Context, firstLine model.LineID) ([]model.Route, error) {
	// There is a list of runs for each item of starts.
	runs := model.Lists[model.Run]{Items: make([]model.Run, 0, l.mostRuns)}
	for i := range l.Trips {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, start := range l.starts.At(i) {
			l.addRuns(&runs, &l.Trips[i], start.Time)
		}
	}
	headsigns, tracks := l.stopHeadsigns(), l.tracks()
	trips := model.Group(l.Patterns.Len(), func(add func(int, model.Trip)) {
		next := 0
		for i, t := range l.Trips {
			trip := model.Trip{
				ID: t.ID, Line: firstLine + model.LineID(t.Line), Block: l.Texts[t.Block], Periodic: t.Periodic,
				Headsign: l.Texts[t.Headsign], StopHeadsigns: headsigns[t.StopHeadsigns], Sequences: l.Sequences.At(int(t.Sequences)),
				Requests: l.Requests.At(int(t.Requests)), Track: tracks[t.Track], Wheelchair: t.Wheelchair,
				Direction: t.Direction, LocalZones: l.LocalZones.At(int(t.LocalZones)), Cut: t.Cut,
				ShortName: l.Texts[t.ShortName], Terminus: t.Terminus, Bikes: t.Bikes,
			}
			trip.Arrivals, trip.Departures = grouping.Times(l.Profiles.At(int(t.Shape.Profile)))
			for _, start := range l.starts.At(i) {
				trip.Headway = start.Headway
				if trip.Runs = slices.Clip(runs.At(next)); len(trip.Runs) > 0 {
					add(int(t.Shape.Pattern), trip)
				}
				next++
			}
		}
	})
	return grouping.Build(ctx, l.Patterns, trips)
}

// addRuns adds the list of those runs, of a trip at one start, that a journey can use.
func (l *layout) addRuns(runs *model.Lists[model.Run], trip *gtfs.Trip, start model.Seconds) {
	origins, duration := l.origins[l.LineZones[trip.Line]], l.duration(trip)
	for _, day := range l.days.At(int(trip.Service)) {
		if 0 <= day && int(day) < l.window.days {
			l.served[day] = true
		}
		if at := origins[day-l.earliest] + start; at+duration >= 0 && at <= l.window.end+model.Day {
			runs.Items = append(runs.Items, model.Run{Start: at, Day: day})
			l.underWay = l.underWay || at < l.window.end
		}
	}
	runs.Add()
}

// tracks returns the hops of each of Tracks.
func (l *layout) tracks() [][][]geo.Point {
	tracks := make([][][]geo.Point, len(l.Tracks))
	for i, hops := range l.Tracks {
		for hop := range hops.Len() {
			tracks[i] = append(tracks[i], hops.At(hop))
		}
	}
	return tracks
}

// stopHeadsigns returns the texts of each list in Headsigns.
func (l *layout) stopHeadsigns() [][]string {
	lists := make([][]string, l.Headsigns.Len())
	for i := range lists {
		for _, text := range l.Headsigns.At(i) {
			lists[i] = append(lists[i], l.Texts[text])
		}
	}
	return lists
}
