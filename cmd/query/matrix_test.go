package main

import (
	"cmp"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestMatrix(t *testing.T) {
	const want = "source,destination,seconds\n%[1]s,Stade,1980\n%[1]s,observatoire,93\n"
	destinations := write(t, "place\nStade\nobservatoire\n")
	for origins, label := range map[string]string{
		"id,lat,lon\nhome,48.1905,1.5990":              "home",
		"Name;Longitude;Latitude\n=1+1;1,5990;48,1905": "'=1+1",
		"place,lat,lon\nhome,48.1905,1.5990":           "home",
		"lat,lon\n48.1905,1.5990":                      `"48.1905,1.599"`,
		"place\n48.1905,1.5990":                        `"48.1905,1.5990"`,
		"id,stop_id,lat,lon\n\"a,b\",,48.1905,1.5990":  `"a,b"`,
	} {
		r := run(t, town, origins, "matrix - "+destinations+" --at 08:00")
		equal(t, origins, r.out, fmt.Sprintf(want, label))
		equal(t, "progress", strings.HasPrefix(r.err, "matrix: 1 of 1 origins (100%)"), true)
	}
	r := run(t, town, "id,lat,lon\ncaf\xe9,48.1905,1.5990\nsea,0,x", "matrix - "+destinations+" --at 08:00")
	equal(t, "rows beside a bad one", r.out, fmt.Sprintf(want, "café"))
	if r.status != cli.Failure || !strings.Contains(r.err, `line 3: "0" and "x" are not`) || !strings.Contains(r.err, "line 2 is not UTF-8") {
		t.Errorf("got %+v", r)
	}
}

func TestCoordinatesServeTheRowsWhosePlaceIsNoStop(t *testing.T) {
	const places = `place,lat,lon
home,-23.55,-46.62
'+A,-23.55,-46.62
twin,-23.55,-46.61
"-23.55,-46.61",-23.55,-46.62
work,,
school,-23.55,east
`
	r := run(t, village(t), places, "matrix - "+write(t, "place\nB")+" --algo walk")
	equal(t, "rows", r.out, "source,destination,seconds\nhome,B,0\n'+A,B,\ntwin,B,120\n\"-23.55,-46.61\",B,120\n")
	if !strings.Contains(r.err, `line 6: no stop or station is called "work"`) || !strings.Contains(r.err, `line 7: "-23.55" and "east" are not`) {
		t.Errorf("got %+v", r)
	}
}

func TestFilesOfPlacesPastTheirLimitsAreRefused(t *testing.T) {
	sparse := write(t, "place\n")
	if err := os.Truncate(sparse, 256<<20+1); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{sparse: "limit of 256 MiB", write(t, "place\n"+strings.Repeat("A\n", 10_000_000)): "limit of 10000000 lines"} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		r := run(t, town, "", "matrix "+path+" --at 08:00")
		runtime.ReadMemStats(&after)
		if spent := after.TotalAlloc - before.TotalAlloc; r.status != cli.Failure || !strings.Contains(r.err, want) || spent > 128<<20 {
			t.Errorf("got status %d and %.200q after %d MiB; want %q", r.status, r.err, spent>>20, want)
		}
	}
}

func TestMatrixAgreesWithBatch(t *testing.T) {
	matrix := rows(ask(t, ask(t, "", "stops --format csv"), "matrix - --at 28800 --threads 3"))
	equal(t, "pairs", len(matrix), 51*51)
	queries := queriesHeader
	for _, row := range matrix {
		queries += row[0] + "," + row[1] + ",28800\n"
	}
	journeys := rows(ask(t, queries, "batch - --algo csa"))
	equal(t, "journeys", len(journeys), len(matrix))
	for i, journey := range journeys {
		equal(t, fmt.Sprint(matrix[i]), strconv.Itoa(28800+decode[int](t, matrix[i][2])), journey[2])
	}
}

func TestIdsThatLookLikeFormulasGoOutAndComeBack(t *testing.T) {
	path := village(t)
	stops := run(t, path, "", "stops +A --format csv --limit 1").out
	equal(t, "stops", stops, "stop_id,name,lat,lon,kind,platform,station\n'+A,'@SUM(1)\\x1b[2J,-23.55,-46.63,stop,2,\n")
	equal(t, "matrix", run(t, path, stops, "matrix - "+write(t, "stop_id\nC\nD\n")+" --at 23:00").out,
		"source,destination,seconds\n'+A,C,4320\n'+A,D,\n")
}

func TestIdsWithControlCharactersGoOutAndComeBack(t *testing.T) {
	path := networktest.Parse(t, "trip t A\x1b[2J@8:00 B\\t\u202e@8:10 C\\x1b@8:20").Write(t)
	stops := run(t, path, "", "stops --format csv").out
	equal(t, "matrix", run(t, path, stops, "matrix "+write(t, "place\nA\\x1b[2J")+" - --at 08:00").out, `source,destination,seconds
A\x1b[2J,A\x1b[2J,0
A\x1b[2J,B\t\u202e,600
A\x1b[2J,C\x1b,1200
`)
}

func TestAWindowIsThePercentilesOfSingleMatrices(t *testing.T) {
	const matrix = "matrix - --max-duration 30m --at "
	places := ask(t, "", "stops --format csv --limit 12") + ",,48.1905,1.5990\n"
	var singles [][][]string
	for minute := range 7 {
		singles = append(singles, rows(ask(t, places, matrix+fmt.Sprintf("08:%02d", minute))))
	}
	window := ask(t, places, matrix+"08:00 --window 6m1s --percentiles 100,1,50")
	equal(t, "header", strings.HasPrefix(window, "source,destination,p100,p1,p50\n"), true)
	partly := 0
	for pair, row := range rows(window) {
		var times []string
		for _, single := range singles {
			times = append(times, single[pair][len(single[pair])-1])
		}
		seconds := func(cell string) int { return decode[int](t, cmp.Or(cell, "999999")) }
		slices.SortFunc(times, func(a, b string) int { return seconds(a) - seconds(b) })
		equal(t, fmt.Sprint(row), fmt.Sprint(row[len(row)-3:]), fmt.Sprint([]string{times[6], times[0], times[3]}))
		if times[0] != "" && times[6] == "" {
			partly++
		}
	}
	equal(t, "some pairs have a journey at some minutes only", partly > 0, true)
	equal(t, "by default", strings.HasPrefix(ask(t, places, matrix+"08:00 --window 1h"), "source,destination,p50\n"), true)
}

func TestShardsOfAMatrixMakeTheWhole(t *testing.T) {
	places := ask(t, "", "stops --format csv --limit 5")
	byOrigin := slices.Collect(slices.Chunk(rows(ask(t, places, "matrix - --at 08:00")), 5))
	for shard, origins := range map[string][]int{"1/2": {0, 2, 4}, "2/2": {1, 3}, "5/7": {4}, "6/7": {}} {
		var want [][]string
		for _, origin := range origins {
			want = append(want, byOrigin[origin]...)
		}
		r := run(t, town, places, "matrix - --at 08:00 --shard "+shard)
		equal(t, shard, fmt.Sprint(r.status, rows(r.out)), fmt.Sprint(cli.Success, want))
		equal(t, "progress", strings.Contains(r.err, fmt.Sprintf("%d of %[1]d origins", len(origins))), len(origins) > 0)
	}
}
