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
)

const queriesHeader, journeysHeader = "source,destination,departure_time\n", "query,departure,arrival,rides,walk\n"

func TestBatch(t *testing.T) {
	const best = "0,28947,30780,2,382\n"
	for _, c := range []struct{ flags, time, want string }{
		{"", "28800", "0,28800,33395,0,4595\n0,28947,31550,1,1763\n" + best},
		{"--algo csa", "2023-09-11 08:00", best},
		{"--algo csa", "2023-09-12T08:00+02:00", "0,115347,117180,2,382\n"},
		{"--algo csa --arrive-by", "8:33", best},
		{"--algo profile-raptor --range 3m", "28800", best},
		{"--algo profile-csa --range 3m", "28800", best},
		{"--algo walk", "100", "0,100,4695,0,4595\n"},
		{"--algo walk --arrive-by", "5000", "0,405,5000,0,4595\n"},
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
	equal(t, "batch", r, result{cli.Failure, journeysHeader + "0,28800,28935,0,135\n6,30000,30000,0,0\n",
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

func TestShardsOfABatchKeepTheirNumbers(t *testing.T) {
	queries := queriesHeader + "gare-1,gare-2,0\nnowhere,gare-2,1\n\ngare-1,gare-2,2\ngare-1,gare-2,3\ngare-1,gare-2,4\n"
	for shard, want := range map[string]string{"1/3": "0,0,135,0,135\n3,3,138,0,135\n", "3/3": "2,2,137,0,135\n", "6/9": ""} {
		equal(t, shard, ask(t, queries, "batch - --algo walk --shard "+shard), journeysHeader+want)
	}
	r := run(t, town, queries, "batch - --algo walk --shard 2/3")
	equal(t, "the shard with the bad row", result{r.status, r.out, ""}, result{cli.Failure, journeysHeader + "4,4,139,0,135\n", ""})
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

// BenchmarkBatch shows how batch scales on very short searches: run it with -cpu 1,2.
func BenchmarkBatch(b *testing.B) {
	queries := strings.NewReader(queriesHeader + strings.Repeat("observatoire,stade,28800\n", b.N))
	b.ReportAllocs()
	b.ResetTimer()
	if program().Run(b.Context(), []string{"batch", town, "-"}, cli.Streams{In: queries, Out: io.Discard, Err: os.Stderr}) != cli.Success {
		b.Fatal("batch failed")
	}
}

func TestBatchGivesAndTakesCursors(t *testing.T) {
	type page struct{ Earlier, Later string }
	const plan = "plan --from Observatoire --to Stade --count 1 --format json "
	first := decode[page](t, ask(t, "", plan+"--at 12:00"))
	second := decode[page](t, ask(t, "", plan+"--cursor "+first.Later))
	queries := "source,destination,departure_time,cursor\nObservatoire,Stade,12:00,\nObservatoire,Stade,12:00," + first.Later
	rows := strings.Fields(ask(t, queries, "batch - --algo plan --count 1 --cursors"))
	for i, want := range []page{{"earlier", "later"}, first, second} {
		cells := strings.Split(rows[i], ",")
		equal(t, rows[i], page{cells[5], cells[6]}, want)
	}
}
