package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

const asPrepVariable = "HUBWALK_TEST_AS_PREP"

func TestMain(m *testing.M) {
	if os.Getenv(asPrepVariable) != "" {
		main()
	}
	m.Run()
}

// prep runs a command line, and wants a status and some texts in its output or, if it fails, in its errors.
func prep(t *testing.T, line string, status int, want ...string) string {
	t.Helper()
	var out, errors strings.Builder
	got := program().Run(t.Context(), strings.Fields(line), cli.Streams{Out: &out, Err: &errors})
	text := out.String()
	if status != cli.Success {
		text = errors.String()
	}
	for _, part := range want {
		if got != status || !strings.Contains(text, part) {
			t.Fatalf("prep %s: status %d, want %d and %q\n%s%s", line, got, status, part, &out, &errors)
		}
	}
	return text
}

func TestTheDemoFromAnEmptyFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	prep(t, "build --date 2023-09-11", cli.Success, "Published artifacts/demo/network.hw", "query route artifacts/demo --from", "--at 2023-09-11T08:00")
	prep(t, "verify artifacts/demo", cli.Success, "ok")
	prep(t, "build --date 2023-09-12 --days 1", cli.Success, "1 day from 2023-09-12")
	prep(t, "rollback artifacts/demo/network.hw", cli.Success, "previous")
	prep(t, "inspect artifacts/demo", cli.Success, "Demo: 7 days from 2023-09-11", "out-hubs", "Sun 2023-09-17", "sha256:")

	var fields map[string]any
	if err := json.Unmarshal([]byte(prep(t, "inspect --json artifacts/demo", cli.Success, "sections")), &fields); err != nil {
		t.Fatal(err)
	}
	for _, name := range strings.Fields("stops routes trips events transfers vertices edges hubs out_hub_entries in_hub_entries") {
		if count, _ := fields[name].(float64); count <= 0 {
			t.Errorf("%s is %v", name, fields[name])
		}
	}

	const osm, gtfs = " --osm artifacts/demo/demo-sources/streets.osm", " --gtfs artifacts/demo/demo-sources/gtfs.zip"
	prep(t, "extract"+osm, cli.Success, "Ran up to extract", "nodes")
	prep(t, "timetable"+gtfs, cli.Success, "Ran up to timetable", "routes")
	prep(t, "build"+osm+gtfs+gtfs, cli.Success, "Published artifacts/local/network.hw", fmt.Sprint(2*fields["stops"].(float64), " stops"))
	prep(t, "inspect artifacts/local", cli.Success, "gtfs-2")
}

func TestNights(t *testing.T) {
	t.Chdir(t.TempDir())
	prep(t, "build --date 2023-09-11 --out town --no-publish", cli.Success, "Built town/candidate/network.hw", "prep publish town")
	prep(t, "history town --json", cli.Success, "[]")
	prep(t, "publish town", cli.Success, "Published town/network.hw", "verdict    good")
	prep(t, "publish town", cli.Failure, "no candidate")
	var first struct{ Checksum string }
	if err := json.Unmarshal([]byte(prep(t, "inspect --json town", cli.Success, "checksum")), &first); err != nil {
		t.Fatal(err)
	}

	if err := os.WriteFile("slow.toml", []byte("demo = true\nwalking.speed = 2"), 0o666); err != nil {
		t.Fatal(err)
	}
	prep(t, "build slow.toml --date 2023-09-12 --out town", cli.Failure, "likely cause", "walking.speed went from 4 km/h to 2 km/h", "prep publish town --force")
	prep(t, "diff town town/candidate", cli.Success, "Trips, in a sample of 1,000: +", "query walk town/candidate --from 48.", "Lines: 0 removed")
	prep(t, "diff town town --json", cli.Success, `"slowdown": 0,`, `"examples": []`, `"removed": []`)
	prep(t, "publish town", cli.Failure, "the gate refuses")
	prep(t, "publish town --force", cli.Success, "verdict    check")
	prep(t, "history town", cli.Success, first.Checksum+"  2023-09-11  7     good", "2023-09-12  7     check")
	prep(t, "rollback town --to 1234", cli.Failure, first.Checksum)
	prep(t, "rollback town --to=", cli.WrongCall, "needs a checksum")
	prep(t, "rollback town --to "+strings.ToUpper(first.Checksum), cli.Success, "from 2023-09-11")
	prep(t, "inspect town", cli.Success, "checksum "+first.Checksum)
}

