package transit_test

import (
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/oracle"
	"github.com/hubwalk/hubwalk/transit"
)

// queryToAll returns a query that leaves at one time, and its origin's reach.
func (w *world) queryToAll() (transit.Query, *oracle.Reach) {
	from, options := w.place(), w.options()
	reach, to := w.Reach(from, options), w.place()
	for {
		if q := w.query(from, to, options, reach.Rides(to), networktest.Pick(w.rand, singles...)); !q.ArriveBy {
			return q, reach
		}
	}
}

func TestArrivalsEqualBruteForce(t *testing.T) {
	eachTraveller(t, 50, func(t *testing.T, w *world, met tally) {
		var places []transit.Place
		for _, stop := range w.Timetable.Places.Stops {
			places = append(places, transit.Place{ID: stop.ID}, w.place())
		}
		for range 6 {
			q, reach := w.queryToAll()
			places := append(slices.Clip(places), q.To, q.From, w.destination(q.From))
			targets, err := w.network.Targets(places)
			if err != nil {
				t.Fatal(err)
			}
			arrivals, err := targets.Arrivals(t.Context(), q)
			if err != nil || len(arrivals) != len(places) {
				t.Fatalf("%s: %d arrivals for %d places, %v", w.describe(q), len(arrivals), len(places), err)
			}
			for i, got := range arrivals {
				q.To = places[i]
				var want time.Time
				for _, a := range reach.Answer(q) {
					if arrival := w.Time(a.Arrival); want.IsZero() || arrival.Before(want) {
						want = arrival
					}
					met.note("a point reached by two rides, "+string(q.Options.Walking), q.To.ID == "" && a.Rides >= 2)
				}
				if !got.Equal(want) {
					t.Fatalf("%s:\ngot %v, want %v", w.describe(q), got, want)
				}
				met.note("a target out of reach", want.IsZero())
				met.note("a target reached at the last moment", want.Equal(q.At.Add(q.Options.MaxDuration)) && want.After(q.At))
			}
		}
	})
}

// An area must hold each vertex that is reached in time, and none that is well beyond any walk that is left.
func TestAreasHoldWhatBruteForceReaches(t *testing.T) {
	const margin = 200 // metres: the two cells of the grid, diagonally, and rounding
	eachTraveller(t, 40, func(t *testing.T, w *world, met tally) {
		points := w.Footpaths.Points
		for range min(len(points), 2) {
			q, reach := w.queryToAll()
			q.Options.MaxDuration = 0
			elapsed := make([]model.Seconds, len(points))
			for v := range points {
				elapsed[v] = reach.Vertex(q, model.VertexID(v)) - w.Seconds(q.At)
			}
			exact := min(networktest.Pick(w.rand, elapsed...), 3600)
			areas, err := w.network.Areas(t.Context(), q, []time.Duration{oracle.Duration(exact), 5 * time.Minute, 20 * time.Minute})
			if err != nil || len(areas) != 3 {
				t.Fatalf("%s: %d areas, %v", w.describe(q), len(areas), err)
			}
			for _, area := range areas {
				within := model.Seconds(area.Within / time.Second)
				for v, p := range points {
					walkable := func(from geo.Point, spent model.Seconds) bool {
						return spent <= within && from != geo.Nowhere && geo.Distance(from, p) <= w.Footpaths.Speed.Metres(float64(within-spent))+margin
					}
					inReach := q.From.ID == "" && walkable(geo.FromDegrees(q.From.Position.Lat, q.From.Position.Lon), 0)
					for u, from := range points {
						inReach = inReach || walkable(from, elapsed[u])
					}
					inside := p != geo.Nowhere && holds(area, p)
					if p != geo.Nowhere && elapsed[v] <= within && !inside || inside && !inReach {
						t.Fatalf("%s:\nvertex %d is reached after %d s, and inside the area of %d s: %t", w.describe(q), v, elapsed[v], within, inside)
					}
					met.note("a vertex on the limit", inside && elapsed[v] == within && within > 0)
					met.note("a vertex out of reach", !inReach)
					met.note("an area in several parts", len(area.Polygons) > 1)
				}
			}
		}
	})
}

// holds counts the rings that a ray from p to the east crosses.
func holds(area transit.Area, p geo.Point) (inside bool) {
	lat, lon := p.Degrees()
	for _, polygon := range area.Polygons {
		for _, ring := range polygon {
			for i, b := range ring[1:] {
				if a := ring[i]; (a.Lat > lat) != (b.Lat > lat) && lon < a.Lon+(lat-a.Lat)/(b.Lat-a.Lat)*(b.Lon-a.Lon) {
					inside = !inside
				}
			}
		}
	}
	return inside
}

// travelTime returns the time between a query's and the other end of its best journey, by brute force.
func (w *world) travelTime(reach *oracle.Reach, q transit.Query) time.Duration {
	best := transit.Endless
	for _, a := range reach.Answer(q) {
		if q.ArriveBy {
			best = min(best, q.At.Sub(w.Time(a.Departure)))
		} else {
			best = min(best, w.Time(a.Arrival).Sub(q.At))
		}
	}
	return best
}
