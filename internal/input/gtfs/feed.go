// Package gtfs reads one GTFS feed into values that hold for all its dates.
// A bad row is left out and noted; a file that cannot be trusted is an error.
package gtfs

import (
	"context"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/input/grouping"
)

// Feed is all that is read from one feed.
type Feed struct {
	Places      model.Places
	Schedule    Schedule
	Attribution []string
	Notes       model.Notes

	// StopsInside says whether the area holds a stop, and SwappedInside whether it would with latitude and longitude swapped.
	StopsInside, SwappedInside bool
}

// Schedule is a feed's trips on all its dates. It is flat, so that it is quickly stored and loaded.
type Schedule struct {
	Zones     []string // the IANA names of the agencies' time zones; the first is the feed's
	Lines     []model.Line
	LineZones []int32 // one index into Zones per line
	Services  []Service
	Trips     []Trip
	Version   string       // the feed_version
	Rules     []model.Rule // their lines are indexes into Lines, and their Days, as those of links, into Services plus 1
	Links     []model.TripLink

	Periods    model.Lists[Period] // per trip
	Patterns   model.Lists[grouping.Call]
	Profiles   model.Lists[model.Seconds]
	Headsigns  model.Lists[int32]          // no or one index into Texts per call
	Sequences  model.Lists[uint32]         // one stop_sequence per call
	Requests   model.Lists[model.Requests] // none, or one per call
	LocalZones model.Lists[int32]          // likewise
	Tracks     []model.Lists[geo.Point]    // no hops, or one for each call but the last
	Texts      []string
}

// Trip is a usable row of trips.txt. Its numbers are indexes into the lists of its Schedule.
type Trip struct {
	ID            string
	Line, Service int32
	Headsign      int32 // in Texts
	ShortName     int32 // likewise
	Block         int32 // likewise
	Periodic      bool  // frequencies.txt names it
	Wheelchair    model.Accessibility
	Bikes         model.Accessibility
	StopHeadsigns int32 // in Headsigns
	Sequences     int32
	Requests      int32
	LocalZones    int32
	Track         int32
	Direction     model.Direction
	Cut           model.Cut
	Terminus      *model.Terminus
	Shape         grouping.Shape
}

// Options says how to read a feed.
type Options struct {
	Model     model.Model
	Name      string       // if set, ids become "Name:id", and notes name files as "Name/file"
	Meter     *table.Meter // counts the bytes of the files
	ReadAhead bool         // decompress on a second goroutine
	Area      geo.Area     // only the calls at stops inside are kept
	Agencies  []string     // the ids or names of those whose lines are kept; none for all
}

// reader holds what the files read so far say, for the files that refer to them.
type reader struct {
	Options
	ctx   context.Context
	files *Files
	feed  Feed

	agencies  []agency
	agencyIDs map[string]int
	locations records[location]
	lines     records[model.Line]
	services  records[service]
	trips     records[trip]
	texts     table.Names
	stopTimes table.Groups[stopTime]
	shapes    shapes

	localZones     table.Names
	wantedServices idSet // nil for all
	namedRules     int   // the rows of transfers.txt that notes name
}

// Read reads a feed. Its errors name the feed's path.
func Read(ctx context.Context, files *Files, options Options) (*Feed, error) {
	r := &reader{Options: options, ctx: ctx, files: files, agencyIDs: map[string]int{}}
	for _, step := range []func() error{
		r.readAgencies, r.chooseAgencies, r.readAttribution, r.readStops, r.selectRows, r.readRoutes, r.readCalendars, r.readTrips,
		r.readFrequencies, r.readStopTimes, r.numberStops, r.assembleTrips, r.findMisplacedStops, r.readShapes, r.readTransfers,
		r.readPathways, r.listEntrances, r.markVehicles,
	} {
		err := step()
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", files.path, err)
		}
	}
	feed := r.feed // a copy, so that the rows can be freed
	return &feed, nil
}

// qualify returns an id as the network knows it.
func (r *reader) qualify(id string) string {
	if r.Name == "" {
		return id
	}
	return r.Name + ":" + id
}
