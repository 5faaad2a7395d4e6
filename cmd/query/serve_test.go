package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/cli"
)

func TestServeAnswersAsTheCommandsDo(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	log, stderr, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	status := make(chan int, 1)
	go func() {
		status <- program().Run(ctx, []string{"serve", town, "--listen", "127.0.0.1:0"}, cli.Streams{Out: io.Discard, Err: stderr})
		_ = stderr.Close()
	}()
	lines := bufio.NewScanner(log)
	logged := func(mark string) string {
		for lines.Scan() {
			if _, rest, found := strings.Cut(lines.Text(), mark); found {
				return rest
			}
		}
		t.Fatalf("the log ends without %q", mark)
		return ""
	}
	address := logged("address=")

	const trip = "from=48.1905,1.5990&to=Stade&at=2023-09-11T08:00"
	for _, path := range []string{
		"route?format=json&" + trip,
		"route?format=json&algo=mc&arrive_by=true&walking=restricted&board_slack=2m&change_time=5m&max_duration=2h&" + trip,
		"route?format=geojson&" + trip,
		"profile?format=json&" + trip,
		"profile?format=json&algo=profile-csa&range=20m&" + trip,
		"walk?format=json&" + trip,
		"isochrone?format=csv&from=stade&at=08:00",
		"isochrone?format=geojson&from=stade&at=08:00&within=10m,20m&algo=walk",
		"stops?format=json&limit=3",
		"stops?format=csv&near=48.1905,1.5990",
		"departures?format=json&from=gare&at=08:00&limit=4",
	} {
		line := strings.NewReplacer("?", " --", "&", " --", "_", "-").Replace(path)
		equal(t, path, get(t, address+"/v1/"+path), ask(t, "", line))
	}

	if err := syscall.Kill(os.Getpid(), syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	logged("switched to a new artifact")
	stop()
	equal(t, "status", <-status, cli.Success)
}

func get(t *testing.T, url string) string {
	t.Helper()
	response, err := http.Get(url)
	if err != nil {
		t.Fatal(err)
	}
	body, err := io.ReadAll(response.Body)
	if err := errors.Join(err, response.Body.Close()); err != nil {
		t.Fatal(err)
	}
	return string(body)
}
