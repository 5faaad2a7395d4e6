package transit_test

import (
	"cmp"
	"errors"
	"fmt"
	"math"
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

// The town is one street of 6 km, of which each 100 m take 100 s to walk. A bus covers the middle third in a minute.
func TestHowFarAreasReach(t *testing.T) {
	const degrees = 180 / math.Pi / geo.EarthRadius // per metre
	town := fmt.Sprintf(`
		stop A at=0,0
		stop B at=0,%f
		node west at=0,%f
		node east at=0,%f
		walk west A 2000
		walk A B 2000
		walk B east 2000
		trip t A@8:10 B@8:11`, 2000*degrees, -2000*degrees, 4000*degrees)
	n := networktest.Parse(t, town)
	n.Footpaths.Speed = 3.6
	network := open(t, n.WithEvenBicycle().Write(t))
	const minute, cycle = time.Minute, transit.ModeBicycle
	for name, c := range map[string]struct {
		options    transit.Options
		arriveBy   bool
		window     time.Duration
		percentile int
		within     time.Duration
		want       [2]float64 // metres: how far beyond the start, and beyond the other stop
	}{
		"on foot":                 {within: 20 * minute, want: [2]float64{1200, 540}},
		"to arrive by 8:21":       {within: 20 * minute, arriveBy: true, want: [2]float64{1200, 540}},
		"at half the speed":       {within: 20 * minute, options: transit.Options{WalkSpeed: 2}, want: [2]float64{667, 300}},
		"limited legs":            {within: 20 * minute, options: transit.Options{MaxFirstLeg: 10 * minute, MaxLastLeg: 4 * minute}, want: [2]float64{600, 240}},
		"the same, backward":      {within: 20 * minute, options: transit.Options{MaxFirstLeg: 4 * minute, MaxLastLeg: 10 * minute}, arriveBy: true, want: [2]float64{600, 240}},
		"a cycled last leg":       {within: 16 * minute, options: transit.Options{LastLeg: cycle, ParkTime: 2 * minute, MaxFirstLeg: minute, MaxLastLeg: 4 * minute}, want: [2]float64{960, 480}},
		"walked if that is more":  {within: 16 * minute, options: transit.Options{LastLeg: cycle, ParkTime: 5 * minute, MaxFirstLeg: minute, MaxLastLeg: 4 * minute}, want: [2]float64{960, 240}},
		"the luckiest minute":     {within: 20 * minute, window: 20 * minute, percentile: 5, want: [2]float64{1200, 1140}},
		"half of the minutes":     {within: 20 * minute, window: 20 * minute, percentile: 50, want: [2]float64{1200, 600}},
		"more than catch the bus": {within: 20 * minute, window: 20 * minute, percentile: 60, want: [2]float64{1200, 0}},
		"a window, backward":      {within: 20 * minute, window: 20 * minute, percentile: 25, arriveBy: true, want: [2]float64{1200, 900}},
		"a window, limited": {
			within: 15 * minute, window: 20 * minute, percentile: 25, options: transit.Options{MaxFirstLeg: minute, MaxLastLeg: 12 * minute}, want: [2]float64{720, 600},
		},
	} {
		q := transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "B"}, At: network.Info().Start.Add(8 * time.Hour), ArriveBy: c.arriveBy, Options: &c.options}
		if c.arriveBy {
			q.At = q.At.Add(21 * minute)
		}
		window := transit.Window{Length: c.window, Percentiles: []int{cmp.Or(c.percentile, 50)}}
		areas, err := network.WindowAreas(t.Context(), q, window, []time.Duration{minute, c.within})
		if err != nil {
			t.Fatal(err)
		}
		var got [2]float64 // west of A, and east of B
		for metres := 0.0; metres < 2000; metres += 10 {
			for side, x := range [...]float64{-metres, 2000 + metres} {
				if holds(areas[0][1], geo.FromDegrees(0, x*degrees)) {
					got[side] = metres
				}
			}
		}
		if c.arriveBy {
			got[0], got[1] = got[1], got[0]
		}
		if more := [...]float64{got[0] - c.want[0], got[1] - c.want[1]}; min(more[0], more[1]) < -10 || max(more[0], more[1]) > 100 {
			t.Errorf("%s: the area reaches %v m, want %v", name, got, c.want)
		}
	}
}

// Whatever the options, an area holds each corner of the streets whose travel time is within its own.
func TestAreasHoldWhatMatricesReach(t *testing.T) {
	eachSeed(t, forAllTravellers, 30, func(t *testing.T, w *world, met tally) {
		var corners []transit.Place
		for _, edge := range w.Footpaths.Edges {
			if p := w.Footpaths.Points; len(p) > 0 && edge.Kind == model.StreetEdge && !edge.OneWay && p[edge.From] != geo.Nowhere {
				corners = append(corners, transit.Point(p[edge.From].Degrees()))
			}
		}
		targets, err := w.network.LenientTargets(corners)
		if err != nil {
			t.Fatal(err)
		}
		for range min(len(corners), 3) {
			from, to, options := w.place(), w.place(), w.withEnds(w.withPace(w.options()))
			options.FirstLeg, options.LastLeg = "", "" // a corner need not lie on the bicycle's streets
			q := w.query(from, to, options, w.Reach(from, options).Rides(to), transit.Raptor)
			window := transit.Window{Length: networktest.Pick(w.rand, 0, 9*time.Minute), Percentiles: []int{1, 50, 100}}
			times, err := targets.TravelTimes(t.Context(), q, window)
			if _, outside := errors.AsType[*transit.DateError](err); outside {
				continue
			}
			within := []time.Duration{min(networktest.Pick(w.rand, times[1]...), time.Hour), 20 * time.Minute}
			areas, err := w.network.WindowAreas(t.Context(), q, window, within)
			if err != nil {
				t.Fatal(err)
			}
			for p := range times {
				for _, area := range areas[p] {
					for i, corner := range corners {
						inside := holds(area, geo.FromDegrees(corner.Position.Lat, corner.Position.Lon))
						if times[p][i] <= area.Within && !inside {
							t.Fatalf("%s, %+v:\n%v takes %v, and is outside the area of %v", w.describe(q), window, corner.Position, times[p][i], area.Within)
						}
						met.note(fmt.Sprint("a corner inside, arrive by ", q.ArriveBy), inside)
						met.note(fmt.Sprint("a corner outside, arrive by ", q.ArriveBy), !inside)
					}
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
