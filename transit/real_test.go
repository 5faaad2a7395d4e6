package transit_test

import (
	"encoding/csv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/transit"
)

// openCity builds a real city. It skips the test under -short, or if the data is absent.
func openCity(t testing.TB, name string, date city.Date) *transit.Network {
	t.Helper()
	return openCityAs(t, model.Paper, name, date)
}

func openCityAs(t testing.TB, as model.Model, name string, date city.Date) *transit.Network {
	t.Helper()
	if testing.Short() {
		t.Skip("builds a real city")
	}
	c, dir := city.Default(), shareddata.Path(t, name)
	c.Model = as
	c.Name, c.Extracts, c.GTFS = name+"-"+string(as), city.ExtractsAt(filepath.Join(dir, "streets.osm.pbf")), city.FeedsAt([]string{filepath.Join(dir, "gtfs.zip")})
	out, err := build(t.Context(), c, date)
	if err != nil {
		t.Fatal(err)
	}
	return open(t, out)
}

func TestPorto(t *testing.T) {
	network := openCity(t, "porto", "2023-09-11")
	t.Run("expected", func(t *testing.T) { checkExpected(t, network, "porto") })
	t.Run("names", func(t *testing.T) { checkNames(t, network) })
	t.Run("plans", func(t *testing.T) { checkPlans(t, network, 200**soak) })
	t.Run("profiles", func(t *testing.T) { checkProfilesAgree(t, network, 25**soak) })
	t.Run("reference", func(t *testing.T) {
		checkReference(t, network, 100**soak, transit.Raptor, transit.CSA)
		checkReference(t, network, 10**soak, transit.McRaptor, transit.ProfileRaptor, transit.ProfileCSA)
	})
	t.Run("pages", func(t *testing.T) { checkPagesOfACity(t, network, 20**soak) })
	t.Run("memory", func(t *testing.T) { checkMemory(t, network) })
	t.Run("deadlines", func(t *testing.T) { checkDeadlines(t, network) })
}

// A stop that is tied to a distant node, or to another street, is a long walk from where it stands.
func TestPortosStopsAreNearTheirOwnPositions(t *testing.T) {
	network := openCityAs(t, model.Rider, "porto", "2023-09-11")
	stops, err := network.Stops("")
	if err != nil {
		t.Fatal(err)
	}
	var far []string
	for _, stop := range stops {
		q := transit.Query{From: stop, To: transit.Point(stop.Position.Lat, stop.Position.Lon), At: network.Info().Start, Algorithm: transit.Walk}
		if walks := search(t, network, q); len(walks) == 0 || walks[0].Walk > time.Minute {
			far = append(far, stop.ID)
		}
	}
	t.Logf("%d of %d stops are more than 60 s from their positions: %q", len(far), len(stops), far)
	if 100*len(far) >= len(stops) {
		t.Error("that is 1% or more")
	}
}

func TestRheinNeckar(t *testing.T) {
	network := openCity(t, "rhein-neckar", "2016-11-04")
	t.Run("expected", func(t *testing.T) { checkExpected(t, network, "rhein-neckar") })
	t.Run("names", func(t *testing.T) { checkNames(t, network) })
}

// checkExpected compares with an independent importer, whose rounding and snapping differ a little.
// Its columns are source, destination, departure_time, walk and arrival.
func checkExpected(t *testing.T, network *transit.Network, name string) {
	file, err := os.Open(shareddata.Path(t, filepath.Join(name, "expected.csv")))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // only read
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows, %v", len(rows), err)
	}
	const none = 1000 * time.Hour
	seconds := func(cell string) time.Duration {
		if cell == "" {
			return none
		}
		n, err := strconv.Atoi(cell)
		if err != nil {
			t.Fatal(err)
		}
		return time.Duration(n) * time.Second
	}
	start, options := network.Info().Start, transit.DefaultOptions()
	options.Paths = false
	walks, arrivals, rows := 0, 0, rows[1:]
	for _, row := range rows {
		q := transit.Query{From: transit.Place{ID: row[0]}, To: transit.Place{ID: row[1]}, At: start.Add(seconds(row[2])), Options: &options}
		walk, arrival := none, none
		for _, j := range search(t, network, q) {
			if arrival = j.Arrival.Sub(start); j.Rides == 0 {
				walk = j.Walk
			}
		}
		if want := seconds(row[3]); (walk - want).Abs() <= 15*time.Second+want/50 {
			walks++
		}
		if (arrival - seconds(row[4])).Abs() <= time.Minute {
			arrivals++
		}
	}
	t.Logf("of %d queries, %d walks are within 15 s + 2%% and %d arrivals within 60 s", len(rows), walks, arrivals)
	if 100*min(walks, arrivals) < 95*len(rows) {
		t.Error("under 95% agree")
	}
}

func checkProfilesAgree(t *testing.T, network *transit.Network, queries int) {
	stops, err := network.Stops("")
	if err != nil {
		t.Fatal(err)
	}
	r, journeys := rand.New(rand.NewPCG(1, 3)), 0
	for i := range queries {
		options := transit.Options{Walking: networktest.Pick(r, transit.Unrestricted, transit.Restricted), ChangeTime: networktest.Pick(r, 0, time.Minute)}
		q := transit.Query{
			From: networktest.Pick(r, stops...), To: networktest.Pick(r, stops...), Options: &options, Algorithm: transit.ProfileRaptor,
			At: network.Info().Start.Add(time.Duration(r.IntN(24*3600)) * time.Second), Range: time.Duration(networktest.Pick(r, 2, 2, 2, 24)) * time.Hour,
		}
		raptor := search(t, network, q)
		q.Algorithm = transit.ProfileCSA
		csa := search(t, network, q)
		if !slices.EqualFunc(raptor, csa, func(a, b transit.Journey) bool { return a.Departure.Equal(b.Departure) && a.Arrival.Equal(b.Arrival) }) {
			t.Errorf("query %d, from %s to %s at %v: HLprRaptor finds\n%s\nand HLprCSA\n%s", i, q.From.ID, q.To.ID, q.At, text(raptor), text(csa))
		}
		journeys += len(raptor)
	}
	t.Logf("%d queries have %d journeys", queries, journeys)
	if journeys < queries {
		t.Error("too few journeys to compare")
	}
}
