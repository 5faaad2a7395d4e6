package timetable

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
)

const (
	// maxDays keeps every time far below model.Never.
	maxDays = 400
	// maxRuns bounds the memory of a build. A country's feed for a year stays below it.
	maxRuns = 250_000_000
)

// Options chooses the dates on which journeys may start.
type Options struct {
	Date string // the first, as 2006-01-02
	Days int
	Zone string // the zone of the timeline, if it is not to be Feeds.Zone
}

// window is the dates asked for.
type window struct {
	first gtfs.Date
	days  int
	zero  time.Time     // local midnight of the first date
	end   model.Seconds // of the last date
}

func newWindow(options Options) (window, error) {
	date, err := time.Parse(time.DateOnly, options.Date)
	if err != nil {
		return window{}, fmt.Errorf("the date %q is not a day written as YYYY-MM-DD", options.Date)
	}
	if options.Days < 1 || options.Days > maxDays {
		return window{}, fmt.Errorf("cannot build %d days: the limit is 1 to %d", options.Days, maxDays)
	}
	zone, err := gtfs.LoadZone(options.Zone)
	if err != nil {
		return window{}, err
	}
	w := window{first: gtfs.DateOf(date), days: options.Days, zero: gtfs.DateOf(date).Midnight(zone)}
	w.end = w.at((w.first + gtfs.Date(w.days)).Midnight(zone))
	return w, nil
}

// at places an instant on the timeline.
func (w window) at(t time.Time) model.Seconds { return model.Seconds(t.Unix() - w.zero.Unix()) }

func (w window) String() string {
	if w.days == 1 {
		return "on " + w.first.String()
	}
	return fmt.Sprintf("from %s to %s", w.first, w.first+gtfs.Date(w.days-1))
}

// Run returns every run that is under way between the start of the first date and 24 hours after the end of the last,
// whatever its service day. The notes are those on the dates; Feeds.Notes has the others.
// The timetable shares memory with feeds, which it does not change. Progress counts trips.
func Run(ctx context.Context, feeds *Feeds, options Options, progress model.Progress) (*model.Timetable, model.Notes, error) {
	options.Zone = cmp.Or(options.Zone, feeds.Zone)
	w, err := newWindow(options)
	if err != nil {
		return nil, nil, err
	}
	layouts := make([]*layout, len(feeds.Schedules))
	var runs, done, trips int64
	for i := range layouts {
		if layouts[i], err = newLayout(&feeds.Schedules[i], w); err != nil {
			return nil, nil, err
		}
		runs += layouts[i].mostRuns
		trips += int64(len(layouts[i].Trips))
	}
	if runs > maxRuns {
		return nil, nil, fmt.Errorf("the feeds make %d runs %s, more than the limit of %d: build fewer days", runs, w, maxRuns)
	}
	t := &model.Timetable{Model: feeds.Model, Places: feeds.Places, Feeds: feeds.Names, Zone: options.Zone, Date: options.Date, Days: options.Days}
	for _, l := range layouts {
		routes, err := l.routes(ctx, model.LineID(len(t.Lines)))
		if err != nil {
			return nil, nil, err
		}
		t.Rules, t.Links = append(t.Rules, l.rules(model.LineID(len(t.Lines)))...), append(t.Links, l.Links...)
		t.Lines, t.Routes = append(t.Lines, l.Lines...), append(t.Routes, routes...)
		done += int64(len(l.Trips))
		progress.Report(done, trips)
	}
	notes, err := idleness(w, feeds.Names, layouts)
	if err != nil {
		return nil, nil, err
	}
	return t, notes, nil
}

// idleness notes the feeds and the dates on which nothing runs. It fails if that is all of them.
func idleness(w window, names []string, layouts []*layout) (model.Notes, error) {
	var (
		notes model.Notes
		idle  []string
	)
	for i, l := range layouts {
		if l.underWay || slices.Contains(l.served, true) {
			continue
		}
		name, feed := "", "the feed"
		if len(names) > 0 {
			name, feed = names[i], "the feed "+names[i]
		}
		idle = append(idle, feed+" covers "+l.coverage())
		notes.Add("idle_feed", model.Example{ID: name, Reason: fmt.Sprintf("nothing runs %s: %s", w, idle[len(idle)-1])})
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
