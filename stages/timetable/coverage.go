package timetable

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
)

// coverage is a model.Coverage in dates that can be counted with.
type coverage struct {
	feed               string
	dated              bool
	first, last, fades gtfs.Date
}

// coverages returns the dates of each feed.
func (f *Feeds) coverages() []coverage {
	all := make([]coverage, len(f.Schedules))
	for i := range all {
		if all[i] = coverageOf(&f.Schedules[i]); len(f.Names) > 0 {
			all[i].feed = f.Names[i]
		}
	}
	return all
}

// coverageOf sweeps over the dates, counting a trip from its first service day to its last.
func coverageOf(s *gtfs.Schedule) coverage {
	trips := make([]int, len(s.Services))
	for i, trip := range s.Trips {
		for _, period := range s.Periods.At(i) {
			trips[trip.Service] += int(period.Runs)
		}
	}
	changes := map[gtfs.Date]int{}
	for i, count := range trips {
		if ends := s.Services[i].Ends(); count > 0 && len(ends) > 0 {
			changes[slices.Min(ends)] += count
			changes[slices.Max(ends)+1] -= count
		}
	}
	dates := slices.Sorted(maps.Keys(changes))
	if len(dates) == 0 {
		return coverage{}
	}
	c := coverage{dated: true, first: dates[0], last: dates[len(dates)-1] - 1}
	current, most := 0, 0
	for _, date := range dates {
		if 10*current >= most {
			c.fades = date - 1
		}
		current += changes[date]
		most = max(most, current)
	}
	return c
}

func (c coverage) reaches(date gtfs.Date) bool { return c.dated && date <= c.last }

func (c coverage) String() string {
	feed := strings.TrimSpace("the feed " + c.feed)
	if !c.dated {
		return feed + " covers no date at all"
	}
	return fmt.Sprintf("%s covers %s to %s", feed, c.first, c.last)
}

func (c coverage) written(s *gtfs.Schedule) model.Coverage {
	w := model.Coverage{Feed: c.feed, Version: s.Version, Zone: s.Zones[0], Rules: len(s.Rules) + len(s.Links)}
	if c.dated {
		w.First, w.Last, w.Fades = c.first.String(), c.last.String(), c.fades.String()
	}
	return w
}

// within returns the window without the dates after the last of every feed, unless that is all of them.
func (w window) within(coverages []coverage) window {
	for days := w.days; days > 0; days-- {
		if slices.ContainsFunc(coverages, func(c coverage) bool { return c.reaches(w.first + gtfs.Date(days-1)) }) {
			return w.lasting(days)
		}
	}
	return w
}

// idleness notes the feeds and the dates on which nothing runs. It fails if that is all of them.
// What a feed's last date leaves running after midnight does not make a service.
func idleness(w window, coverages []coverage, layouts []*layout) (model.Notes, error) {
	var (
		notes model.Notes
		idle  []string
	)
	for i, c := range coverages {
		if l := layouts[i]; !c.reaches(w.first) || !l.underWay && !slices.Contains(l.served, true) {
			idle = append(idle, c.String())
			notes.Add("idle_feed", model.Example{ID: c.feed, Reason: fmt.Sprintf("nothing runs %s: %s", w, c)})
		}
	}
	if len(idle) == len(layouts) {
		return nil, fmt.Errorf("nothing runs %s: %s", w, strings.Join(idle, "; "))
	}
	for day := range w.days {
		if !slices.ContainsFunc(layouts, func(l *layout) bool { return l.served[day] }) {
			date := (w.first + gtfs.Date(day)).String()
			notes.Add("idle_day", model.Example{ID: date, Reason: "no trip has " + date + " as its service day"})
		}
	}
	return notes, nil
}
