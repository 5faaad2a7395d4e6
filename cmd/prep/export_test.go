package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestExport(t *testing.T) {
	artifact := networktest.Parse(t, "stop A change=30\ntrip t A@8:00 B@8:10/noalighting C@8:20\nwalk A B 900").Write(t)
	t.Chdir(t.TempDir())
	var out, warnings strings.Builder
	status := program().Run(t.Context(), []string{"export", artifact, "--out", "plain"}, cli.Streams{Out: &out, Err: &warnings})
	if status != cli.Success || out.String() != "Exported to plain (trips: 1, stop times: 3), in seconds from midnight of 2024-03-04.\n" ||
		!strings.Contains(warnings.String(), "own change time") || !strings.Contains(warnings.String(), "pickup_type") {
		t.Fatalf("status %d\n%s%s", status, &out, &warnings)
	}
	prep(t, "build --plain plain --out again", cli.Success, "Published again/network.hw")
	prep(t, "export again --date 2024-03-04 --out plain", cli.Failure, "outside the artifact's dates, 1970-01-01 to 1970-01-01")
	prep(t, "export again --date 04/03/2024 --out plain", cli.WrongCall, "--date")
	prep(t, "export again --out=", cli.WrongCall, "--out")
	prep(t, "export again --out again/network.hw", cli.Failure, "not a directory")
	prep(t, "export plain --out other", cli.Failure, "network.hw")
}

func TestRulesAreInspectedAndTheirLossIsTold(t *testing.T) {
	town := networktest.Parse(t, `
		stop A terminal=yes
		trip t A@8:00 B@8:10
		trip u B@8:20 C@8:30
		transfer A C 60
		rule B B 120
		rule B B timed fromtrip=t
		rule C A ban
		link t u`)
	town.Labeled = true
	artifact := town.Write(t)
	prep(t, "verify "+artifact, cli.Success, "3 rules, 1 stay-seated")
	prep(t, "inspect "+artifact, cli.Success, "Model rider", "held as hub labels of 7 entries", "no walk passes: 1", "bans (type 3)")
	text := strings.Join(strings.Fields(prep(t, "inspect --json "+artifact, cli.Success, "rules")), "")
	if want := `"rules":{"usual":0,"timed":1,"minimum_time":1,"banned":1,"stay_seated":1,"must_alight":0,"for_trips_or_lines":1,"joined_runs":1}`; !strings.Contains(text, want) {
		t.Errorf("no %s in %s", want, text)
	}
	prep(t, "inspect ../../format/testdata/v1.hw", cli.Success, "Model paper, format 1")

	var out, warnings strings.Builder
	program().Run(t.Context(), []string{"export", artifact, "--out", t.TempDir()}, cli.Streams{Out: &out, Err: &warnings})
	if !regexp.MustCompile(`^.*rules for changing.*\(3\)\n.*staying seated.*\(1\)\n.*no walk passes.*\(1\)\n$`).MatchString(warnings.String()) {
		t.Errorf("the warnings are\n%s", &warnings)
	}
}
