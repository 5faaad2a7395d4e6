package pipeline

import (
	"archive/zip"
	"encoding/csv"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/finding"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/demo"
)

// demoTown is the demo, with its feed as a folder whose tables a night can change.
type demoTown struct {
	*town
	streets string
	tables  map[string][][]string
}

func newDemoTown(tb testing.TB) *demoTown {
	d := &demoTown{town: newTown(tb), tables: map[string][][]string{}}
	d.City.Model, d.City.GTFS[0].Path = model.Rider, filepath.Join(d.dir, "demo")
	d.must(demo.Write(d.dir))
	d.streets = d.read("streets.osm")
	archive, err := zip.OpenReader(filepath.Join(d.dir, "gtfs.zip"))
	d.must(err)
	for _, file := range archive.File {
		r, err := file.Open()
		d.must(err)
		d.tables[file.Name], err = csv.NewReader(r).ReadAll()
		d.must(err)
	}
	d.must(archive.Close())
	d.reset()
	return d
}

// reset brings back the demo's own sources.
func (d *demoTown) reset() {
	d.write("streets.osm", d.streets)
	d.write("demo/calendar_dates.txt", "service_id,date,exception_type\n")
	for name := range d.tables {
		d.change(name, func(row []string) []string { return row })
	}
}

// change writes a table with each row but its header edited, or left out where edit returns nil.
func (d *demoTown) change(name string, edit func(row []string) []string) {
	rows := [][]string{d.tables[name][0]}
	for _, row := range d.tables[name][1:] {
		if row = edit(slices.Clone(row)); row != nil {
			rows = append(rows, row)
		}
	}
	var text strings.Builder
	d.must(csv.NewWriter(&text).WriteAll(rows))
	d.write("demo/"+name, text.String())
}

func (d *demoTown) drop(name string, unwanted func(row []string) bool) {
	d.change(name, func(row []string) []string {
		if unwanted(row) {
			return nil
		}
		return row
	})
}

func (d *demoTown) delay(minutes int) {
	later := func(row []string) []string {
		for i, cell := range row[1:3] {
			var h, m, s int
			if _, err := fmt.Sscanf(cell, "%d:%d:%d", &h, &m, &s); err == nil {
				row[1+i] = fmt.Sprintf("%d:%02d:%02d", h+(m+minutes)/60, (m+minutes)%60, s)
			}
		}
		return row
	}
	d.change("stop_times.txt", later)
	d.change("frequencies.txt", later)
}

func (d *demoTown) banAll(column string) {
	d.change("stop_times.txt", func(row []string) []string { return append(row, "1") })
	d.edit("demo/stop_times.txt", "stop_sequence", "stop_sequence,"+column)
}

// renameAll gives every stop, line and trip a new id.
func (d *demoTown) renameAll() {
	isID := regexp.MustCompile(`(stop|route|trip)_id$|parent_station`)
	for name, table := range d.tables {
		d.change(name, func(row []string) []string {
			for i, column := range table[0] {
				if isID.MatchString(column) && row[i] != "" {
					row[i] = fmt.Sprintf("%d-%x", len(row[i])%3, row[i])
				}
			}
			return row
		})
	}
}

func (t *town) candidate() *report.Report {
	t.tb.Helper()
	r, err := report.Read(filepath.Join(t.Out, "candidate", "report.json"))
	t.must(err)
	return r
}

func kinds(r *report.Report) string {
	var all []string
	for _, f := range r.Findings {
		all = append(all, string(f.Kind))
	}
	return strings.Join(all, " ")
}

func TestRuinedNightsAreRefused(t *testing.T) {
	d := newDemoTown(t)
	d.build()
	d.City.Date = "2023-09-12"
	for _, night := range []struct {
		want string
		ruin func()
	}{
		{"nobody can board anything", func() { d.banAll("pickup_type") }},
		{"nobody can board anything", func() { d.banAll("drop_off_type") }},
		{"departures that can be boarded on all comparable dates fell", func() {
			d.drop("stop_times.txt", func(row []string) bool {
				sequence, _ := strconv.Atoi(row[4])
				return sequence > 5
			})
		}},
		{"runs about 12 hours later\n- trips take", func() { d.delay(12 * 60) }},
		{"rules for changing fell from 6 to 0", func() { d.write("demo/transfers.txt", "") }},
		{"gate.max_worse_walks allows 3%", func() { d.edit("streets.osm", `k="bridge" v="yes"`, `k="foot" v="no"`) }},
	} {
		night.ruin()
		d.fails(night.want)
		if r := d.candidate(); r.Verdict != finding.Refused || !r.Findings[0].Refuses() || r.Findings[0].Action == "" {
			t.Errorf("%s: the candidate's verdict is %s, with %+v", night.want, r.Verdict, r.Findings)
		}
		d.reset()
	}
	if page := d.read("out/candidate/report.html"); !strings.Contains(page, `<g class="walks"><path`) || !strings.Contains(page, "query walk ") {
		t.Error("the page does not draw the worse walks, or give their commands")
	}
}

