package server

import (
	"bytes"
	"net/http"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/follow"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
)

// following starts a server that follows an operator's URL.
func following(t *testing.T, o *operator, dir string, interval time.Duration, change func(*Config)) (*fixture, error) {
	t.Helper()
	cache, err := follow.Open(o.live.Sources[0], dir)
	must(t, err)
	f := &fixture{t: t, path: cache.Path()}
	return f, f.start(change, func(config Config) (*Server, error) { return Follow(t.Context(), cache, interval, config) })
}

func TestFiveNightsUnderLoad(t *testing.T) {
	o := newOperator(t, arrivingAt(t, 10))
	f, err := following(t, o, t.TempDir(), 5*time.Millisecond, func(c *Config) { c.Searches = 4 })
	must(t, err)
	answered, stop := f.load(func(r response) bool {
		return r.arrivesAt(10) || r.arrivesAt(11) || r.arrivesAt(12) || r.arrivesAt(14) || r.arrivesAt(15)
	})
	serving := 10
	for minute := 11; minute <= 15; minute++ {
		file := arrivingAt(t, minute)
		if minute == 13 {
			file[len(file)-1] ^= 1
			o.give(file)
			f.await("three refusals", func() bool { return f.remote.failures.Load() >= 3 })
		} else {
			o.give(file)
			serving = minute
		}
		f.awaitArrival(serving)
		since := answered.Load()
		f.await("more requests", func() bool { return answered.Load() >= since+50 || t.Failed() })
	}
	stop()
	f.expect("/metrics", http.StatusOK, "hubwalk_artifact_switches_total 4\n")
	f.expect("/metrics", http.StatusOK, "hubwalk_artifact_refusals_total 1\n")
	f.expect("/metrics", http.StatusOK, "hubwalk_download_confirmed_timestamp_seconds 1.")
	if log := f.log.String(); strings.Count(log, "fails its checksum") != 1 || !strings.Contains(log, "good artifact again") || strings.Contains(log, "sesame") {
		t.Errorf("want the damage and the recovery once, and no key, in\n%s", log)
	}
}

func TestAServerStartsFromItsCache(t *testing.T) {
	o, dir := newOperator(t, []byte("<html>")), t.TempDir()
	_, err := following(t, o, dir, time.Hour, nil)
	routecheck.ExpectError(t, err, "the cache has no artifact to start from")
	routecheck.ExpectError(t, err, "HTML page")

	o.give(arrivingAt(t, 10))
	f, err := following(t, o, dir, time.Hour, nil)
	must(t, err)
	must(t, f.stop())

	o.do(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusBadGateway) })
	hangups := make(chan os.Signal)
	f, err = following(t, o, dir, time.Hour, func(c *Config) { c.Reload = hangups })
	must(t, err)
	f.expect(trip, http.StatusOK, "08:10:00")
	f.await("the failure", func() bool { return strings.Contains(f.log.String(), "502 Bad Gateway") })

	o.give(arrivingAt(t, 20))
	hangups <- syscall.SIGHUP
	f.awaitArrival(20)
}

// Such a file is whole, but a restart could not start from it.
func TestADownloadThatDoesNotSuitTheServerStaysOutOfTheCache(t *testing.T) {
	good := arrivingAt(t, 10)
	o := newOperator(t, good)
	f, err := following(t, o, t.TempDir(), time.Millisecond, func(c *Config) { c.Rules.AvoidLines = "7" })
	must(t, err)
	other, err := os.ReadFile(networktest.Parse(t, "trip t line=8 A@8:00 B@8:10").Write(t))
	must(t, err)
	o.give(other)
	f.await("the refusal", func() bool { return f.artifact.refusals.Load() > 0 })
	held, err := os.ReadFile(f.path)
	if must(t, err); !bytes.Equal(held, good) {
		t.Error("the cache has lost the artifact that serves")
	}
}

func TestRetryAfterIsObeyed(t *testing.T) {
	o := newOperator(t, nil)
	asked := make(chan time.Time, 100)
	o.do(func(w http.ResponseWriter, _ *http.Request) {
		asked <- time.Now()
		w.Header().Set("Retry-After", "1")
		w.WriteHeader(http.StatusTooManyRequests)
	})
	f := serve(t, o.configure)
	first := <-asked
	if pause := (<-asked).Sub(first); pause < time.Second || !strings.Contains(f.log.String(), "asks for a pause of 1 s") {
		t.Errorf("the source was asked again after %v, and the log is\n%s", pause, f.log.String())
	}
}
