package timetable

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
)

// sameStopMetres is how far apart two feeds may put one stop.
const sameStopMetres = 100

// keptRun is a run of an earlier feed.
type keptRun struct {
	route *model.Route
	trip  *model.Trip
	run   *model.Run
}

// duplicates finds the runs of a feed that an earlier feed has too: those of the same kind of vehicle, with the same
// times, at stops that are near. Two runs of one feed are never taken for one, since they may be coupled trains.
type duplicates struct {
	*model.Timetable
	earlier   []*model.Route // in order of the latitude of their first stop
	taken     map[*model.Run]bool
	sameStops map[model.SameStop]bool
	notes     model.Notes
}

// markDuplicates marks them in the last routes of a timetable, which are those of one feed.
func markDuplicates(ctx context.Context, t *model.Timetable, first int) (model.Notes, error) {
	d := duplicates{Timetable: t, taken: map[*model.Run]bool{}, sameStops: map[model.SameStop]bool{}}
	for i := range t.Routes[:first] {
		d.earlier = append(d.earlier, &t.Routes[i])
	}
	slices.SortStableFunc(d.earlier, func(a, b *model.Route) int { return cmp.Compare(d.north(a), d.north(b)) })
	for i := first; i < len(t.Routes); i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		route := &t.Routes[i]
		if runs := d.runsAlong(route); len(runs) > 0 {
			var trips []model.Trip
			for _, trip := range route.Trips {
				trips = append(trips, d.divide(route, trip, runs)...)
			}
			route.Trips = trips
		}
	}
	t.SameStops = append(t.SameStops, slices.SortedFunc(maps.Keys(d.sameStops), func(a, b model.SameStop) int {
		return cmp.Or(cmp.Compare(a.Duplicate, b.Duplicate), cmp.Compare(a.Kept, b.Kept))
	})...)
	return d.notes, nil
}

// north returns how many metres north of the equator a route starts.
func (d *duplicates) north(route *model.Route) float64 {
	return geo.Radians(d.Places.Stops[route.Calls[0].Stop].Point.Lat) * geo.EarthRadius
}

// runsAlong returns the runs of the earlier routes that call near the stops of a route, by their first departure.
func (d *duplicates) runsAlong(route *model.Route) map[model.Seconds][]keptRun {
	north, runs := d.north(route), map[model.Seconds][]keptRun{}
	start, _ := slices.BinarySearchFunc(d.earlier, north-sameStopMetres, func(r *model.Route, least float64) int { return cmp.Compare(d.north(r), least) })
	for _, other := range d.earlier[start:] {
		if math.Abs(d.north(other)-north) > sameStopMetres {
			break
		}
		if !slices.EqualFunc(route.Calls, other.Calls, d.areNear) {
			continue
		}
		for i := range other.Trips {
			trip := &other.Trips[i]
			for k := 0; k < len(trip.Runs) && !trip.IsDuplicate(); k++ {
				departure := trip.Runs[k].Start + trip.Departures[0]
				runs[departure] = append(runs[departure], keptRun{other, trip, &trip.Runs[k]})
			}
		}
	}
	return runs
}

func (d *duplicates) areNear(a, b model.Call) bool {
	p, q := d.Places.Stops[a.Stop].Point, d.Places.Stops[b.Stop].Point
	return p != geo.Nowhere && q != geo.Nowhere && geo.Distance(p, q) <= sameStopMetres
}

// divide returns a trip once for each trip whose runs it repeats, and once with the runs that are its own.
func (d *duplicates) divide(route *model.Route, trip model.Trip, earlier map[model.Seconds][]keptRun) (trips []model.Trip) {
	runs := trip.Runs
	trip.Runs = nil
	for _, run := range runs {
		trip.SameAs = model.SameAs{}
		candidates := earlier[run.Start+trip.Departures[0]]
		if i := slices.IndexFunc(candidates, func(k keptRun) bool { return !d.taken[k.run] && d.areAlike(&trip, k.trip) }); i >= 0 {
			kept := candidates[i]
			d.taken[kept.run], trip.SameAs = true, model.SameAs{Trip: kept.trip.ID, Days: kept.run.Day - run.Day}
			for position, call := range route.Calls {
				d.sameStops[model.SameStop{Duplicate: call.Stop, Kept: kept.route.Calls[position].Stop}] = true
			}
		}
		i := slices.IndexFunc(trips, func(t model.Trip) bool { return t.SameAs == trip.SameAs })
		if i < 0 {
			i, trips = len(trips), append(trips, trip)
		}
		trips[i].Runs = append(trips[i].Runs, run)
	}
	for _, t := range trips {
		if t.IsDuplicate() {
			reason := fmt.Sprintf("on %d of the days its run is that of trip %.60q, which is ridden instead", len(t.Runs), t.SameAs.Trip)
			d.notes.Add("duplicate_run", model.Example{ID: t.ID, Reason: reason})
		}
	}
	return trips
}

// areAlike compares the vehicles of two trips with as many calls, and their times from the first departure to the last arrival.
func (d *duplicates) areAlike(a, b *model.Trip) bool {
	shift := a.Departures[0] - b.Departures[0]
	same := func(x, y model.Seconds) bool { return x-y == shift }
	last := len(a.Arrivals) - 1
	return gtfs.SameKind(d.Lines[a.Line].Type, d.Lines[b.Line].Type) &&
		slices.EqualFunc(a.Arrivals[1:], b.Arrivals[1:], same) && slices.EqualFunc(a.Departures[:last], b.Departures[:last], same)
}
