package timetable

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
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
	return window{first: gtfs.DateOf(date), zero: gtfs.DateOf(date).Midnight(zone)}.lasting(options.Days), nil
}

// lasting returns the window with another number of dates.
func (w window) lasting(days int) window {
	w.days, w.end = days, w.at((w.first + gtfs.Date(days)).Midnight(w.zero.Location()))
	return w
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
// whatever its service day. If the service of all feeds ends before the last date asked for, so does the timetable.
// The notes are those on the dates; Feeds.Notes has the others.
// The timetable shares memory with feeds, which it does not change. Progress counts trips.
func Run(ctx context.Context, feeds *Feeds, options Options, progress model.Progress) (*model.Timetable, model.Notes, error) {
	options.Zone = cmp.Or(options.Zone, feeds.Zone)
	w, err := newWindow(options)
	if err != nil {
		return nil, nil, err
	}
	coverages := feeds.coverages()
	w = w.within(coverages)
	layouts := make([]*layout, len(feeds.Schedules))
	var total size
	var done, trips int64
	for i := range layouts {
		if layouts[i], err = newLayout(&feeds.Schedules[i], w, &total); err != nil {
			return nil, nil, feeds.named(i, err)
		}
		trips += int64(len(layouts[i].Trips))
	}
	t := &model.Timetable{Model: feeds.Model, Places: feeds.Places, Feeds: feeds.Names, Zone: options.Zone, Date: options.Date, Days: w.days}
	var duplicates model.Notes
	for i, l := range layouts {
		routes, err := l.routes(ctx, model.LineID(len(t.Lines)))
		if err != nil {
			return nil, nil, err
		}
		l.addRules(t)
		t.Lines, t.Routes = append(t.Lines, l.Lines...), append(t.Routes, routes...)
		t.Coverage = append(t.Coverage, coverages[i].written(l.Schedule))
		if t.Model == model.Rider && i > 0 {
			found, err := markDuplicates(ctx, t, len(t.Routes)-len(routes))
			if err != nil {
				return nil, nil, err
			}
			duplicates.Merge(found)
		}
		done += int64(len(l.Trips))
		progress.Report(done, trips)
	}
	notes, err := idleness(w, coverages, layouts)
	if err != nil {
		return nil, nil, err
	}
	notes.Merge(duplicates)
	return t, notes, nil
}

// named puts the name of a feed before an error, if there are several.
func (f *Feeds) named(feed int, err error) error {
	if len(f.Names) == 0 {
		return err
	}
	return fmt.Errorf("gtfs %s: %w", f.Names[feed], err)
}
