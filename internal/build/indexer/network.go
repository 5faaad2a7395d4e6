package indexer

import (
	"cmp"
	"context"
	"fmt"
	"slices"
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
	l, err := layOut(timetable)
	if err != nil {
		return nil, err
	}
	if err := checkLimits(&l.Timetable); err != nil {
		return nil, err
	}
	meta := describe(&l.Timetable, date, zone, walking.Counts, origin)
	meta.TripsPerDay, meta.Service = tripsPerDay(timetable), service(timetable, walking)
	n := &index.Network{Meta: meta, Walking: *walking}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(threads, 1))
	group.Go(func() (err error) {
		n.Connections, err = connections(ctx, l.Routes)
		n.Rides = rides(&l.Timetable)
		return err
	})
	group.Go(func() (err error) {
		n.Timetable = routes(&l.Timetable, walking.VertexStop)
		n.Copies = l.packCopies(&n.Timetable, walking.VertexStop)
		r := &n.Timetable.Rules
		*r = rules(l, walking.VertexStop)
		r.Alighting.RuleSlacks, r.Boarding.RuleSlacks = r.FindRuleSlacks(&walking.Unrestricted)
		n.Timetable.SetStaySeated(l.stays(n, model.Noon(date, 0, zone)))
		n.Landmarks = landmarks(&walking.Unrestricted, &n.Timetable)
		n.Timetable.PrunedHubs = prunedHubs(&walking.Unrestricted, &n.Timetable)
		n.Names, err = names(&l.Timetable, walking.VertexStop)
		return err
	})
	err = group.Wait()
	n.Meta.Rules = countRules(timetable, &n.Timetable.Rules)
	if r := &n.Timetable.Rules; !r.Named() && !r.AnyStaySeated() {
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
		Counts: counts,
	}
	// Empty and nil lists must give the same bytes, because the stage cache does not tell them apart.
	m.Feeds, m.Sources = append([]string{}, m.Feeds...), append([]index.Source{}, m.Sources...)
	m.Attribution = append([]string{}, m.Attribution...)
	m.Stations, m.Lines, m.Routes = len(t.Places.Stations), len(t.Lines), len(t.Routes)
	for _, route := range t.Routes {
		m.Trips += len(route.Trips)
		m.Cut = m.Cut || slices.ContainsFunc(route.Trips, func(trip model.Trip) bool { return trip.Cut != model.Cut{} })
		m.Events += len(route.Trips) * len(route.Calls)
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
