package transit_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/transit"
)

// The cities are built as by default, with their rules for changing. -soak 20 asks for 1,000 plans in each direction of time.
func TestPlansAndNamesForRiders(t *testing.T) {
	for name, date := range map[string]city.Date{"porto": "2023-09-11", "paris": "2019-02-08"} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() {
				t.Skip("builds a real city")
			}
			c, dir := city.Default(), shareddata.Path(t, name)
			c.Name, c.Extracts = name+"-plans", city.ExtractsAt(filepath.Join(dir, "streets.osm.pbf"))
			c.GTFS = city.FeedsAt([]string{filepath.Join(dir, "gtfs.zip")})
			out, err := build(t.Context(), c, date)
			if err != nil {
				t.Fatal(err)
			}
			network := open(t, out)
			checkNames(t, network)
			checkPlans(t, network, 100**soak)
		})
	}
}

// checkPlans asks for plans between points up to 300 m from stops, every other one arriving by its time.
func checkPlans(t *testing.T, network *transit.Network, queries int) {
	options, journeys := transit.DefaultOptions(), 0
	options.Paths = false
	for i, q := range doorToDoor(t, network, queries) {
		q.Algorithm, q.Count, q.ArriveBy, q.Options = transit.Plan, 3, i%2 == 1, &options
		plan := search(t, network, q)
		err := checkList(q, plan)
		for k, j := range plan {
			if slices.ContainsFunc(plan[:k], func(other transit.Journey) bool { return vehicles(other) == vehicles(j) }) {
				err = errors.Join(err, fmt.Errorf("journey %d has the vehicles of another", k))
			}
		}
		if journeys += len(plan); err != nil {
			t.Errorf("query %d, from %s to %s at %v:\n%s\n%v", i, q.From.Position, q.To.Position, q.At, text(plan), err)
		}
	}
	if t.Logf("%d plans have %d journeys", queries, journeys); journeys < 2*queries {
		t.Error("too few journeys")
	}
}

// doorToDoor draws queries between points up to 300 m from stops, at any time of the first date.
func doorToDoor(tb testing.TB, network *transit.Network, count int) (queries []transit.Query) {
	stops, err := network.Stops("")
	if err != nil {
		tb.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 7))
	door := func() transit.Place {
		const degrees = 0.002
		p := networktest.Pick(r, stops...).Position
		return transit.Point(p.Lat+degrees*(2*r.Float64()-1), p.Lon+degrees*(2*r.Float64()-1))
	}
	for len(queries) < count {
		q := transit.Query{From: door(), To: door(), At: network.Info().Start.Add(time.Duration(r.IntN(24*3600)) * time.Second)}
		if _, err := network.Targets([]transit.Place{q.From, q.To}); err == nil {
			queries = append(queries, q)
		}
	}
	return queries
}

// vehicles names the runs that a journey rides, where each trip runs once a day.
func vehicles(j transit.Journey) (runs string) {
	for _, leg := range j.Legs {
		if leg.Mode == transit.ModeRide {
			runs += leg.Trip + leg.ServiceDate.Format(" 2006-01-02 ")
		}
	}
	return runs
}
