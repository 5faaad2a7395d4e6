package timetable_test

import (
	"bytes"
	"encoding/gob"
	"os"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

func TestRealFeeds(t *testing.T) {
	for _, c := range []struct {
		paths, date string
		stops       int
		notes, err  string
	}{
		{paths: "porto/gtfs.zip", date: "2023-09-11", stops: 2504, notes: "banned_transfer untimed_transfer"},
		{paths: "rhein-neckar/gtfs.zip", date: "2016-11-04", stops: 2057},
		{paths: "porto-alegre/bus.zip porto-alegre/rail.zip", date: "2019-04-15", stops: 4010, notes: "bad_value off_shape"},
		{paths: "sao-paulo/gtfs.zip", date: "2008-01-01", stops: 654, notes: "duplicate_id off_shape"},
		{paths: "newport/gtfs.zip", date: "2023-06-13", stops: 1570},
		{paths: "beatty/gtfs.zip", date: "2007-01-01", stops: 9},
		{paths: "paris/gtfs.zip", date: "2019-02-08", stops: 763, notes: "unknown_stop"},
		{paths: "odd/wmata-pathways.zip", date: "2026-05-01", stops: 125},
		{paths: "odd/bart-transfers.zip", date: "2018-05-29", stops: 50, notes: "off_shape untimed_transfer"},
		{paths: "odd/nyc-stations.zip", date: "2024-12-16", stops: 182},
		{paths: "odd/blank-times.zip", date: "2017-08-01", stops: 35, notes: "duplicate_id missing_time repeated_sequence time_backwards"},
		{paths: "odd/byte-order-mark", date: "2007-01-01", stops: 9},
		{paths: "odd/calendar-dates-only", date: "2007-06-04", stops: 9},
		{paths: "odd/nested-folder.zip", date: "2007-01-01", stops: 9},
		{paths: "odd/ctran-flex.zip", err: "every trip runs on demand"},
		{paths: "odd/spec-examples.zip", err: `unknown time zone "PST"`},
	} {
		t.Run(c.paths, func(t *testing.T) {
			t.Parallel()
			var sources []timetable.Source
			for path := range strings.FieldsSeq(c.paths) {
				sources = append(sources, timetable.Source{Name: path, Path: shareddata.Path(t, path)})
			}
			got, notes, err := build(t, timetable.Options{Date: c.date}, sources...)
			if c.err != "" {
				routecheck.ExpectError(t, err, c.err)
				return
			}
			must(t, err)
			var kinds []string
			for _, note := range notes {
				kinds = append(kinds, note.Kind)
			}
			routecheck.Expect(t, "kinds of note", strings.Join(kinds, " "), c.notes)
			if len(got.Places.Stops) != c.stops {
				t.Errorf("got %d stops, want %d", len(got.Places.Stops), c.stops)
			}
		})
	}
}

// BenchmarkStage times the feed $HUBWALK_GTFS, or else Porto's, for the week from 2023-09-11.
func BenchmarkStage(b *testing.B) {
	path := os.Getenv("HUBWALK_GTFS")
	if path == "" {
		path = shareddata.Path(b, "porto/gtfs.zip")
	}
	read := func(b *testing.B) *timetable.Feeds {
		feeds, err := timetable.Read(b.Context(), []timetable.Source{{Path: path}}, 2, nil)
		must(b, err)
		return feeds
	}
	b.Run("Read", func(b *testing.B) {
		for b.Loop() {
			read(b)
		}
	})
	b.Run("LoadAndRun", func(b *testing.B) {
		var stored bytes.Buffer
		must(b, gob.NewEncoder(&stored).Encode(read(b)))
		for b.Loop() {
			var feeds timetable.Feeds
			must(b, gob.NewDecoder(bytes.NewReader(stored.Bytes())).Decode(&feeds))
			_, _, err := timetable.Run(b.Context(), &feeds, timetable.Options{Date: monday, Days: 7}, nil)
			must(b, err)
		}
	})
}
