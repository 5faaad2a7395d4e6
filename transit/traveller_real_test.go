package transit_test

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/transit"
)

// withQuickStairs unpacks a feed, and has all its stairs and escalators take one second.
func withQuickStairs(path, dir string) error {
	archive, err := zip.OpenReader(path)
	if err != nil {
		return err
	}
	defer archive.Close() //nolint:errcheck // only read
	if err := os.CopyFS(dir, archive); err != nil {
		return err
	}
	text, err := os.ReadFile(filepath.Join(dir, "pathways.txt"))
	if err != nil {
		return err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return err
	}
	mode, seconds := slices.Index(rows[0], "pathway_mode"), slices.Index(rows[0], "traversal_time")
	for _, row := range rows {
		if row[mode] == "2" || row[mode] == "4" {
			row[seconds] = "1"
		}
	}
	var changed bytes.Buffer
	if err := csv.NewWriter(&changed).WriteAll(rows); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "pathways.txt"), changed.Bytes(), 0o600)
}

// A journey that took stairs or an escalator would gain if those were quicker. On foot nearly all do.
func TestNoStepFreeJourneyTakesStairsInWashington(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a real city")
	}
	feed, quick := shareddata.Path(t, "odd/wmata-pathways.zip"), t.TempDir()
	if err := withQuickStairs(feed, quick); err != nil {
		t.Fatal(err)
	}
	var networks []*transit.Network
	for _, named := range [][2]string{{"wmata", feed}, {"wmata-quick", quick}} {
		c := city.Default()
		c.Name, c.NoStreets, c.GTFS, c.Travellers = named[0], true, city.FeedsAt(named[1:]), []model.Traveller{model.Wheelchair}
		out, err := build(t.Context(), c, "2026-05-01")
		if err != nil {
			t.Fatal(err)
		}
		networks = append(networks, open(t, out))
	}
	stops, err := networks[0].Stops("")
	if err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 15))
	door := func() transit.Place {
		p := networktest.Pick(r, stops...).Position
		return transit.Point(p.Lat+0.001*(2*r.Float64()-1), p.Lon+0.001*(2*r.Float64()-1))
	}
	const queries = 1000
	found, gains := map[transit.Traveller]int{}, map[transit.Traveller]int{}
	for range queries {
		q := transit.Query{
			From: door(), To: door(), At: networks[0].Info().Start.Add(7*time.Hour + time.Duration(r.IntN(12*3600))*time.Second),
			Algorithm: networktest.Pick(r, transit.Raptor, transit.CSA, transit.McRaptor, transit.Plan), ArriveBy: r.IntN(2) == 0,
		}
		for _, traveller := range networks[0].Travellers() {
			q.Options = new(transit.DefaultOptions())
			q.Options.Traveller = traveller
			journeys := search(t, networks[0], q)
			found[traveller] += count(len(journeys) > 0)
			gains[traveller] += count(text(journeys) != text(search(t, networks[1], q)))
		}
	}
	t.Logf("of %d queries, these have a journey: %v; and these gain by quicker stairs: %v", queries, found, gains)
	if gains[transit.Wheelchair] > 0 || gains[transit.OnFoot] < queries*9/10 || found[transit.Wheelchair] < queries*9/10 {
		t.Error("no step-free journey may gain, and nearly all others must")
	}
}
