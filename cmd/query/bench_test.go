package main

import (
	"encoding/csv"
	"fmt"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/runner/experiment"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func TestBenchMeasuresEveryCellOfTable3(t *testing.T) {
	var got, want []string
	for _, r := range decode[[]map[string]any](t, ask(t, "", "bench --count 5 --json")) {
		got = append(got, fmt.Sprintln(r["algo"], r["range_seconds"], r["walking"], r["set"], r["queries"], r["gain"] != nil))
		if mean, p99 := r["mean_ms"].(float64), r["p99_ms"].(float64); mean <= 0 || p99 < mean || p99 != r["max_ms"] {
			t.Errorf("the times make no sense for 5 queries: %v", r)
		}
	}
	for _, row := range []string{"raptor 0", "csa 0", "mc 0", "profile-raptor 7200", "profile-csa 7200", "profile-raptor 86400", "profile-csa 86400"} {
		for _, column := range []string{"unrestricted uniform 5 true", "unrestricted rank 5 true", "restricted uniform 5 false", "restricted rank 5 false"} {
			want = append(want, row+" "+column+"\n")
		}
	}
	equal(t, "cells", strings.Join(got, ""), strings.Join(want, ""))
}

func TestBenchSearchesAsBatchDoes(t *testing.T) {
	queries, flags := drawn(t, "rank", "--count 20"), " --algo profile-csa --range 1h --walking restricted --change-time 5m"
	results := decode[[]experiment.Result](t, ask(t, queries, "bench --json --queries -"+flags))
	equal(t, "results", len(results), 1)
	equal(t, "queries", results[0].Queries, 20)
	equal(t, "journeys", results[0].Journeys, len(rows(ask(t, queries, "batch -"+flags))))
}

func TestBenchPrintsBothTables(t *testing.T) {
	// The walk takes 10 min, and the bus arrives at 06:20: that is 80 min, 20 min and 15 min from the first three times.
	path := networktest.Parse(t, "stop C\nwalk A x 300\nwalk x B 300\ntrip t A@6:10 B@6:20").Write(t)
	r := run(t, path, queriesHeader+"A,B,05:00\nA,B,06:00\nA,B,06:05\nA,B,07:00\nA,A,06:00\nA,nowhere,0", "bench --queries - --algo csa")
	equal(t, "status after a bad row", r.status, 1)
	// The times vary, and the widths with them.
	shape := regexp.MustCompile(`[0-9.]+ / [0-9.]+ `).ReplaceAllString(r.out, "t ")
	equal(t, "tables", regexp.MustCompile(`( ) +|(---)-+`).ReplaceAllString(shape, "$1$2"), `## Table 3: running times

Mean / p99 in milliseconds, on one thread, legs included. Queries: file, 5.

| Algorithm | restricted, file | unrestricted, file |
| --- | ---: | ---: |
| HLCSA | t | t |

## Table 4: gain of unrestricted walking

Mean / median share of the travel time saved, over the n queries that have a journey either way.

| Queries | all day | 6-20 h |
| --- | ---: | ---: |
| file | 56.9% / 50.0% (n = 3) | 41.7% / 41.7% (n = 2) |
`)
	if r := run(t, path, "", "bench --algo csa --count 3"); r.status != 0 || !strings.Contains(r.err, "too few stops") {
		t.Errorf("a network too small for the rank set: got %+v", r)
	}
}

func TestSetsDependOnTheSeedAlone(t *testing.T) {
	for _, set := range []string{"uniform", "rank"} {
		first := drawn(t, set, "--count 30 --seed 7")
		equal(t, "rows", len(rows(first)), 30)
		equal(t, "drawn alone", drawn(t, set, "--count 30 --seed 7 --set "+set), first)
		equal(t, "the same with another seed", drawn(t, set, "--count 30 --seed 8") == first, false)
	}
}

