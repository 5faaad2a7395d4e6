package pipeline

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

func TestGate(t *testing.T) {
	town := newTown(t)
	outcomes := town.build().Gate.Outcome
	town.City.Date = "2023-09-12"
	outcomes += " " + town.build().Gate.Outcome

	town.edit("feed/frequencies.txt", ",600", ",1800")
	town.fails("trips on Tuesday 2023-09-12 fell from 60 to 20 (67% fewer)")
	town.fails("--force")
	town.Force = true
	outcomes += " " + town.build().Gate.Outcome

	town.Force = false
	town.edit("feed/stops.txt", "Bridge,41,", "Bridge,43,")
	town.fails("snapped stops fell from 3 to 2")
	town.City.Gate.MaxDrop, town.City.Gate.MaxSlowdown, town.City.Gate.MaxWorseWalks = 0.5, 1, 1
	outcomes += " " + town.build().Gate.Outcome
	if want := report.Outcome("skipped passed forced passed"); outcomes != want {
		t.Errorf("the outcomes are %q, want %q", outcomes, want)
	}
}

func TestForceDoesNotOverrideVerification(t *testing.T) {
	town := newTown(t)
	town.build()
	town.Force, town.begin = true, func(step string) {
		if step == "verify" {
			town.edit("out/.staging/network.hw", "Europe/Lisbon", "Europe/London")
		}
	}
	town.fails("fails verification")
	town.begin = nil
	if got := computed(town.build()); got != allStages {
		t.Errorf("the next build runs %q, want it to trust nothing in the cache", got)
	}
}

func TestRollback(t *testing.T) {
	town := newTown(t)
	town.build()
	if err := town.rollback(""); err == nil || !strings.Contains(err.Error(), "no previous artifact") {
		t.Errorf("after one build: got %v", err)
	}
	first := town.published()
	town.City.Date = "2023-09-12"
	town.build()
	town.build() // the same bytes again

	town.write("out/network.hw", "damaged")
	town.build()
	town.warned("the gate is skipped")

	for range 2 {
		town.must(town.rollback(""))
		if town.published() != first {
			t.Fatal("the rollback has not brought back the first artifact and its report")
		}
	}
	town.build()
	latest := town.published()
	town.write("out/previous/network.hw", first[0][:1000])
	if err := town.rollback(""); err == nil || town.published() != latest {
		t.Errorf("a damaged previous artifact: got %v, or it was published", err)
	}
}

func TestBadSourcesLeaveThePublishedFiles(t *testing.T) {
	town := newTown(t)
	town.build()
	town.City.Date = "2025-01-01"
	town.fails("2023-12-31")
	town.City.Date, town.City.Extracts[0].SHA256 = "2023-09-11", strings.Repeat("0", 64)
	town.fails("but sha256 requires")
	town.City.Extracts[0].SHA256 = ""
	town.write("streets.osm", "<html>Not found</html>")
	town.fails("streets.osm")
	town.begin = func(step string) {
		if step == "extract" {
			town.write("streets.osm", grid())
		}
	}
	town.fails("streets.osm changed while it was being read")
	town.City.GTFS[0].Path += "s"
	town.fails("feeds: no such file")
}

func TestSourceByURL(t *testing.T) {
	town := newTown(t)
	want := town.cold()
	server := httptest.NewServer(http.FileServer(http.Dir(town.dir)))
	defer server.Close()
	town.City.Extracts[0] = city.Source{URL: server.URL + "/streets.osm?key=sesame"}
	state := func() string { return town.build().Sources[0].State }
	states := state() + " " + state()

	town.must(os.Remove(filepath.Join(town.dir, "streets.osm")))
	town.fails("404")
	town.City.Extracts[0].MaxStale = city.Duration(time.Hour)
	states += " " + state()
	for _, text := range town.published() {
		if strings.Contains(text, "sesame") || (text != want && !strings.Contains(text, "the source osm is stale")) {
			t.Error("a published file holds the key, or does not flag the stale copy")
		}
	}

	unused := filepath.Join(town.Out, cacheDir, downloadsDir, "gtfs-gone")
	town.must(os.Mkdir(unused, 0o777))
	town.must(os.Chtimes(unused, time.Time{}, time.Now().Add(-2*unusedDownloadLife)))
	town.Offline = true
	if states += " " + state(); states != "downloaded unchanged stale offline" {
		t.Errorf("the states are %q", states)
	}
	if left, _ := os.ReadDir(filepath.Dir(unused)); len(left) != 1 || left[0].Name() != "osm" {
		t.Errorf("the downloads are %v, want only the one in use", left)
	}
}

func TestReport(t *testing.T) {
	town := newTown(t)
	town.edit("feed/stops.txt", "\nD,", "\n<script>,")
	town.edit("feed/stop_times.txt", ",D,", ",<script>,")
	town.build()
	var r report.Report
	town.must(json.Unmarshal([]byte(town.read("out/report.json")), &r))
	labels := 0
	for _, bucket := range r.LabelSizes {
		labels += bucket.Out + bucket.In
	}
	sunday := report.Day{Date: "2023-09-17", Weekday: "Sunday", Trips: 60}
	if computed(&r) != allStages || r.TripsPerDay[6] != sunday || labels != 2*4 || int(r.Artifact.Bytes) != len(town.artifact()) {
		t.Errorf("the report is %+v", r)
	}
	page := town.read("out/report.html")
	for _, want := range []string{
		"1 isolated", "2 identified", "1 linked", "data:image/png;base64,", `<path class="joined" stroke-width="16" d="M`,
		"&lt;script&gt;", "OpenStreetMap contributors", "Town buses", r.Sources[0].SHA256, r.Artifact.SHA256, r.Artifact.Checksum,
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}
