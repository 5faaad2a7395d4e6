package pipeline

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/transit"
)

// banner builds, and wants the report to open with some texts and no others.
func (t *town) banner(want ...string) {
	t.tb.Helper()
	got := t.build().Banner
	top, _, _ := strings.Cut(t.read("out/report.html"), "<h2>Feeds")
	if len(got) != len(want) {
		t.tb.Fatalf("from %s: the banner is %q, want %q", t.City.Date, got, want)
	}
	for i, text := range want {
		if !strings.Contains(got[i], text) || !strings.Contains(top, text) {
			t.tb.Errorf("from %s: the banner is %q, or the page does not open with it; want %q", t.City.Date, got[i], text)
		}
	}
}

func TestFeedThatNobodyRenews(t *testing.T) {
	const ending = "the feed is about to run out: its last date is 2023-12-31"
	town := newTown(t)
	town.City.Date = "2023-12-16"
	town.banner()
	town.City.Date = "2023-12-17"
	town.banner(ending)
	town.warned(ending)
	town.City.Date = "2023-12-30"
	for range 2 { // the second time from the cache
		town.banner(ending, "ends with the service on 2023-12-31, and has 2 of the 7 days")
	}
	network, err := transit.Open(town.Out)
	town.must(err)
	if end := network.Info().End.Format(time.RFC3339); end != "2024-01-01T00:00:00Z" {
		t.Errorf("servers see the end %s", end)
	}
	town.must(network.Close())

	town.edit("feed/stop_times.txt", "9:30:00", "19:30:00") // the last runs end after midnight
	town.City.Date = "2024-01-01"
	town.fails("nothing runs from 2024-01-01 to 2024-01-07: the feed covers 2023-01-01 to 2023-12-31")
}

func TestSmallFeedThatRunsOutOrVanishes(t *testing.T) {
	town := newTown(t)
	for name, text := range feed {
		town.write("ferry/"+name, text)
	}
	town.edit("ferry/frequencies.txt", ",600", ",18000")
	town.edit("ferry/calendar.txt", "20231231", "20230917")
	town.edit("ferry/stop_times.txt", "t,8:05:00,8:05:00,C,3\nt,9:30:00,9:30:00,D,4\n", "")
	town.write("ferry/transfers.txt", "")
	town.City.Gate.MaxDrop = 0.45
	town.City.GTFS = append(town.City.GTFS, city.Source{Name: "ferry", Path: filepath.Join(town.dir, "ferry")})
	town.banner("the feed ferry is about to run out")

	town.City.Date = "2023-09-12"
	town.fails("feed ferry: dates before it runs out fell from 7 to 6")
	town.City.Date, town.Force = "2023-09-18", true
	town.banner("the feed ferry has run out: its last date was 2023-09-17")
	town.City.GTFS, town.Force = town.City.GTFS[:1], false
	town.fails("feed ferry: stops fell from 2 to 0")
}

func TestBannerForAnotherPlace(t *testing.T) {
	town := newTown(t)
	town.edit("feed/stops.txt", "Bridge,41,", "Bridge,43,")
	town.edit("feed/stops.txt", "Castle,41.", "Castle,43.")
	town.banner("the extract and the feed do not match")
}
