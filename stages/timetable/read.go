// Package timetable turns GTFS feeds into the paper's stops, routes and trips.
// ReadWith parses the feeds once, for all dates; Run lays the trips of some dates out on one timeline.
package timetable

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
)

// Source is a GTFS feed: a zip archive or a folder.
type Source struct {
	Name string // the prefix of its ids, if there are several feeds
	Path string
}

// Feeds is what some feeds say about all their dates. It can be stored with encoding/gob.
type Feeds struct {
	Model       model.Model
	Places      model.Places
	Zone        string // of the first feed
	Notes       model.Notes
	Attribution []string

	Names     []string        // the prefixes of ids; empty if there is only one feed
	Schedules []gtfs.Schedule // one per feed, with its stops numbered as in Places
}

// Read reads whole feeds for the model "paper".
//
// Deprecated: use ReadWith.
func Read(ctx context.Context, sources []Source, threads int, progress model.Progress) (*Feeds, error) {
	return ReadWith(ctx, sources, ReadOptions{Model: model.Paper, Threads: threads}, progress)
}

// ReadAs reads whole feeds for a model.
//
// Deprecated: use ReadWith.
func ReadAs(ctx context.Context, as model.Model, sources []Source, threads int, progress model.Progress) (*Feeds, error) {
	return ReadWith(ctx, sources, ReadOptions{Model: as, Threads: threads}, progress)
}

// ReadOptions says how to read feeds, and what to keep of them.
type ReadOptions struct {
	Model model.Model // "paper" or "rider"
	// Area keeps only the calls at stops inside it. A trip rides through what is outside.
	Area geo.Area
	// Agencies has, by the Name of a source, the ids or names of the agencies whose lines are kept. Without any, all are.
	Agencies map[string][]string
	// BikesAllowed has the Names of the sources whose trips take bicycles unless they say otherwise.
	BikesAllowed []string
	Threads      int
}

// ReadWith parses feeds. Progress counts their bytes, uncompressed.
func ReadWith(ctx context.Context, sources []Source, o ReadOptions, progress model.Progress) (*Feeds, error) {
	as := o.Model
	if as != model.Paper && as != model.Rider {
		return nil, fmt.Errorf("the model %q is neither %s nor %s", as, model.Paper, model.Rider)
	}
	names, err := prefixes(sources)
	if err != nil {
		return nil, err
	}
	meter := &table.Meter{Progress: progress}
	files, options := make([]*gtfs.Files, len(sources)), make([]gtfs.Options, len(sources))
	for i, source := range sources {
		if files[i], err = gtfs.Open(source.Path); err != nil {
			return nil, err
		}
		defer files[i].Close()
		options[i] = gtfs.Options{Model: as, Meter: meter, ReadAhead: o.Threads > len(sources), Area: o.Area, Agencies: o.Agencies[source.Name]}
		if names != nil {
			options[i].Name = names[i]
		}
		meter.Total += files[i].Size(options[i])
	}

	// One failure does not stop the other feeds, so that the error is the same on every run.
	var group errgroup.Group
	group.SetLimit(max(o.Threads, 1))
	parsed, failures := make([]*gtfs.Feed, len(sources)), make([]error, len(sources))
	for i := range sources {
		group.Go(func() error {
			parsed[i], failures[i] = gtfs.Read(ctx, files[i], options[i])
			return ctx.Err()
		})
	}
	if err := cmp.Or(group.Wait(), errors.Join(failures...)); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(parsed, func(feed *gtfs.Feed) bool { return len(feed.Schedule.Trips) > 0 }) {
		return nil, whyNoTrips(sources, parsed, o)
	}
	for i, source := range sources {
		if slices.Contains(o.BikesAllowed, source.Name) {
			allowBikes(parsed[i].Schedule.Trips)
		}
	}
	return merge(as, names, parsed), nil
}

func allowBikes(trips []gtfs.Trip) {
	for i := range trips {
		trips[i].Bikes = cmp.Or(trips[i].Bikes, model.Accessible)
	}
}

// whyNoTrips explains feeds that have been read, and have no trip.
func whyNoTrips(sources []Source, parsed []*gtfs.Feed, o ReadOptions) error {
	anyFeed := func(holds func(*gtfs.Feed) bool) bool { return slices.ContainsFunc(parsed, holds) }
	switch {
	case o.Area.Cuts() && !anyFeed(func(f *gtfs.Feed) bool { return f.StopsInside }):
		return geo.NoneInside("stop of the feeds", anyFeed(func(f *gtfs.Feed) bool { return f.SwappedInside }))
	case anyFeed(func(f *gtfs.Feed) bool { return len(f.Schedule.Lines) > 0 }):
		return fmt.Errorf("%s: every trip runs on demand, so there is no timetable", sources[0].Path)
	case o.Area.Cuts():
		return geo.NoneInside("two stops of one trip", false)
	}
	return fmt.Errorf("%s: the agencies that are kept have no trips", sources[0].Path)
}

// prefixes returns the names of several sources, or none for a single one.
func prefixes(sources []Source) ([]string, error) {
	switch len(sources) {
	case 0:
		return nil, errors.New("no GTFS feed is given")
	case 1:
		return nil, nil
	}
	var names []string
	for _, source := range sources {
		if source.Name == "" || strings.Contains(source.Name, ":") {
			return nil, fmt.Errorf("%s: each of several feeds needs a name without a colon, not %q", source.Path, source.Name)
		}
		if slices.Contains(names, source.Name) {
			return nil, fmt.Errorf("%s: another feed is named %q too", source.Path, source.Name)
		}
		names = append(names, source.Name)
	}
	return names, nil
}
