package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/cache"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/plain"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// Raise a stage's version whenever it may give another output or other notes for the same input.
// That of hubs also covers indexer.Walking.
const (
	extractVersion   = 4
	timetableVersion = 9
	plainVersion     = 2
	snapVersion      = 4
	closureVersion   = 2
	hubsVersion      = 4
)

func (b *build) extract(ctx context.Context) (*output[model.Streets], error) {
	inputs := []any{extractVersion, identities(b.osm), b.area}
	streets, err := cachedStage(ctx, b, Extract, inputs, func(progress model.Progress) (*model.Streets, summary, error) {
		streets, notes, err := b.parseExtracts(ctx, progress, b.osm...)
		if err = checkRead(ctx, err, b.osm...); err != nil {
			return nil, summary{}, err
		}
		result := counts(len(streets.Nodes), "nodes", streets.Ways.Len(), "ways")
		return streets, summary{Result: result, Notes: notes, Digest: streetsDigest(streets)}, nil
	})
	if missesArea(err) && b.Until != Extract {
		// Whether the area misses the stops too tells a wrong area from a wrong extract.
		if _, ofFeeds := b.readFeeds(ctx, nil); missesArea(ofFeeds) {
			return nil, ofFeeds
		}
	}
	return streets, err
}

// timetable caches two outputs: the feeds, which serve every date, and the timetable of this build's dates.
func (b *build) timetable(ctx context.Context) (*model.Timetable, error) {
	dated, err := runStage(ctx, b, Timetable, func(progress model.Progress) (*output[model.Timetable], error) {
		feeds, err := b.readFeeds(ctx, progress)
		if err != nil {
			return nil, err
		}
		zone, err := time.LoadLocation(cmp.Or(b.City.Zone, feeds.Zone))
		if err != nil {
			return nil, err
		}
		date := cmp.Or(string(b.City.Date), b.report.Started.In(zone).Format(time.DateOnly))
		dated, err := b.expand(ctx, feeds, timetable.Options{Date: date, Days: b.City.Days, Zone: b.City.Zone})
		if err != nil {
			return nil, err
		}
		b.feedAttribution = feeds.Attribution
		dated.cached = dated.cached && feeds.cached
		_, err = dated.load(ctx)
		return dated, err
	})
	if err != nil {
		return nil, err
	}
	return dated.value, nil
}

func (b *build) readFeeds(ctx context.Context, progress model.Progress) (*output[timetable.Feeds], error) {
	return produce(ctx, b, "feeds", []any{timetableVersion, b.City.Model, identities(b.feeds), b.area, b.agencies(), b.bikesAllowed()}, func() (*timetable.Feeds, summary, error) {
		feeds, err := b.parseFeeds(ctx, progress, b.feeds...)
		if err = checkRead(ctx, err, b.feeds...); err != nil {
			return nil, summary{}, err
		}
		return feeds, summary{Zone: feeds.Zone, Attribution: feeds.Attribution}, nil
	})
}

func (b *build) expand(ctx context.Context, feeds *output[timetable.Feeds], options timetable.Options) (*output[model.Timetable], error) {
	return produce(ctx, b, string(Timetable), []any{feeds.Digest, options}, func() (*model.Timetable, summary, error) {
		read, err := feeds.load(ctx)
		if err != nil {
			return nil, summary{}, err
		}
		t, ofDates, err := timetable.Run(ctx, read, options, nil)
		if err != nil {
			return nil, summary{}, err
		}
		var notes model.Notes
		notes.Merge(read.Notes)
		notes.Merge(ofDates)
		return t, summary{Result: describeTimetable(t), Notes: notes}, nil
	})
}

func describeTimetable(t *model.Timetable) string {
	return counts(len(t.Places.Stops), "stops", len(t.Routes), "routes")
}

// readPlain stands for extract, timetable and snap, and is reported as the second.
func (b *build) readPlain(ctx context.Context) (*model.Timetable, *output[model.Footpaths], error) {
	read, err := cachedStage(ctx, b, Timetable, []any{plainVersion, identities(b.plain)}, func(progress model.Progress) (*plain.Instance, summary, error) {
		instance, err := plain.Read(ctx, b.Plain, progress)
		if err = checkRead(ctx, err, b.plain...); err != nil {
			return nil, summary{}, err
		}
		return instance, summary{Result: describeTimetable(instance.Timetable), Notes: instance.Notes}, nil
	})
	if err != nil {
		return nil, nil, err
	}
	instance, err := read.load(ctx)
	if err != nil {
		return nil, nil, err
	}
	walks := slices.DeleteFunc(identities(b.plain), func(s index.Source) bool { return strings.HasPrefix(s.Name, "stop_times") })
	digest := cache.Key(plainVersion, walks, placesDigest(&instance.Timetable.Places))
	return instance.Timetable, &output[model.Footpaths]{summary: summary{Digest: digest}, value: instance.Footpaths}, nil
}

func counts(n int, things string, m int, others string) string {
	return fmt.Sprintf("%s %s, %s %s", report.Number(n), things, report.Number(m), others)
}
