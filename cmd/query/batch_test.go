package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

const queriesHeader, journeysHeader = "source,destination,departure_time\n", "query,departure,arrival,rides,walk\n"

func TestBatch(t *testing.T) {
	const best = "0,28947,30780,2,366\n"
	for _, c := range []struct{ flags, time, want string }{
		{"", "28800", "0,28800,33386,0,4586\n0,28947,31541,1,1754\n" + best},
		{"--algo csa", "2023-09-11 08:00", best},
		{"--algo csa", "2023-09-12T08:00+02:00", "0,115347,117180,2,366\n"},
		{"--algo csa --arrive-by", "8:33", best},
		{"--algo profile-raptor --range 3m", "28800", best},
		{"--algo profile-csa --range 3m", "28800", best},
		{"--algo walk", "100", "0,100,4686,0,4586\n"},
		{"--algo walk --arrive-by", "5000", "0,414,5000,0,4586\n"},
		{"--max-duration 1m", "28800", ""},
	} {
		equal(t, c.flags, ask(t, queriesHeader+`"48.1905,1.5990",Stade,`+c.time, "batch - "+c.flags), journeysHeader+c.want)
	}
}

func TestBatchNamesBadRowsAndAnswersTheRest(t *testing.T) {
	path := write(t, "\ufeffNote;Departure time;Source;Destination\r\n"+
		"a;28800;gare-1;gare-2\r\n\r\nb;soon;gare-1;gare-2\r\nc;28800;gare-1;\r\nd;999999;gare-1;gare-2\r\n"+
		"e;28800;gare-1;gare-2;extra\r\nf;28800;zzzzzz\x1bz;gare-2\r\ng;30000;gare-2;gare-2\r\n")
	r := run(t, town, "", "batch "+path)
	r.err = strings.ReplaceAll(r.err, "query: "+path+": ", "")
	equal(t, "batch", r, result{cli.Failure, journeysHeader + "0,28800,28920,0,120\n6,30000,30000,0,0\n",
		`line 4: departure_time: "soon" is not a time: write 2023-09-11T08:00, with the year first, or 08:00, or whole seconds
line 5: destination: the place is empty
line 6: 2023-09-22T13:46:39+02:00 is outside the artifact's dates, 2023-09-11 to 2023-09-17
line 7: the row has more cells than the header; quote a cell that holds a comma, as in "48.19,1.6"
line 8: source: no stop or station is called "zzzzzz\x1bz"
query: 5 bad rows were left out
`})
}

// drawn returns a set of queries that bench draws.
func drawn(t *testing.T, set, flags string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "sets")
	ask(t, "", "bench --write-queries "+dir+" "+flags)
	text, err := os.ReadFile(filepath.Join(dir, set+".csv"))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// rows splits CSV that has no quotes, and leaves out its header.
func rows(text string) (cells [][]string) {
	for _, line := range strings.Split(strings.TrimSpace(text), "\n")[1:] {
		cells = append(cells, strings.Split(line, ","))
	}
	return cells
}

func TestBatchKeepsItsOrderOnAnyThreads(t *testing.T) {
	queries := drawn(t, "uniform", "--count 3000")
	alone := ask(t, queries, "batch - --algo csa --threads 1")
	equal(t, "rows", len(rows(alone)), 3000)
	for i, row := range rows(alone) {
		equal(t, "query", row[0], strconv.Itoa(i))
	}
	if ask(t, queries, "batch - --algo csa --threads 7") != alone {
		t.Error("7 threads give other rows than 1")
	}
}

func TestBatchIsInterruptedWhileItWaitsForInput(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	stdin, typist := io.Pipe()
	t.Cleanup(func() { typist.CloseWithError(io.EOF) })
	go func() {
		fmt.Fprint(typist, queriesHeader)
		cancel()
	}()
	var stderr strings.Builder
	status := program().Run(ctx, []string{"batch", town, "-"}, cli.Streams{In: stdin, Out: io.Discard, Err: &stderr})
	equal(t, "result", result{status, "", stderr.String()}, result{cli.Failure, "", "query: interrupted\n"})
}

func TestMatrix(t *testing.T) {
	const want = "source,destination,seconds\n%[1]s,Stade,1980\n%[1]s,observatoire,93\n"
	destinations := write(t, "place\nStade\nobservatoire\n")
	for origins, label := range map[string]string{
		"id,lat,lon\nhome,48.1905,1.5990":              "home",
		"Name;Longitude;Latitude\n=1+1;1,5990;48,1905": "'=1+1",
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

// BenchmarkBatch shows how batch scales on very short searches: run it with -cpu 1,2.
func BenchmarkBatch(b *testing.B) {
	queries := strings.NewReader(queriesHeader + strings.Repeat("observatoire,stade,28800\n", b.N))
	b.ReportAllocs()
	b.ResetTimer()
	if program().Run(b.Context(), []string{"batch", town, "-"}, cli.Streams{In: queries, Out: io.Discard, Err: os.Stderr}) != cli.Success {
		b.Fatal("batch failed")
	}
}
