package timetable_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/gob"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

// feed maps the names of files to their text.
type feed map[string]string

const (
	monday          = "2023-09-11"
	calendarHeader  = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
	datesHeader     = "service_id,date,exception_type\n"
	stopTimesHeader = "trip_id,arrival_time,departure_time,stop_id,stop_sequence,shape_dist_traveled,pickup_type,drop_off_type\n"
	everyDay        = calendarHeader + "s,1,1,1,1,1,1,1,20000101,20301231"
	baseRun         = "t: A 8:00:00 > B 8:10:00 > C 8:30:00"
)

// base has one trip, which runs on one Monday. B is a quarter of the way from A to C.
var base = feed{
	"agency.txt":     "agency_name,agency_timezone\nTramways,Europe/Lisbon",
	"stops.txt":      "stop_id,stop_name,stop_lat,stop_lon\nA,Sé,41.00,-8\nB,Bridge,41.01,-8\nC,Castle,41.04,-8",
	"routes.txt":     "route_id,route_short_name,route_type\nr,1,3",
	"trips.txt":      "route_id,service_id,trip_id\nr,s,t",
	"calendar.txt":   calendarHeader + "s,1,1,1,1,1,1,1,20230911,20230911",
	"stop_times.txt": stopTimesHeader + "t,08:00:00,08:00:00,A,1\nt,08:10:00,08:10:00,B,2\nt,08:30:00,08:30:00,C,3",
}

// with returns a feed with some files changed: a text that starts with + is appended, and - removes the file.
func (f feed) with(changes feed) feed {
	changed := maps.Clone(f)
	for name, text := range changes {
		changed[name] = routecheck.Unindent(text)
		if rows, ok := strings.CutPrefix(changed[name], "+"); ok {
			changed[name] = f[name] + "\n" + rows
		} else if text == "-" {
			delete(changed, name)
		}
	}
	return changed
}

// each returns a feed with every name and text passed through change.
func (f feed) each(change func(name, text string) (string, string)) feed {
	changed := feed{}
	for name, text := range f {
		name, text = change(name, text)
		changed[name] = text
	}
	return changed
}

func (f feed) in(folder string) feed {
	return f.each(func(name, text string) (string, string) { return folder + name, text })
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func (f feed) folder(tb testing.TB) string {
	tb.Helper()
	dir := tb.TempDir()
	for name, text := range f {
		must(tb, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		must(tb, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return dir
}

func (f feed) zip(tb testing.TB, method uint16) string {
	tb.Helper()
	var buffer bytes.Buffer
	f.pack(tb, zip.NewWriter(&buffer), method)
	return buffer.String()
}

func (f feed) pack(tb testing.TB, archive *zip.Writer, method uint16) {
	tb.Helper()
	for _, name := range slices.Sorted(maps.Keys(f)) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: method})
		must(tb, err)
		_, err = w.Write([]byte(f[name]))
		must(tb, err)
	}
	must(tb, archive.Close())
}

func file(tb testing.TB, content string) string {
	tb.Helper()
	return filepath.Join(feed{"gtfs.zip": content}.folder(tb), "gtfs.zip")
}

// build reads feeds, stores and loads them as the cache does, and lays them out. It returns all the notes.
func build(tb testing.TB, options timetable.Options, sources ...timetable.Source) (*model.Timetable, model.Notes, error) {
	tb.Helper()
	read, err := timetable.Read(tb.Context(), sources, 2, nil)
	if err != nil {
		return nil, nil, err
	}
	var (
		stored bytes.Buffer
		feeds  timetable.Feeds
	)
	must(tb, gob.NewEncoder(&stored).Encode(read))
	must(tb, gob.NewDecoder(&stored).Decode(&feeds))
	options.Date, options.Days = cmp.Or(options.Date, monday), cmp.Or(options.Days, 1)
	t, notes, err := timetable.Run(tb.Context(), &feeds, options, nil)
	if err == nil {
		routecheck.Check(tb, t)
	}
	return t, append(feeds.Notes, notes...), err
}

// example is a change to the base feed, and what must come of it.
type example struct {
	name    string
	changes feed
	options timetable.Options
	want    string // what the test's view shows
	notes   string
	err     string
}

func check(t *testing.T, start feed, view func(*model.Timetable) string, examples []example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			got, notes, err := build(t, e.options, timetable.Source{Path: start.with(e.changes).folder(t)})
			if e.err != "" {
				routecheck.ExpectError(t, err, e.err)
				return
			}
			must(t, err)
			routecheck.Expect(t, "result", view(got), e.want)
			routecheck.Expect(t, "notes", routecheck.Notes(notes), e.notes)
		})
	}
}

// walks prints the transfers, the change times and the pathways.
func walks(t *model.Timetable) string {
	var ids, lines []string
	for _, stop := range t.Places.Stops {
		ids = append(ids, stop.ID)
		if stop.Change != model.DefaultChange {
			lines = append(lines, fmt.Sprintf("change at %s %d s", stop.ID, stop.Change))
		}
	}
	for _, l := range t.Places.Locations {
		if l.Entrance {
			l.ID = "entrance " + l.ID
		}
		ids = append(ids, l.ID)
	}
	for _, transfer := range t.Places.Transfers {
		lines = append(lines, fmt.Sprintf("%s > %s %d s", ids[transfer.From], ids[transfer.To], transfer.Time))
	}
	for _, p := range t.Places.Pathways {
		lines = append(lines, fmt.Sprintf("%s > %s %d s %v m", ids[p.From], ids[p.To], p.Time, p.Metres))
	}
	return strings.Join(lines, "\n")
}