func TestFlagsReplaceTheCityFilesSources(t *testing.T) {
	t.Chdir(t.TempDir())
	prep(t, "extract --out demo", cli.Success, "nodes")
	if err := os.WriteFile("town.toml", []byte("days = 2\n[osm]\npath = 'gone'\n[[gtfs]]\npath = 'gone'\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	prep(t, "build "+os.DevNull, cli.Failure, os.DevNull+" names no streets")
	prep(t, "build town.toml", cli.Failure, "gone: no such file")
	prep(t, "build town.toml --osm demo/demo-sources/streets.osm --gtfs demo/demo-sources/gtfs.zip", cli.Success, "artifacts/town", "2 days")
}

func TestWrongCallsAndFailures(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{
		"build --osm a":                              "no feed",
		"snap --gtfs a":                              "no streets",
		"build --date 11/09/2023":                    "not a date",
		"build --days 0":                             "days: 0 is not between 1 and 366",
		"build --traveller pram":                     "--traveller",
		"build --model paper --traveller wheelchair": "needs the model rider",
		"build --plain a --traveller wheelchair":     "knows no steps",
		"build --model walker":                       "--model",
		"build --plain a --model rider":              "a plain instance is of the model paper",
		"build --threads -1":                         "--threads",
		"build --plain a --gtfs b":                   "--plain does not go with",
		"build --osm a --gtfs x=b --gtfs x=c":        "two feeds have this name",
		"verify":                                     "ARTIFACTS",
	} {
		prep(t, line, cli.WrongCall, want)
	}
	if files, _ := os.ReadDir("."); len(files) > 0 {
		t.Errorf("wrong calls have left %v", files)
	}
	for _, command := range []string{"build", "build --plain", "verify", "inspect", "rollback", "publish", "history", "diff nowhere"} {
		prep(t, command+" nowhere", cli.Failure, "nowhere")
	}
}

func TestSignalsStopABuild(t *testing.T) {
	for _, signal := range []os.Signal{syscall.SIGINT, syscall.SIGTERM} {
		asked := make(chan struct{})
		server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			close(asked)
			<-r.Context().Done()
		}))
		out, output := t.TempDir(), &bytes.Buffer{}
		command := exec.CommandContext(t.Context(), os.Args[0], "extract", "--osm", server.URL, "--out", out)
		command.Env, command.Stderr = append(os.Environ(), asPrepVariable+"=1"), output
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		ended := make(chan error)
		go func() { ended <- command.Wait() }()
		select {
		case err := <-ended:
			t.Fatalf("it ends before its download, with %v: %s", err, output)
		case <-asked:
		}
		if err := command.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := <-ended; command.ProcessState.ExitCode() != cli.Failure || !strings.HasSuffix(output.String(), "prep: interrupted\n") {
			t.Errorf("%v: it ends with %v: %s", signal, err, output)
		}
		server.Close()
	}
}

func TestConsole(t *testing.T) {
	var log, screen strings.Builder
	for _, c := range []*console{newConsole(&log), {w: &screen, terminal: true}} {
		c.Begin("hubs")
		c.show("hubs", 1, 4)
		c.Warn(report.Note{Stage: "snap", Note: model.Note{Kind: "odd", Count: 2, Examples: []model.Example{{ID: "a\x1b[2J\nb"}}}}.String())
		c.End(report.Step{Name: "hubs", Seconds: 1.5, PeakMemory: 2e6, Result: "3 hubs", Cached: true})
	}
	const warning = `warning: snap: odd (2): a\x1b[2J\nb` + "\n"
	if want := "hubs       started\nhubs       25%\n" + warning + "hubs         1.50 s    2.0 MB  3 hubs (cached)\n"; log.String() != want {
		t.Errorf("the log is %q, want %q", &log, want)
	}
	if !strings.Contains(screen.String(), "25% |█") || !strings.Contains(screen.String(), "\r"+warning) {
		t.Errorf("the screen is %q, want a bar, and the warning on a line of its own", &screen)
	}
}
