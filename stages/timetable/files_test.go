package timetable_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"context"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/hubwalk/hubwalk/internal/input/deflate64"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/stages/timetable"
)

func TestPackagingAndDirtChangeNothing(t *testing.T) {
	clean, _, err := build(t, timetable.Options{}, timetable.Source{Path: base.folder(t)})
	must(t, err)
	routecheck.Expect(t, "runs", routecheck.Runs(clean), baseRun)
	rewrite := func(change func(string) string) feed {
		return base.each(func(name, text string) (string, string) { return name, change(text) })
	}
	for name, f := range map[string]feed{
		"clean":                base,
		"subfolder":            base.in("export/gtfs/").with(feed{"README.txt": "hello", "old/stops.txt": "x"}),
		"macOS":                base.in("gtfs/").with(base.in("__MACOSX/gtfs/")).with(feed{"gtfs/._stops.txt": "\x00\x05"}),
		"capitals":             base.each(func(name, text string) (string, string) { return strings.ToUpper(name), text }),
		"empty optional files": base.with(feed{"transfers.txt": "", "calendar_dates.txt": datesHeader}),
		"byte-order mark":      rewrite(func(text string) string { return "\ufeff" + text }),
		"Windows-1252 and CR":  rewrite(strings.NewReplacer("é", "\xe9", "\n", "\r").Replace),
		"spaces, empty rows":   rewrite(strings.NewReplacer(",", " , ", "\n", "\r\n,,\r\n\r\n").Replace),
		"decimal commas":       rewrite(strings.NewReplacer(",", ";", ".", ",").Replace),
		"title, header case":   rewrite(func(text string) string { return "Export\n" + strings.ReplaceAll(text, "_id", " ID") }),
		"UTF-16 and tabs": rewrite(func(text string) string {
			text, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, ",", "\t"))
			must(t, err)
			return text
		}),
	} {
		for _, path := range []string{f.folder(t), file(t, f.zip(t, zip.Deflate))} {
			if got, _, err := build(t, timetable.Options{}, timetable.Source{Path: path}); !reflect.DeepEqual(got, clean) {
				t.Errorf("%s: got %+v, %v; want %+v", name, got, err, clean)
			}
		}
	}
}

