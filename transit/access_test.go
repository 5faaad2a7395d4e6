package transit_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/transit"
)

// How much of the town does each of two stops reach, at the median minute of an hour?
func ExampleTargets_Access() {
	network, err := transit.Open(demoArtifact())
	if err != nil {
		log.Fatal(err)
	}
	defer network.Close() //nolint:errcheck // only read

	grid, err := network.Grid(context.Background(), 500)
	if err != nil {
		log.Fatal(err)
	}
	var cells []transit.Place
	var shares []float64
	for _, p := range grid {
		cells, shares = append(cells, transit.Point(p.Lat, p.Lon)), append(shares, 100/float64(len(grid)))
	}
	targets, err := network.LenientTargets(cells)
	if err != nil {
		log.Fatal(err)
	}
	measure := transit.Measure{Opportunities: [][]float64{shares}, Within: []time.Duration{30 * time.Minute, 2 * time.Hour}}
	for _, stop := range []string{"mairie", "stade"} {
		q := transit.Query{From: transit.Place{ID: stop}, At: network.Info().Start.Add(8 * time.Hour)}
		sums, err := targets.Access(context.Background(), q, transit.Window{Length: time.Hour}, measure)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %.0f%% in half an hour, %.0f%% in two\n", stop, sums[0][0][0], sums[0][0][1])
	}
	// Output:
	// mairie: 90% in half an hour, 100% in two
	// stade: 43% in half an hour, 100% in two
}

func TestDecays(t *testing.T) {
	const within = 20 * time.Minute
	travels := []time.Duration{0, within, within + time.Second, 2 * within, 3 * within, transit.Endless}
	for decay, want := range map[transit.Decay]string{
		transit.StepDecay:        "[1.0000 1.0000 0.0000 0.0000 0.0000 0.0000]",
		transit.LinearDecay:      "[1.0000 0.5000 0.4996 0.0000 0.0000 0.0000]",
		transit.ExponentialDecay: "[1.0000 0.5000 0.4997 0.2500 0.1250 0.0000]",
	} {
		var weights []float64
		for _, travel := range travels {
			weights = append(weights, decay.Weight(travel, within))
		}
		if got := fmt.Sprintf("%.4f", weights); got != want || decay.Weight(0, 0) != 1 || decay.Weight(time.Second, 0) != 0 {
			t.Errorf("%s: got %s, want %s; within no time, %v and %v", decay, got, want, decay.Weight(0, 0), decay.Weight(time.Second, 0))
		}
	}
}

func TestBadMeasures(t *testing.T) {
	network, stade := open(t, demoArtifact()), transit.Place{ID: "stade"}
	targets, err := network.Targets([]transit.Place{stade})
	if err != nil {
		t.Fatal(err)
	}
	hour := []time.Duration{time.Hour}
	for want, m := range map[string]transit.Measure{
		"at least one time":        {},
		"within is -1s":            {Within: []time.Duration{time.Hour, -time.Second}},
		`unknown decay "logistic"`: {Within: hour, Decay: "logistic"},
		"2 amounts, for 1 targets": {Within: hour, Opportunities: [][]float64{{1, 2}}},
	} {
		_, err := targets.Access(t.Context(), transit.Query{From: stade, At: network.Info().Start}, transit.Window{}, m)
		routecheck.ExpectError(t, err, want)
	}
}

// r5r's articles print these, for 3.6 km/h and the median of an hour from 14:00.
func TestAccessInPortoAlegreIsR5s(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a real city")
	}
	c, dir := city.Default(), shareddata.Path(t, "porto-alegre")
	c.Name, c.Extracts = "porto-alegre", city.ExtractsAt(filepath.Join(dir, "streets.osm.pbf"))
	c.GTFS = city.FeedsAt([]string{filepath.Join(dir, "bus.zip"), filepath.Join(dir, "rail.zip")})
	out, err := build(t.Context(), c, "2019-05-13")
	if err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, "cells.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var cells []transit.Place
	byID, m := map[string]transit.Place{}, transit.Measure{Opportunities: make([][]float64, 2), Within: []time.Duration{20 * time.Minute}}
	for _, row := range rows[1:] { // id, lon, lat, population, schools, jobs, healthcare
		number := func(column int) float64 { x, _ := strconv.ParseFloat(row[column], 64); return x }
		byID[row[0]] = transit.Point(number(2), number(1))
		cells = append(cells, byID[row[0]])
		m.Opportunities[0], m.Opportunities[1] = append(m.Opportunities[0], number(4)), append(m.Opportunities[1], number(6))
	}
	network, options := open(t, out), transit.DefaultOptions()
	targets, err := network.LenientTargets(cells)
	if err != nil {
		t.Fatal(err)
	}
	options.WalkSpeed = 3.6
	for id, want := range map[string][2]float64{"89a901291abffff": {4, 6}, "89a9012a3cfffff": {0, 0}, "89a901295b7ffff": {8, 4}} {
		q := transit.Query{From: byID[id], At: network.Info().Start.Add(14 * time.Hour), Options: &options}
		got, err := targets.Access(t.Context(), q, transit.Window{Length: time.Hour}, m)
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("%s reaches %v schools and health care, and %v in r5r", id, got, want)
		if max(math.Abs(got[0][0][0]-want[0]), math.Abs(got[1][0][0]-want[1])) > 1 {
			t.Errorf("%s is more than one facility off", id)
		}
	}
}

// Each corner of a street has a point of the grid within a cell's diagonal, and no two points share a cell.
func TestGridCoversTheStreets(t *testing.T) {
	const cell = 150
	network := open(t, demoArtifact())
	grid, err := network.Grid(t.Context(), cell)
	if err != nil {
		t.Fatal(err)
	}
	east, north := geo.Around(geo.FromDegrees(48.2, 0)).Scale()
	cellOf := func(p transit.Position) [2]float64 {
		return [2]float64{math.Floor(p.Lat * 1e7 * north / cell), math.Floor(p.Lon * 1e7 * east / cell)}
	}
	points := map[[2]float64]transit.Position{}
	for _, p := range grid {
		points[cellOf(p)] = p
		_, err := network.Resolve(p.String())
		if err != nil {
			t.Fatal(err)
		}
	}
	if len(points) != len(grid) || len(grid) < 300 {
		t.Errorf("%d points lie in %d cells", len(grid), len(points))
	}
	toStreet := map[transit.Position]float64{}
	world := transit.Box{SouthWest: transit.Position{Lat: -90, Lon: -180}, NorthEast: transit.Position{Lat: 90, Lon: 180}}
	err = network.Streets(t.Context(), world, 0, func(line []transit.Position) {
		for i, b := range line[1:] {
			a := line[i]
			for share := 0.0; share <= 1; share += 2 / max(a.Distance(b), 2) {
				on := transit.Position{Lat: a.Lat + share*(b.Lat-a.Lat), Lon: a.Lon + share*(b.Lon-a.Lon)}
				p, ok := points[cellOf(on)]
				if !ok {
					t.Fatalf("the street at %v is in no cell", on)
				}
				toStreet[p] = max(toStreet[p], 1/(1+p.Distance(on)))
			}
		}
	})
	for p, nearness := range toStreet {
		if err != nil || nearness < 1.0/3 {
			t.Errorf("%v is %.1f m from a street; %v", p, 1/nearness-1, err)
		}
	}
}