func TestRankSetClimbsThroughTheRanks(t *testing.T) {
	source, low := "", 0
	for _, query := range rows(drawn(t, "rank", "--count 40")) {
		if low *= 2; query[0] != source {
			source, low = query[0], 4
		}
		walks := map[string]int{}
		for _, stop := range rows(ask(t, "", "isochrone --algo walk --from "+source)) {
			if stop[5] != "" {
				walks[stop[0]] = decode[int](t, stop[5])
			}
		}
		rank := 0
		for id, seconds := range walks {
			if seconds < walks[query[1]] || seconds == walks[query[1]] && id < query[1] {
				rank++
			}
		}
		if at := decode[int](t, query[2]); rank < low || rank >= 2*low || at < 0 || at >= 86400 {
			t.Errorf("%v has rank %d, want from %d to %d, on the first date", query, rank, low, 2*low-1)
		}
	}
}

func TestDoorsSetJoinsPointsAtAllHours(t *testing.T) {
	queries := drawn(t, "doors", "--set doors --count 200")
	table, err := csv.NewReader(strings.NewReader(queries)).ReadAll()
	equal(t, "reading", err, nil)
	hours := map[int]bool{}
	for _, query := range table[1:] {
		hours[decode[int](t, query[2])/3600] = true
		equal(t, "commas in two points", strings.Count(query[0]+query[1], ","), 2)
	}
	equal(t, "hours", len(hours), 24)
	equal(t, "walks", len(rows(ask(t, queries, "batch - --algo walk"))), 200)
}

func TestAblationSwitchesOneSpeedupOffAtATime(t *testing.T) {
	const line = "bench --ablation --json --set doors --count 10 --passes 1 --walking unrestricted --range 1h"
	allOn, lessWork := map[transit.Algorithm]experiment.Trial{}, 0
	for _, trial := range decode[[]experiment.Trial](t, ask(t, "", line)) {
		if trial.Off == "" {
			allOn[trial.Algorithm] = trial
		}
		first := allOn[trial.Algorithm]
		equal(t, trial.Title()+" without "+trial.Off+": journeys", trial.Journeys, first.Journeys)
		if trial.Mean <= 0 || trial.Work.HubEntries <= 0 || math.Abs(trial.Ratio-trial.Mean/first.Mean) > 0.001 {
			t.Errorf("the figures make no sense: %+v", trial)
		}
		if first.Work.HubEntries < trial.Work.HubEntries {
			lessWork++
		}
	}
	equal(t, "algorithms", len(allOn), 7)
	equal(t, "some speed-up saves work", lessWork > 0, true)

	one := tuning.ReachedTimes.String()
	trials := decode[[]experiment.Trial](t, ask(t, "", line+" --algo raptor --without "+one))
	equal(t, "rows with --without", len(trials), 2)
	equal(t, "the one that is off", trials[1].Off, one)
	equal(t, "status for an unknown name", run(t, town, "", line+" --without luck").status, cli.WrongCall)
}

func TestReferenceAnswersWhatThePaperKnowsAndRefusesTheRest(t *testing.T) {
	path := networktest.Parse(t, "stop D\nwalk A x 300\nwalk x B 300\nwalk C D 60\ntrip t A@6:10 B@6:15\ntrip u B@6:30 C@6:40").Write(t)
	const queries = queriesHeader + "A,D,06:00\nA,B,06:08\n"
	for _, flags := range []string{"raptor", "csa", "mc", "profile-raptor --range 1h", "profile-csa --range 1h"} {
		tuned := run(t, path, queries, "batch - --algo "+flags)
		equal(t, flags+": has journeys", len(rows(tuned.out)) >= 2, true)
		equal(t, flags, run(t, path, queries, "batch - --reference --algo "+flags), tuned)
	}
	equal(t, "status of bench", run(t, path, queries, "bench --queries - --reference").status, cli.Success)
	for _, c := range []struct{ artifact, line, message string }{
		{town, "batch - --reference", "--model paper"},
		{town, "bench --reference --count 1", "--model paper"},
		{path, "batch - --reference --algo plan", "plan is not one of them"},
		{path, "batch - --reference --algo walk", "walk is not one of them"},
		{path, "batch - --reference --arrive-by", "cannot arrive by"},
		{path, "batch - --reference --max-rides 1", "no limit"},
		{path, "bench --reference --ablation", "can't be used together"},
	} {
		r := run(t, c.artifact, queries, c.line)
		if r.status != cli.WrongCall || r.out != "" || strings.Count(r.err, c.message) != 1 {
			t.Errorf("query %s: got %+v, want %q once", c.line, r, c.message)
		}
	}
}
