package main

import (
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestExport(t *testing.T) {
	artifact := networktest.Parse(t, "stop A change=30\ntrip t A@8:00 B@8:10/noalighting\nwalk A B 900").Write(t)
	t.Chdir(t.TempDir())
	var out, warnings strings.Builder
	status := program().Run(t.Context(), []string{"export", artifact, "--out", "plain"}, cli.Streams{Out: &out, Err: &warnings})
	if status != cli.Success || out.String() != "Exported to plain (trips: 1, stop times: 2), in seconds from midnight of 2024-03-04.\n" ||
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
