package pipeline

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
)

func TestEachChangeRunsOnlyWhatDependsOnIt(t *testing.T) {
	town := newTown(t)
	town.Threads = 2
	town.Force = true // the gate refuses some of these changes
	editing := func(name, old, replacement string) func() { return func() { town.edit(name, old, replacement) } }
	const walking = "snap closure hubs"
	for _, c := range []struct {
		name   string
		change func()
		want   string
	}{
		{"the first build", func() {}, allStages},
		{"no change", func() {}, ""},
		{"a new date", func() { town.City.Date = "2023-09-12" }, "timetable"},
		{"more days", func() { town.City.Days = 9 }, "timetable"},
		{"another zone", func() { town.City.Zone = "Europe/Madrid" }, "timetable"},
		{"a new timetable", editing("feed/stop_times.txt", "8:05:00", "8:06:00"), "timetable"},
		{"a renamed stop", editing("feed/stops.txt", "Abbey", "Arena"), "timetable"},
		{"a moved stop", editing("feed/stops.txt", "41.0002", "41.0003"), "timetable " + walking},
		{"a transfer's time", editing("feed/transfers.txt", ",60\n", ",50\n"), "timetable " + walking},
		{"a new tree", editing("streets.osm", `<way id="1">`, `<node id="99" lat="41" lon="-8.1"/><way id="1">`), "extract"},
		{"a moved street", editing("streets.osm", `lat="41.007"`, `lat="41.008"`), "extract " + walking},
		{"the model", func() { town.City.Model = "rider" }, "timetable " + walking},
		{"the speed", func() { town.City.Walking.Speed = 5 }, walking},
		{"the radius", func() { town.City.Transfers.Radius = 200 }, "closure hubs"},
		{"the budget", func() { town.City.Transfers.MaxEdges = 100 }, "closure"},
		{"a minimum time between near stops", editing("feed/transfers.txt", ",50\n", ",55\n"), "timetable closure"},
		{"a budget too small for lists", func() { town.City.Transfers.MaxEdges = 1 }, "closure hubs"},
	} {
		c.change()
		if got := computed(town.build()); got != c.want {
			t.Errorf("%s runs %q, want %q", c.name, got, c.want)
		}
		if town.artifact() != town.cold() {
			t.Errorf("%s: the artifact differs from that of a cold build on one thread", c.name)
		}
		if entries, _ := os.ReadDir(filepath.Join(town.Out, cacheDir)); len(entries) != 6 {
			t.Errorf("%s leaves %v in the cache, want the feeds and one entry per stage", c.name, entries)
		}
	}
}

func TestBytesDoNotDependOnWhereTheSourcesAre(t *testing.T) {
	here, there := newTown(t), newTown(t)
	moved := filepath.Join(there.dir, "another name")
	there.must(os.Rename(there.City.GTFS[0].Path, moved))
	there.City.GTFS = city.FeedsAt([]string{moved})
	if here.cold() != there.cold() {
		t.Error("the artifacts differ")
	}
}

func TestChangeBehindALinkIsSeen(t *testing.T) {
	town := newTown(t)
	links := t.TempDir()
	town.must(os.Symlink(town.City.GTFS[0].Path, filepath.Join(links, "current")))
	town.City.GTFS[0].Path = links
	town.build()
	town.edit("feed/stops.txt", "Abbey", "Arena")
	if got := computed(town.build()); got != "timetable" {
		t.Errorf("it runs %q, want the timetable", got)
	}
}

