package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

// feed has one line along the southern street of the grid. Stop D is off the map.
var feed = map[string]string{
	"agency.txt":    "agency_name,agency_url,agency_timezone\nTown buses,http://example.org,Europe/Lisbon\n",
	"routes.txt":    "route_id,route_short_name,route_type\nr,1,3\n",
	"calendar.txt":  "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\nall,1,1,1,1,1,1,1,20230101,20231231\n",
	"stops.txt":     "stop_id,stop_name,stop_lat,stop_lon\nA,Abbey,41,-8\nB,Bridge,41,-7.999\nC,Castle,41.0002,-7.994\nD,Dunes,42,-8\n",
	"trips.txt":     "route_id,service_id,trip_id\nr,all,t\n",
	"transfers.txt": "from_stop_id,to_stop_id,transfer_type,min_transfer_time\nA,B,2,300\nA,C,2,60\nA,D,2,900\n",
	"stop_times.txt": "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n" +
		"t,8:00:00,8:00:00,A,1\nt,8:02:00,8:02:00,B,2\nt,8:05:00,8:05:00,C,3\nt,9:30:00,9:30:00,D,4\n",
	"frequencies.txt": "trip_id,start_time,end_time,headway_secs\nt,8:00:00,18:00:00,600\n",
}

// grid returns 8 streets by 8, a thousandth of a degree apart.
func grid() string {
	const n = 8
	var nodes, ways strings.Builder
	for i := range n {
		var east, north string
		for j := range n {
			fmt.Fprintf(&nodes, `<node id="%d" lat="41.00%d" lon="%.3f"/>`, 1+i*n+j, i, -8+float64(j)/1000)
			east, north = east+fmt.Sprintf(`<nd ref="%d"/>`, 1+i*n+j), north+fmt.Sprintf(`<nd ref="%d"/>`, 1+j*n+i)
		}
		for k, refs := range []string{east, north} {
			fmt.Fprintf(&ways, `<way id="%d">%s<tag k="highway" v="residential"/></way>`, 1+2*i+k, refs)
		}
	}
	return `<osm version="0.6">` + nodes.String() + ways.String() + "</osm>"
}

// town is a small city's sources, and the options to build it. It observes its own builds.
type town struct {
	Options
	tb       testing.TB
	dir      string
	warnings []string
	begin    func(step string)
}

func newTown(tb testing.TB) *town {
	dir := tb.TempDir()
	t := &town{tb: tb, dir: dir, Options: Options{City: city.Default(), Out: filepath.Join(dir, "out")}}
	t.City.Model = model.Paper
	t.City.Date = "2023-09-11"
	t.City.Extracts = []city.Source{{Path: filepath.Join(dir, "streets.osm")}}
	t.City.GTFS = []city.Source{{Name: "bus", Path: filepath.Join(dir, "feed")}}
	t.write("streets.osm", grid())
	for name, text := range feed {
		t.write("feed/"+name, text)
	}
	return t
}

func (t *town) Begin(step string) model.Progress {
	if t.begin != nil {
		t.begin(step)
	}
	return nil
}

func (t *town) End(report.Step) {}

func (t *town) Warn(text string) { t.warnings = append(t.warnings, text) }

func (t *town) must(err error) {
	t.tb.Helper()
	if err != nil {
		t.tb.Fatal(err)
	}
}

func (t *town) write(name, text string) {
	t.tb.Helper()
	path := filepath.Join(t.dir, name)
	t.must(os.MkdirAll(filepath.Dir(path), 0o777))
	t.must(os.WriteFile(path, []byte(text), 0o666))
}

func (t *town) read(name string) string {
	t.tb.Helper()
	text, err := os.ReadFile(filepath.Join(t.dir, name))
	t.must(err)
	return string(text)
}

func (t *town) edit(name, old, replacement string) {
	t.tb.Helper()
	if !strings.Contains(t.read(name), old) {
		t.tb.Fatalf("%s does not hold %q", name, old)
	}
	t.write(name, strings.ReplaceAll(t.read(name), old, replacement))
}

func (t *town) build() *report.Report {
	t.tb.Helper()
	t.warnings = nil
	r, err := Build(t.tb.Context(), t.Options, t)
	t.must(err)
	return r
}

// fails wants a build to end with an error that holds want, and to leave the published files alone.
func (t *town) fails(want string) {
	t.tb.Helper()
	before := t.published()
	if _, err := Build(t.tb.Context(), t.Options, t); err == nil || !strings.Contains(err.Error(), want) {
		t.tb.Fatalf("got %v, want an error with %q", err, want)
	}
	if t.published() != before {
		t.tb.Fatal("a failed build has changed the published files")
	}
}

func (t *town) artifact() string { return t.read("out/" + publish.Network) }

func (t *town) published() [3]string {
	return [3]string{t.artifact(), t.read("out/" + publish.ReportJSON), t.read("out/" + publish.ReportHTML)}
}

// cold returns the artifact that the same options give in an empty folder, on one thread.
func (t *town) cold() string {
	t.tb.Helper()
	other := &town{tb: t.tb, dir: t.tb.TempDir(), Options: t.Options}
	other.Out, other.Threads = filepath.Join(other.dir, "out"), 1
	other.build()
	return other.artifact()
}

func (t *town) warned(want string) {
	t.tb.Helper()
	if all := strings.Join(t.warnings, "\n"); !strings.Contains(all, want) {
		t.tb.Errorf("the warnings are %q, want one with %q", t.warnings, want)
	}
}

// computed lists the stages that were not cached.
func computed(r *report.Report) string {
	var names []string
	for _, stage := range r.Stages {
		if !stage.Cached {
			names = append(names, stage.Name)
		}
	}
	return strings.Join(names, " ")
}

const allStages = "extract timetable snap closure hubs"
