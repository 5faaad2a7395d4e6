package pipeline

import (
	"context"
	"errors"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/stages/extract"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// parseExtracts reads what the build keeps of some extracts, without the cache.
func (b *build) parseExtracts(ctx context.Context, progress model.Progress, extracts ...source) (*model.Streets, model.Notes, error) {
	var paths []string
	for _, s := range extracts {
		paths = append(paths, s.path)
	}
	return extract.RunWith(ctx, paths, extract.Options{Area: b.area, Cycleways: true, Threads: b.Threads}, progress)
}

// parseFeeds reads what the build keeps of some feeds, without the cache.
func (b *build) parseFeeds(ctx context.Context, progress model.Progress, feeds ...source) (*timetable.Feeds, error) {
	var sources []timetable.Source
	for _, s := range feeds {
		sources = append(sources, timetable.Source{Name: s.Name, Path: s.path})
	}
	options := timetable.ReadOptions{Model: b.City.Model, Area: b.area, Agencies: b.agencies(), BikesAllowed: b.bikesAllowed(), Threads: b.Threads}
	return timetable.ReadWith(ctx, sources, options, progress)
}

// agencies lists those to keep, for each feed that does not keep all.
func (b *build) agencies() map[string][]string {
	byFeed := map[string][]string{}
	for _, feed := range b.City.GTFS {
		if len(feed.Agencies) > 0 {
			byFeed[feed.Name] = feed.Agencies
		}
	}
	return byFeed
}

// bikesAllowed lists the feeds whose trips take bicycles unless they say otherwise.
func (b *build) bikesAllowed() (feeds []string) {
	for _, feed := range b.City.GTFS {
		if feed.Bikes == city.BikesAllowed {
			feeds = append(feeds, feed.Name)
		}
	}
	return feeds
}

// tryExtract reads one extract as the stage would, and forgets what it holds.
func (b *build) tryExtract(ctx context.Context, s *source) error {
	_, _, err := b.parseExtracts(ctx, nil, *s)
	return faultOfSource(err)
}

// tryFeed does the same for one feed.
func (b *build) tryFeed(ctx context.Context, s *source) error {
	_, err := b.parseFeeds(ctx, nil, *s)
	return faultOfSource(err)
}

// faultOfSource drops the error of an area that misses one source, since another may cover it.
func faultOfSource(err error) error {
	if missesArea(err) {
		return nil
	}
	return err
}

func missesArea(err error) bool {
	_, misses := errors.AsType[*geo.OutsideError](err)
	return misses
}