func TestPlainInstanceReusesItsLabels(t *testing.T) {
	town := newTown(t)
	town.Plain = filepath.Join(town.dir, "plain")
	town.write("plain/stop_times.csv", "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n1,100,100,a,1\n1,200,200,b,2\n")
	town.write("plain/transfers.csv", "from_stop_id,to_stop_id,min_transfer_time\n")
	town.write("plain/walking_graph.gr", "a x 70\nx b 80\n")
	town.build()
	for _, c := range [][4]string{
		{"plain/stop_times.csv", "200", "190", "timetable"},
		{"plain/walking_graph.gr", "70", "60", "timetable closure hubs"},
	} {
		town.edit(c[0], c[1], c[2])
		if got := computed(town.build()); got != c[3] || town.artifact() != town.cold() {
			t.Errorf("a change to %s runs %q, want %q and the bytes of a cold build", c[0], got, c[3])
		}
	}
}

func TestStageCommandsFillTheCache(t *testing.T) {
	town := newTown(t)
	for _, stage := range strings.Fields(allStages) {
		town.Until = Stage(stage)
		if got := computed(town.build()); got != stage {
			t.Errorf("up to %s runs %q", stage, got)
		}
	}
	if _, err := os.Stat(filepath.Join(town.Out, "network.hw")); err == nil {
		t.Error("a stage command has published")
	}
}

func TestCachedStagesStillReportTheirNotes(t *testing.T) {
	town := newTown(t)
	cold, warm := town.build(), town.build()
	if !reflect.DeepEqual(cold.Notes, warm.Notes) {
		t.Errorf("the notes were %v, and are now %v", cold.Notes, warm.Notes)
	}
	town.warned("snap: isolated_stop (1): stops.txt: D")
	// Of A's three transfers, that to C is faster than the streets, and no street leads to D.
	town.warned("closure: transfer_time_undercut (1): transfers.txt: A: the transfer to B states 300 s, but the walk takes 76 s")
}

func TestDamagedEntriesAreRebuilt(t *testing.T) {
	town := newTown(t)
	town.build()
	want := town.artifact()
	for _, name := range strings.Fields(allStages + " feeds") {
		paths, _ := filepath.Glob(filepath.Join(town.Out, cacheDir, name+"-*"))
		entry := filepath.Join("out", cacheDir, filepath.Base(paths[0]))
		content := []byte(town.read(entry))
		content[len(content)*3/4] ^= 4
		town.write(entry, string(content))
		if got := computed(town.build()); got != strings.Replace(name, "feeds", "timetable", 1) || town.artifact() != want {
			t.Errorf("damage to %s runs %q, or changes the artifact", name, got)
		}
		town.warned("damaged cache entry")
	}
}

func TestBuildDoesWithoutACacheThatItCannotWrite(t *testing.T) {
	town := newTown(t)
	town.write("out/"+cacheDir, "a file in the way")
	town.build()
	town.warned("cannot cache hubs")
	if town.artifact() != town.cold() {
		t.Error("the artifact differs from that of a cold build")
	}
}

// BenchmarkNextNight times the build for a new date over the same sources, also as a share of a cold build,
// whose bytes it must have. $HUBWALK_REGION may name a folder with a streets.osm.pbf and a gtfs.zip that run
// in September 2023; the default is Porto.
func BenchmarkNextNight(b *testing.B) {
	region := os.Getenv("HUBWALK_REGION")
	if region == "" {
		region = shareddata.Path(b, "porto")
	}
	night, cold := newTown(b), newTown(b)
	night.City.Extracts[0].Path, night.City.GTFS[0].Path = filepath.Join(region, "streets.osm.pbf"), filepath.Join(region, "gtfs.zip")
	cold.City = night.City
	cold.City.Date = "2023-09-12"
	coldSeconds := cold.build().Seconds
	for b.Loop() {
		b.StopTimer()
		night.City.Date = "2023-09-11"
		night.build()
		night.City.Date = cold.City.Date
		b.StartTimer()
		if got := computed(night.build()); got != "timetable" {
			b.Fatalf("the next night runs %q", got)
		}
	}
	b.ReportMetric(coldSeconds, "cold-s")
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/coldSeconds, "of-cold")
	if night.artifact() != cold.artifact() {
		b.Error("the artifact differs from that of a cold build")
	}
}
