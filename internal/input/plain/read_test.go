package plain

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
)

const (
	sampleStopTimes = `trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type
		slow,100,100,b,0,0,0
		slow,900,960,a%2C1,1,0,0
		fast%201,300,300,a%2C1,9,,
		fast%201,200,200,b,4,,
		night,86000,86000,%401,0,2,1
		night,86400,86400,50%,1,1,3`
	sampleTransfers = `from_stop_id,to_stop_id,min_transfer_time
		c,b,40
		b,c,30
		b,c,20
		b,b,10`
	sampleGraph = `b @1 5
		@1 b 5
		@1 b 5
		@1 %401 7
		%401 @1 8
		@1 @1 1
		@2 a%2c1 0`
)

func gzipped(tb testing.TB, text string) string {
	tb.Helper()
	var buffer bytes.Buffer
	w := gzip.NewWriter(&buffer)
	if _, err := w.Write([]byte(routecheck.Unindent(text))); err != nil {
		tb.Fatal(err)
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return buffer.String()
}

func instanceFolder(tb testing.TB, suffix, stopTimes, transfers, graph string) string {
	tb.Helper()
	dir := tb.TempDir()
	for name, text := range map[string]string{stopTimesFile: stopTimes, transfersFile: transfers, graphFile: graph} {
		if err := os.WriteFile(filepath.Join(dir, name+suffix), []byte(text), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return dir
}

func TestRead(t *testing.T) {
	for _, dir := range []string{
		instanceFolder(t, "", sampleStopTimes, sampleTransfers, sampleGraph),
		instanceFolder(t, ".gz", gzipped(t, sampleStopTimes), gzipped(t, sampleTransfers), gzipped(t, sampleGraph)),
	} {
		var done, total int64
		instance, err := Read(t.Context(), dir, func(d, all int64) { done, total = d, all })
		if err != nil {
			t.Fatal(err)
		}
		timetable, footpaths := instance.Timetable, instance.Footpaths
		routecheck.Check(t, timetable)
		routecheck.Expect(t, "runs", routecheck.Runs(timetable), `
			slow: b 0:01:40 > a,1 0:15:00-0:16:00
			fast 1: b 0:03:20 > a,1 0:05:00
			night: @1 23:53:20 (no alighting) > 50% 24:00:00 (no boarding)`)
		// The stops are 50%, @1, a,1, b and c; the street vertices @1 and @2 are 5 and 6.
		routecheck.Expect(t, "transfers", fmt.Sprint(timetable.Places.Transfers), "[{3 4 20} {4 3 40}]")
		routecheck.Expect(t, "vertices", fmt.Sprintf("%d %d", footpaths.Vertices, footpaths.Snapped), "7 [0 1 1 1 0]")
		edges := []model.Edge{{From: 5, To: 1, Time: 7, OneWay: true}, {From: 1, To: 5, Time: 8, OneWay: true}, {From: 6, To: 2, OneWay: true}, {From: 3, To: 5, Time: 5}}
		routecheck.Expect(t, "edges", fmt.Sprint(footpaths.Edges), fmt.Sprint(edges))
		routecheck.Expect(t, "the rest", fmt.Sprintf("%s %s, %d days, %d routes, %d notes",
			timetable.Zone, timetable.Date, timetable.Days, len(timetable.Routes), len(instance.Notes)),
			"UTC 1970-01-01, 2 days, 3 routes, 0 notes")
		if done == 0 || done != total {
			t.Errorf("progress ended at %d of %d", done, total)
		}
	}
}

func TestReadNotesTripsThatCannotBeRidden(t *testing.T) {
	instance, err := Read(t.Context(), instanceFolder(t, "", `trip_id,arrival_time,departure_time,stop_id,stop_sequence
		one,1,1,a,0
		back,5,5,a,0
		back,4,4,b,1
		twice,1,1,a,0
		twice,2,2,b,0
		good,-60,-60,a,0
		good,60,60,b,1`, "", ""), nil)
	if err != nil {
		t.Fatal(err)
	}
	routecheck.Expect(t, "runs", routecheck.Runs(instance.Timetable), "good: a -0:01:00 > b 0:01:00")
	routecheck.Expect(t, "notes", routecheck.Notes(instance.Notes), `
		no_footpaths walking_graph.gr:0 : no stop is a vertex of the walking graph
		short_trip stop_times.csv:2 one: the trip has only one call
		time_backwards stop_times.csv:3 back: time runs backwards
		repeated_sequence stop_times.csv:5 twice: two different rows have the same stop_sequence`)
}

func TestReadErrors(t *testing.T) {
	compressed := gzipped(t, sampleGraph)
	for want, dir := range map[string]string{
		"has neither stop_times.csv.gz nor stop_times.csv":   t.TempDir(),
		"no such file or directory":                          filepath.Join(t.TempDir(), "absent"),
		"stop_times.csv: the file is empty":                  instanceFolder(t, "", "", "", ""),
		`stop_times.csv: line 8: arrival_time is "noon"`:     instanceFolder(t, "", sampleStopTimes+"\nx,noon,1,a,0", "", ""),
		"stop_times.csv: line 8: stop_id is empty":           instanceFolder(t, "", sampleStopTimes+"\nx,1,1,,0", "", ""),
		"stop_times.csv: there is no trip":                   instanceFolder(t, "", "trip_id,arrival_time,departure_time,stop_id,stop_sequence", "", ""),
		`transfers.csv: line 6: min_transfer_time is "-1"`:   instanceFolder(t, "", sampleStopTimes, sampleTransfers+"\nb,c,-1", ""),
		"transfers.csv: line 1: the header has no column to": instanceFolder(t, "", sampleStopTimes, "from_stop_id,x", ""),
		"transfers.csv: line 6: the row has more cells":      instanceFolder(t, "", sampleStopTimes, sampleTransfers+"\nb,c,1,500", ""),
		"walking_graph.gr: line 2: found 2 words":            instanceFolder(t, "", sampleStopTimes, "", "a b 1\na b"),
		"walking_graph.gr: the file is cut short":            instanceFolder(t, "", sampleStopTimes, "", compressed[:len(compressed)-3]),
	} {
		_, err := Read(t.Context(), dir, nil)
		routecheck.ExpectError(t, err, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := Read(ctx, instanceFolder(t, "", sampleStopTimes, "", ""), nil)
	routecheck.ExpectError(t, err, "context canceled")
}

func FuzzRead(f *testing.F) {
	f.Add(sampleStopTimes, sampleTransfers, sampleGraph)
	f.Add(gzipped(f, sampleStopTimes), "", gzipped(f, sampleGraph))
	f.Add(sampleStopTimes, "title\r\n\"from_stop_id\";to_stop_id;min_transfer_time\r\n\"\xe9\n\";\"b;1", "\xff\xfea\x00 \x00b\x00 \x001\x00")
	f.Fuzz(func(t *testing.T, stopTimes, transfers, graph string) {
		instance, err := Read(t.Context(), instanceFolder(t, "", stopTimes, transfers, graph), nil)
		if err != nil {
			return
		}
		routecheck.Check(t, instance.Timetable)
		for _, e := range instance.Footpaths.Edges {
			if int(max(e.From, e.To)) >= instance.Footpaths.Vertices || e.Time < 0 {
				t.Fatalf("bad edge %+v", e)
			}
		}
	})
}
