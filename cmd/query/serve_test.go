package main

import (
	"bufio"
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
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

func TestServeRefusesWhatItCannotFollow(t *testing.T) {
	t.Setenv("HUBWALK_TEST_KEY", "sesame")
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("X-Key") != "sesame" {
			w.WriteHeader(http.StatusForbidden)
		}
		_, _ = io.WriteString(w, "<html>")
	}))
	defer web.Close()
	cache := "--cache=" + t.TempDir()
	for _, c := range []struct {
		args   []string
		status int
		want   string
	}{
		{[]string{web.URL + "?key=sesame", cache}, cli.Failure, "403 Forbidden"},
		{[]string{web.URL, cache, "--header", "X-Key: ${HUBWALK_TEST_KEY}"}, cli.Failure, "HTML page"},
		{[]string{web.URL, cache, "--header", "sesame"}, cli.WrongCall, "NAME: VALUE"},
		{[]string{web.URL, cache, "--poll", "0s"}, cli.WrongCall, "more than 0"},
		{[]string{"s3://bucket/network.hw", cache}, cli.WrongCall, "must start with http"},
		{[]string{town, cache}, cli.WrongCall, "given as a URL"},
	} {
		var log strings.Builder
		status := program().Run(t.Context(), append([]string{"serve"}, c.args...), cli.Streams{Out: io.Discard, Err: &log})
		if status != c.status || !strings.Contains(log.String(), c.want) || strings.Contains(log.String(), "sesame") {
			t.Errorf("%q: got status %d and %s", c.args, status, log.String())
		}
	}
}
