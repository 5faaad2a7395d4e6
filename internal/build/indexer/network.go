package indexer

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Network adds a timetable to the walking part that was packed for its stops.
func Network(ctx context.Context, walking *index.Walking, timetable *model.Timetable, origin index.Origin, threads int) (*index.Network, error) {
	if got := len(timetable.Places.Stops); got != walking.Counts.Stops {
		return nil, fmt.Errorf("the timetable has %d stops, but the labels are for %d", got, walking.Counts.Stops)
	}
	date, zone, err := firstDate(timetable)
	if err != nil {
		return nil, err
	}
	meta := describe(timetable, date, zone, walking.Counts, origin)
	if err := checkLimits(timetable); err != nil {
		return nil, err
	}
	meta.Service = service(timetable, walking)
	n := &index.Network{Meta: meta, Walking: *walking}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(threads, 1))
	group.Go(func() (err error) {
		n.Connections, err = connections(ctx, timetable.Routes)
		n.Rides = rides(timetable)
		return err
	})
	group.Go(func() (err error) {
		n.Timetable = routes(timetable, walking.VertexStop)
		r := &n.Timetable.Rules
		*r = rules(timetable, walking.VertexStop)
		r.Alighting.Leeways, r.Boarding.Leeways = r.FindLeeways(&walking.Unrestricted)
		n.Timetable.Join(joints(timetable, &n.Timetable, model.Noon(date, 0, zone)))
		n.Landmarks = landmarks(&walking.Unrestricted, &n.Timetable)
		n.Timetable.Exits = exits(&walking.Unrestricted, &n.Timetable)
		n.Names, err = names(timetable, walking.VertexStop)
		return err
	})
	err = group.Wait()
	n.Meta.Rules = countRules(timetable, &n.Timetable.Rules)
	if r := &n.Timetable.Rules; !r.Named() && !r.Joined() {
		n.Connections.VehicleTrip = nil
	}
	return n, err
}

// firstDate returns a timetable's first date, in UTC, and its zone.
func firstDate(t *model.Timetable) (date time.Time, zone *time.Location, err error) {
	if zone, err = time.LoadLocation(t.Zone); err == nil {
		date, err = time.Parse(time.DateOnly, t.Date)
	}
	return date, zone, err
}

func describe(t *model.Timetable, date time.Time, zone *time.Location, counts index.Counts, origin index.Origin) index.Meta {
	start := model.Midnight(date, zone).Unix()
	m := index.Meta{
		Origin: origin, Model: cmp.Or(t.Model, model.Paper), Zone: t.Zone, Date: t.Date, Days: t.Days, Feeds: t.Feeds,
		Epoch: start, End: model.Seconds(model.Midnight(date.AddDate(0, 0, t.Days), zone).Unix() - start),
		Counts: counts, TripsPerDay: make([]int, t.Days),
	}
	// Empty and nil lists must give the same bytes, because the stage cache does not tell them apart.
	m.Feeds, m.Sources = append([]string{}, m.Feeds...), append([]index.Source{}, m.Sources...)
	m.Attribution = append([]string{}, m.Attribution...)
	m.Stations, m.Lines, m.Routes = len(t.Places.Stations), len(t.Lines), len(t.Routes)
	for _, route := range t.Routes {
		m.Trips += len(route.Trips)
		m.Events += len(route.Trips) * len(route.Calls)
		for _, trip := range route.Trips {
			countRuns(m.TripsPerDay, &trip)
		}
	}
	return m
}

func checkLimits(t *model.Timetable) error {
	calls := 0
	for _, route := range t.Routes {
		calls += len(route.Calls)
		for _, trip := range route.Trips {
			if max(duration(&trip), -trip.Runs[0].Start, trip.Runs[len(trip.Runs)-1].Start) >= index.MaxTime {
				return fmt.Errorf("trip %q has a time past the limit of %d s", trip.ID, index.MaxTime)
			}
		}
	}
	if calls > index.MaxCalls {
		return fmt.Errorf("the routes have %d calls in all, past the limit of %d", calls, index.MaxCalls)
	}
	return nil
}

func duration(trip *model.Trip) model.Seconds { return trip.Departures[len(trip.Departures)-1] }