func TestFilesThatCannotBeTrusted(t *testing.T) {
	var huge bytes.Buffer
	w := zip.NewWriter(&huge)
	_, err := w.CreateRaw(&zip.FileHeader{Name: "stops.txt", Method: zip.Deflate, UncompressedSize64: 65 << 30})
	must(t, err)
	must(t, w.Close())
	stored := base.zip(t, zip.Store)
	zipped := func(f feed) string { return file(t, f.zip(t, zip.Deflate)) }
	for want, path := range map[string]string{
		"no such file or directory":                                  "absent.zip",
		"gtfs.zip: the file is empty":                                file(t, ""),
		"gtfs.zip: the file is an HTML or XML page":                  file(t, "\n<!DOCTYPE html><title>404</title>"),
		"gtfs.zip: the file is neither a zip archive nor a folder":   file(t, base["stops.txt"]),
		"gtfs.zip: the zip archive is truncated":                     file(t, stored[:len(stored)/2]),
		"gtfs.zip: stops.txt: zip: checksum error":                   file(t, strings.Replace(stored, "Bridge", "Fridge", 1)),
		"stops.txt: the file is larger than the limit of 64 GiB":     file(t, huge.String()),
		`if "bus.zip" is a feed, give that file itself`:              zipped(feed{"bus.zip": stored}),
		`several folders hold a feed: ["bus" "rail"]`:                zipped(base.in(`bus\`).with(base.in("rail/"))),
		`two files for one table: "Stops.txt" and "stops.txt"`:       zipped(base.with(feed{"Stops.txt": ""})),
		"lacks trips.txt, calendar.txt or calendar_dates.txt":        zipped(base.with(feed{"trips.txt": "-", "calendar.txt": "-"})),
		"stops.txt: the file is empty":                               zipped(base.with(feed{"stops.txt": ""})),
		"trips.txt: line 1: the header has no column service_id":     zipped(base.with(feed{"trips.txt": "route_id,trip_id"})),
		"stop_times.txt: the header has no column stop_id":           zipped(base.with(feed{"stop_times.txt": "trip_id,stop_sequence"})),
		"stops.txt: line 5 is longer than the limit of 256 KiB":      zipped(base.with(feed{"stops.txt": "+" + strings.Repeat("x", 3<<20)})),
		`agency.txt: line 2: unknown time zone "PST"`:                zipped(base.with(feed{"agency.txt": "agency_timezone\nPST"})),
		`agency.txt: line 2: unknown time zone "Local"`:              zipped(base.with(feed{"agency.txt": "agency_timezone\nLocal"})),
		"agency.txt: no row has an agency_timezone":                  zipped(base.with(feed{"agency.txt": "agency_timezone"})),
		"no usable trip:\n  unknown_route (1), first in trips.txt l": zipped(base.with(feed{"routes.txt": "route_id"})),
	} {
		_, _, err := build(t, timetable.Options{}, timetable.Source{Path: path})
		routecheck.ExpectError(t, err, want)
	}
}

// Without matches, Deflate and Deflate64 are the same, so an ordinary compressor can stand in.
func TestDeflate64(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	archive.RegisterCompressor(deflate64.Method, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.HuffmanOnly) })
	base.pack(t, archive, deflate64.Method)
	got, _, err := build(t, timetable.Options{}, timetable.Source{Path: file(t, packed.String())})
	must(t, err)
	routecheck.Expect(t, "runs", routecheck.Runs(got), baseRun)
}

// large returns a feed whose stop times take several blocks of reading ahead.
func large() feed {
	var trips, times strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&trips, "r,s,trip%d\n", i)
		fmt.Fprintf(&times, "trip%d,8:%02d:00,,A,1\ntrip%[1]d,9:%02[3]d:00,,B,2\ntrip%[1]d,10:00:00,,C,3\n", i, i%60, i%7)
	}
	return base.with(feed{"trips.txt": "+" + trips.String(), "stop_times.txt": "+" + times.String()})
}

func TestThreadsProgressAndCancelling(t *testing.T) {
	sources := []timetable.Source{{Path: file(t, large().zip(t, zip.Deflate))}}
	var done, total int64
	one, err := timetable.Read(t.Context(), sources, 1, nil)
	must(t, err)
	two, err := timetable.Read(t.Context(), sources, 2, func(d, all int64) { done, total = d, all })
	must(t, err)
	if !reflect.DeepEqual(one, two) || len(two.Schedules[0].Trips) != 20_001 {
		t.Error("one thread and two read different feeds, or not all trips")
	}
	if done == 0 || done != total {
		t.Errorf("progress ended at %d of %d", done, total)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err = timetable.Read(ctx, sources, 2, func(done, total int64) {
		if done > total/2 {
			cancel()
		}
	})
	routecheck.ExpectError(t, err, "context canceled")
	_, _, err = timetable.Run(ctx, one, timetable.Options{Date: monday, Days: 1}, nil)
	routecheck.ExpectError(t, err, "context canceled")
}

func TestAttribution(t *testing.T) {
	for want, changes := range map[string]feed{
		"[Tramways] ": nil,
		"[City Data Rail Co] ": {
			"feed_info.txt":    "feed_publisher_name\nCity Data",
			"attributions.txt": "organization_name\nRail Co\nCity Data",
		},
		"[Tramways] unreadable_file feed_info.txt:0 : line 1: the header has no column feed_publisher_name": {"feed_info.txt": "feed_lang\npt"},
	} {
		feeds, err := timetable.Read(t.Context(), []timetable.Source{{Path: base.with(changes).folder(t)}}, 1, nil)
		must(t, err)
		routecheck.Expect(t, "attribution", fmt.Sprint(feeds.Attribution, " ", routecheck.Notes(feeds.Notes)), want)
	}
}

// FuzzRead takes a zip archive, or else the text of files, each after a line "== name".
func FuzzRead(f *testing.F) {
	f.Add(base.zip(f, zip.Deflate))
	for _, seed := range []feed{base, stations.with(feed{
		"calendar_dates.txt": datesHeader + "s,2023-09-12,1\nx,20230911,2",
		"frequencies.txt":    frequenciesHeader + "t,23:00:00,25:00:00,1800",
		"stop_times.txt":     "+t,,,A,5,7.5,1,2\nt,49:00,,B,9",
		"transfers.txt":      transfersHeader + "S,S,2,60\nA,C,3\nA,B,2,9,t",
		"pathways.txt":       pathwaysHeader + "p,E,N,1,30\nq,N,Q,0,,12.5",
	})} {
		text := ""
		for name, rows := range seed {
			text += "\n== " + name + "\n" + rows
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, input string) {
		if !strings.HasPrefix(input, "PK") {
			files := feed{}
			for part := range strings.SplitSeq(input, "\n== ") {
				if name, text, _ := strings.Cut(part, "\n"); len(name) < 100 && strings.HasSuffix(name, ".txt") {
					files[name] = text
				}
			}
			input = files.zip(t, zip.Store)
		}
		// Any input may be refused; build checks the timetable of one that is not.
		_, _, _ = build(t, timetable.Options{Days: 2}, timetable.Source{Path: file(t, input)})
	})
}
