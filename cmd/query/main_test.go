package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

// town is the demo town's artifact, for 7 days from Monday 2023-09-11.
var town string

type unobserved struct{}

func (unobserved) Begin(string) model.Progress { return func(int64, int64) {} }
func (unobserved) End(report.Step)             {}
func (unobserved) Warn(string)                 {}

func TestMain(m *testing.M) {
	var err error
	if town, err = os.MkdirTemp("", "town"); err == nil {
		options := pipeline.Options{City: city.Default(), Out: town}
		options.City.Demo, options.City.Date, options.City.Travellers = true, "2023-09-11", []model.Traveller{model.Wheelchair}
		_, err = pipeline.Build(context.Background(), options, unobserved{})
	}
	status := 1
	if err == nil {
		status = m.Run()
	}
	if err := errors.Join(err, os.RemoveAll(town)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		status = 1
	}
	os.Exit(status)
}

// result is what a run of the program leaves.
type result struct {
	status   int
	out, err string
}

// run takes a command line without its artifact, which goes after the first word.
func run(t *testing.T, artifact, stdin, line string) result {
	t.Helper()
	words := strings.Fields(line)
	var out, err strings.Builder
	status := program().Run(t.Context(), append([]string{words[0], artifact}, words[1:]...),
		cli.Streams{In: strings.NewReader(stdin), Out: &out, Err: &err})
	return result{status, out.String(), err.String()}
}

// ask returns the output of a command on the town, which must succeed.
func ask(t *testing.T, stdin, line string) string {
	t.Helper()
	r := run(t, town, stdin, line)
	if r.status != cli.Success {
		t.Fatalf("query %s: status %d: %s", line, r.status, r.err)
	}
	return r.out
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %s", err, text)
	}
	return value
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got\n%+v\nwant\n%+v", what, got, want)
	}
}

func write(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "list.csv")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestStatuses(t *testing.T) {
	const trip = "--from observatoire --to stade --at 08:00 "
	for _, c := range []struct {
		line    string
		status  int
		message string
	}{
		{"route --from stade", cli.WrongCall, "--to"},
		{"route " + trip + "--colour", cli.WrongCall, "unknown flag"},
		{"route " + trip + "--algo profile-csa", cli.WrongCall, "--algo"},
		{"route " + trip + "--format csv", cli.WrongCall, "--format"},
		{"route " + trip + "--at 11/09/2023", cli.WrongCall, "year first"},
		{"route " + trip + "--change-time 60", cli.WrongCall, "with its unit"},
		{"route " + trip + "--board-slack -1s", cli.WrongCall, "not from 0"},
		{"profile " + trip + "--range 24h1s", cli.WrongCall, "not from 0 to 24h"},
		{"profile " + trip + "--arrive-by", cli.WrongCall, "unknown flag"},
		{"batch - --algo profile-csa --arrive-by", cli.WrongCall, "over departures"},
		{"batch - --threads -1", cli.WrongCall, "-1 is not from 0"},
		{"bench --count 0", cli.WrongCall, "--count"},
		{"bench --algo raptor,dijkstra", cli.WrongCall, "dijkstra"},
		{"bench --range 2h,25h", cli.WrongCall, "25h"},
		{"isochrone --from stade --within 15m,soon", cli.WrongCall, `"soon"`},
		{"batch - --shard 0/2", cli.WrongCall, "K from 1 to N"},
		{"matrix - --shard 3/2", cli.WrongCall, "K from 1 to N"},
		{"matrix - --percentiles 50", cli.WrongCall, "--window"},
		{"matrix - --window 1h --percentiles 50,101", cli.WrongCall, "101"},
		{"matrix - --window 1h --percentiles 50,50", cli.WrongCall, "distinct"},
		{"matrix - --at 2023-09-17T23:30 --window 1h", cli.Failure, "2023-09-18T00:29:00+02:00 is outside"},
		{"serve --cors example.org", cli.WrongCall, "not an origin"},
		{"serve --listen 8080", cli.WrongCall, "--listen"},
		{"serve --timeout 0", cli.WrongCall, "--timeout"},

		{"route " + trip + "--to Stadde", cli.Failure, `did you mean "Stade"`},
		{"route " + trip + "--from -23.55,-46.63", cli.Failure, "km from the nearest street"},
		{"route " + trip + "--at 2023-09-18T00:00", cli.Failure, "2023-09-11 to 2023-09-17"},
		{"route --from observatoire --to stade", cli.Failure, "outside the artifact's dates"},
		{"matrix - --at 2023-09-10T23:59", cli.Failure, "2023-09-11 to 2023-09-17"},
		{"matrix - --at 08:00", cli.Failure, "standard input: the file is empty"},
		{"route " + trip + "--algo mc --max-memory 1kB", cli.Failure, "raise --max-memory"},
		{"plan " + trip + "--max-memory 256", cli.WrongCall, "with its unit"},
		{"batch absent.csv", cli.Failure, "absent.csv"},
	} {
		if r := run(t, town, "", c.line); r.status != c.status || r.out != "" || !strings.Contains(r.err, c.message) {
			t.Errorf("query %s: got %+v, want status %d and %q", c.line, r, c.status, c.message)
		}
	}
	if r := run(t, write(t, "some text"), "", "stops"); r.status != cli.Failure || !strings.Contains(r.err, "not a hubwalk artifact") {
		t.Errorf("a file that is no artifact: got %+v", r)
	}
}