func TestHarmlessNightsPass(t *testing.T) {
	d := newDemoTown(t)
	d.City.Date = "2023-10-16"
	d.build()
	for _, night := range []struct {
		name, date, findings string
		change               func()
	}{
		{"the next night", "2023-10-17", "", func() {}},
		{"no date in common, and a change of the clocks", "2023-10-25", "", func() {}},
		{"seven minutes later", "2023-10-26", "", func() { d.delay(7) }},
		{"new ids", "2023-10-27", "", d.renameAll},
		{"a holiday on a published date", "2023-10-28", "thin_date idle_dates", func() {
			d.write("demo/calendar_dates.txt", "service_id,date,exception_type\nweekday,20231101,2\ndaily,20231101,2\n")
		}},
	} {
		night.change()
		d.City.Date = city.Date(night.date)
		r := d.build()
		stops, lines := r.Diff.Stops, r.Diff.Lines
		changes := len(stops.Added) + len(stops.Removed) + len(stops.Moved) + len(lines.Added) + len(lines.Removed) + len(lines.Changed)
		if r.Gate.Outcome != report.Passed || kinds(r) != night.findings || changes > 0 || r.Diff.Trips.Sampled != 1000 || r.Diff.Walks.Sampled != 1000 {
			t.Errorf("%s: %s with %+v; %s; %+v; %+v", night.name, r.Gate.Outcome, r.Findings, r.Diff.Summary(), stops, lines)
		}
		d.reset()
	}
}

func TestLostLineIsNamed(t *testing.T) {
	d := newDemoTown(t)
	d.build()
	d.drop("trips.txt", func(row []string) bool { return row[0] == "N" })
	r := d.build()
	d.warned("a line no longer runs: N Gare Routière - Stade")
	if lost := r.Diff.Lines.Removed; r.Verdict != finding.Check || len(lost) != 1 || lost[0].ID != "N" {
		t.Errorf("the verdict is %s, and the lost lines are %+v", r.Verdict, lost)
	}
}

func TestNobodyBoardsWithoutAGate(t *testing.T) {
	d := newDemoTown(t)
	d.banAll("pickup_type")
	d.Force, d.City.Gate.MaxDrop = true, 1
	_, errBuild := Build(t.Context(), d.Options, d)
	_, errPublish := Publish(t.Context(), d.Out, true, d)
	if ends := fmt.Sprint(errBuild, errPublish); strings.Count(ends, "nobody can board") != 2 || strings.Contains(ends, "all the same") {
		t.Errorf("the build and prep publish end with %s", ends)
	}
}

func TestOwnTrips(t *testing.T) {
	town := newTown(t)
	town.write("feed/transfers.txt", "")
	trip := city.GateTrip{From: "Abbey", To: "Dunes", At: "Tue 08:00", Within: city.Duration(89 * time.Minute)}
	town.City.Gate.Trips = []city.GateTrip{trip}
	if _, err := Build(t.Context(), town.Options, town); err == nil || !strings.Contains(err.Error(), "does not hold: 1 h 30 min on 2023-09-12") {
		t.Fatalf("the first build ends with %v", err)
	}
	town.City.Gate.Trips[0].Within += city.Duration(time.Minute)
	if got := town.build().Gate.Trips; !got[0].Holds {
		t.Errorf("within its time: got %+v", got)
	}
	town.write("feed/calendar_dates.txt", "service_id,date,exception_type\nall,20230912,2\n")
	town.build()
	town.warned("does not hold: no journey on 2023-09-12")

	town.edit("feed/stops.txt", "Dunes", "Dune")
	town.fails(`no stop or station is called "Dunes"`)
	town.City.Gate.MaxDrop = 1
	town.build()
}

func TestFindingsFeedByFeed(t *testing.T) {
	town := newTown(t)
	for name, text := range feed {
		town.write("ferry/"+name, text)
	}
	town.edit("ferry/calendar.txt", "1,1,2023", "0,0,2023")
	town.edit("ferry/stops.txt", "Dunes,42,", "Dunes,41.005,")
	town.City.GTFS = append(town.City.GTFS, city.Source{Name: "ferry", Path: filepath.Join(town.dir, "ferry")})
	r := town.build()
	top, _, _ := strings.Cut(town.read("out/report.html"), "Stops and streets")
	for i, want := range []string{"the feed bus has 1 of its 4 stops (25%) off the streets", "the feed ferry has no trip on Sat 2023-09-16, Sun 2023-09-17"} {
		if r.Verdict != finding.Check || len(r.Findings) != 2 || !strings.Contains(r.Findings[i].Message, want) || !strings.Contains(top, want) {
			t.Fatalf("the verdict is %s with %+v, or the page does not open with %q", r.Verdict, r.Findings, want)
		}
	}
}
