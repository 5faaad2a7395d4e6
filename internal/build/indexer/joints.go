package indexer

import (
	"cmp"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// blockWait is the longest that passengers stay in a vehicle between two trips of its block.
const blockWait model.Seconds = 600

// dated is a trip or a block on one service day.
type dated struct {
	name string
	day  int
}

// course is a run from end to end.
type course struct {
	id                 index.RunID
	trip               *model.Trip
	day                int
	first, last        model.StopID
	departure, arrival model.Seconds
}

// joiner finds the pairs of runs between which one may stay seated.
type joiner struct {
	stops     []model.Stop
	noon      time.Time       // of the first date
	linked    map[string]bool // the trips that a link names, and whether one leads on from them
	forbidden map[model.TripLink]bool
	ofTrip    map[dated]course
	ofBlock   map[dated][]course
	pairs     [][2]index.RunID
}

// joints returns those pairs, for a timetable and its layout.
func joints(t *model.Timetable, laidOut *index.Timetable, noon time.Time) [][2]index.RunID {
	j := joiner{
		stops: t.Places.Stops, noon: noon, linked: map[string]bool{}, forbidden: map[model.TripLink]bool{},
		ofTrip: map[dated]course{}, ofBlock: map[dated][]course{},
	}
	next := map[string][]string{}
	for _, link := range t.Links {
		if link.Forbidden {
			j.forbidden[link] = true
		} else if !slices.Contains(next[link.From], link.To) {
			next[link.From] = append(next[link.From], link.To)
			j.linked[link.From] = true
			if _, known := j.linked[link.To]; !known {
				j.linked[link.To] = false
			}
		}
	}
	j.gather(t.Routes, laidOut)
	for _, from := range j.ofTrip {
		for _, to := range next[from.trip.ID] {
			j.followLink(from, to)
		}
	}
	for _, block := range j.ofBlock {
		j.followBlock(block)
	}
	return j.pairs
}

func (j *joiner) gather(routes []model.Route, laidOut *index.Timetable) {
	firstTrip := index.TripID(0)
	for r, route := range routes {
		for run := range laidOut.Runs.At(r) {
			number, day := laidOut.Trip(index.RouteID(r), run)
			trip := &route.Trips[number-firstTrip]
			_, linked := j.linked[trip.ID]
			if trip.Periodic || !linked && trip.Block == "" {
				continue
			}
			c := course{
				id: index.RunID{Route: index.RouteID(r), Run: int32(run)}, trip: trip, day: day,
				first: route.Calls[0].Stop, last: route.Calls[len(route.Calls)-1].Stop,
			}
			if c.departure, c.arrival = laidOut.Span(c.id); linked {
				j.ofTrip[dated{trip.ID, day}] = c
			}
			if block := (dated{trip.Block, day}); trip.Block != "" {
				j.ofBlock[block] = append(j.ofBlock[block], c)
			}
		}
		firstTrip += index.TripID(len(route.Trips))
	}
}

// followLink joins a run to that of a trip on the same service day or, if that has left by then, on the next.
func (j *joiner) followLink(from course, trip string) {
	to, runs := j.ofTrip[dated{trip, from.day}]
	if !runs || to.departure < from.arrival {
		// Where the trip does not run on the same day, the next day's run shows when it would have left.
		sameDay := runs
		if to, runs = j.ofTrip[dated{trip, from.day + 1}]; !runs || !sameDay && to.departure-j.dayLength(from.day) >= from.arrival {
			return
		}
	}
	j.pairs = append(j.pairs, [2]index.RunID{from.id, to.id})
}

// dayLength returns how much later the next service day starts, which is not 24 hours when the clocks change.
func (j *joiner) dayLength(day int) model.Seconds {
	zone := j.noon.Location()
	return model.Seconds(model.Noon(j.noon, day+1, zone).Unix() - model.Noon(j.noon, day, zone).Unix())
}

func (j *joiner) followBlock(block []course) {
	slices.SortFunc(block, func(a, b course) int {
		return cmp.Or(cmp.Compare(a.departure, b.departure), cmp.Compare(a.arrival, b.arrival), cmp.Compare(a.trip.ID, b.trip.ID))
	})
	for i, to := range block[1:] {
		from := block[i]
		station := j.stops[from.last].Station
		near := from.last == to.first || station != model.NoStation && station == j.stops[to.first].Station
		forbidden := j.forbidden[model.TripLink{From: from.trip.ID, To: to.trip.ID, Forbidden: true}]
		if near && to.departure-from.arrival <= blockWait && !forbidden && !j.linked[from.trip.ID] {
			j.pairs = append(j.pairs, [2]index.RunID{from.id, to.id})
		}
	}
}
