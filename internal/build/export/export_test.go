package export

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/input/plain"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
)

const town = `
	network zone=Europe/Paris date=2024-03-04 days=3
	trip night days=-1,0 A@23:50 B@23:59-24:01 C@24:10
	trip over days=0 A@23:00 B@24:30
	trip "day,1" days=0,1,2,3 C@8:00 "x @%"@8:10-8:11
	stop idle change=30
	walk A corner 100
	oneway corner idle 20
	transfer B C 30
	transfer C A 40`

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func unzip(t *testing.T, dir, name string) string {
	t.Helper()
	packed := must(os.ReadFile(filepath.Join(dir, name)))(t)
	text := must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(packed)))(t)))(t)
	return strings.TrimSuffix(string(text), "\n")
}

// snapshot returns the content of each file in a folder.
func snapshot(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, entry := range must(os.ReadDir(dir))(t) {
		files[entry.Name()] = string(must(os.ReadFile(filepath.Join(dir, entry.Name())))(t))
	}
	return files
}

func TestFilesOfTheSecondDay(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	summary := must(Write(t.Context(), networktest.Parse(t, town).Index(t), "2024-03-05", dir))(t)
	if want := (Summary{Date: "2024-03-05", Trips: 3, Events: 6, ChangeTimes: 1}); summary != want {
		t.Errorf("got %+v, want %+v", summary, want)
	}
	routecheck.Expect(t, "stop times", unzip(t, dir, plain.StopTimesFile), `
		trip_id,arrival_time,departure_time,stop_id,stop_sequence
		night@0,0,60,B,0
		night@0,600,600,C,1
		day%2C1@1,28800,28800,C,0
		day%2C1@1,29400,29460,x%20%40%25,1
		day%2C1@2,115200,115200,C,0
		day%2C1@2,115800,115860,x%20%40%25,1`)
	routecheck.Expect(t, "transfers", unzip(t, dir, plain.TransfersFile), `
		from_stop_id,to_stop_id,min_transfer_time
		A,A,0
		C,A,40
		B,A,70
		B,C,30
		idle,idle,0`)
	routecheck.Expect(t, "graph", unzip(t, dir, plain.GraphFile), `
		A @5 100
		B C 30
		C A 40
		@5 A 100
		@5 idle 20`)
}

func TestBansTakeTwoMoreColumns(t *testing.T) {
	dir := t.TempDir()
	network := networktest.Parse(t, "trip t A@1:00/noalighting B@2:00/noboarding C@3:00/noalighting D@4:00/noboarding").Index(t)
	if !must(Write(t.Context(), network, "", dir))(t).Bans {
		t.Error("the summary does not mention the bans")
	}
	routecheck.Expect(t, "stop times", unzip(t, dir, plain.StopTimesFile), `
		trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type
		t@0,3600,3600,A,0,0,0
		t@0,7200,7200,B,1,1,0
		t@0,10800,10800,C,2,0,1
		t@0,14400,14400,D,3,0,0`) // those at the ends mean nothing, and are not kept
}

func TestOddIDsSurvive(t *testing.T) {
	ids := []string{"\x00", "\t\r\n", ` "a" `, "%41", "@6", "a;b", "é\u00a0東\u2028", "\ufeff", "\xff"}
	n, dir := networktest.Parse(t, "trip t a@1 b@2 c@3 d@4 e@5 f@6 g@7 h@8 i@9\nwalk e x 1\nwalk x h 1"), t.TempDir()
	for s, id := range ids {
		n.Timetable.Places.Stops[s].ID = id
	}
	must(Write(t.Context(), n.Index(t), "", dir))(t)
	var got []string
	for _, stop := range must(plain.Read(t.Context(), dir, nil))(t).Timetable.Places.Stops {
		got = append(got, stop.ID)
	}
	if !slices.Equal(got, ids) {
		t.Errorf("got %q, want %q", got, ids)
	}
}

func TestRefusals(t *testing.T) {
	network := networktest.Parse(t, "network days=4\ntrip t A@1:00 B@2:00").Index(t)
	for date, want := range map[string]string{
		"2024-03-03": "2024-03-03 is outside the artifact's dates, 2024-03-04 to 2024-03-07",
		"2024-03-08": "2024-03-08 is outside the artifact's dates",
		"2024-03-05": "nothing runs on 2024-03-05 or on the day after",
		"Monday":     "Monday",
	} {
		dir := t.TempDir()
		_, err := Write(t.Context(), network, date, filepath.Join(dir, "out"))
		routecheck.ExpectError(t, err, want)
		if left := must(os.ReadDir(dir))(t); len(left) > 0 {
			t.Errorf("%s: %v is left", date, left)
		}
	}
}

func TestAnInstanceIsReplacedWholeOrNotAtAll(t *testing.T) {
	network, dir := networktest.Parse(t, town).Index(t), t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "queries.csv"), []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	must(Write(t.Context(), network, "", dir))(t)
	first := snapshot(t, dir)
	if len(first) != 6 || first["queries.csv"] != "mine" {
		t.Fatalf("the folder holds %v", slices.Sorted(maps.Keys(first)))
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for _, out := range []string{dir, filepath.Join(dir, "new")} {
		if _, err := Write(cancelled, network, "2024-03-05", out); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want a cancellation", err)
		}
	}
	err := publish(t.Context(), dir, []file{
		{plain.StopTimesFile, func(w *rows) error { return w.header("new") }},
		{plain.GraphFile, func(*rows) error { return errors.New("no space left") }},
	})
	routecheck.ExpectError(t, err, "no space left")
	if !maps.Equal(snapshot(t, dir), first) {
		t.Error("a failure has changed the folder")
	}

	for _, date := range []string{"2024-03-05", "2024-03-04"} {
		must(Write(t.Context(), network, date, dir))(t)
		if same := maps.Equal(snapshot(t, dir), first); same != (date == "2024-03-04") {
			t.Errorf("the files of %s are the same as those of the first date: %t", date, same)
		}
	}
}
