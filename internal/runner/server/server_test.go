package server

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

func TestBadRequestsGetTheirCause(t *testing.T) {
	f := serve(t, nil)
	for path, text := range map[string]string{
		"/v1/route?from=A":                           "the parameter to is missing",
		trip + "&form=A":                             `unknown parameter \"form\"; this path takes from, to`,
		trip + "&range=1h":                           `unknown parameter \"range\"`,
		trip + "&to=C":                               "to is given 2 times",
		trip + "&algo=profile-csa":                   "is not one of [raptor csa mc]",
		trip + "&arrive_by=maybe":                    "neither true nor false",
		trip + "&change_time=5":                      "change_time: ",
		trip + "&format=%zz":                         "invalid URL escape",
		"/v1/profile?from=A&to=B&at=07:00&range=25h": "range: 25h is not from 0 to 24h",
		"/v1/stops?limit=-1":                         "not a count",
		"/v1/stops?q=" + strings.Repeat("a", 513):    "limit of 512 bytes",
		"/v1/route?from=A&to=B&at=noon":              `at: \"noon\" is not a time`,
		"/v1/route?from=A&to=B&at=2024-03-05":        `2024-03-04 to 2024-03-04","code":"outside_dates"`,
		"/v1/walk?from=A&to=Islamd":                  `"code":"unknown_place","field":"to","suggestions":[{"kind":"stop","id":"D"`,
		"/v1/walk?from=A&to=Twin":                    `"code":"ambiguous_place"`,
		"/v1/walk?from=A&to=-23.55,-46.63":           `"code":"far_from_streets"`,
		"/v1/walk?from=A&to=NaN,NaN":                 `"code":"bad_request"`,
		"/v1/walk?from=A&to=%3Cscript%3E":            `\u003cscript\u003e`,
	} {
		f.expect(path, http.StatusBadRequest, text)
	}
	f.expect("/v1/nothing", http.StatusNotFound, `"code":"not_found"`)
	f.expect("/v1/stops?q="+strings.Repeat("a", 2*maxHeaderBytes), http.StatusRequestHeaderFieldsTooLarge, "")
	if r := f.send(http.MethodPost, trip, ""); r.status != http.StatusMethodNotAllowed || r.header.Get("Allow") != "GET, HEAD" {
		t.Errorf("POST: got %+v", r)
	}
	if r := f.send(http.MethodGet, trip, "{}"); !r.is(http.StatusBadRequest, "no body") {
		t.Errorf("GET with a body: got %+v", r)
	}
}

func TestRequestsOverrideTheServersRules(t *testing.T) {
	f := serve(t, func(c *Config) { c.Rules.Walking = transit.Restricted })
	f.expect("/v1/walk?from=B&to=C", http.StatusOK, `{"journeys":[],"reason":"walking is restricted`)
	f.expect("/v1/walk?from=B&to=C&walking=unrestricted", http.StatusOK, `"walk_seconds":100`)
}

// occupy takes the server's one turn until release is called.
func (f *fixture) occupy() (release func()) {
	f.turns.admitted <- struct{}{}
	f.turns.running <- struct{}{}
	return func() {
		<-f.turns.running
		<-f.turns.admitted
	}
}

// enqueue returns once a request waits for its turn.
func (f *fixture) enqueue() <-chan response {
	answered := make(chan response, 1)
	go func() { answered <- f.get(trip) }()
	f.await("a request to wait", func() bool { return f.get("/metrics").is(http.StatusOK, "\nhubwalk_searches_waiting 1\n") })
	return answered
}

func TestOverloadFillsTheQueueFirst(t *testing.T) {
	f := serve(t, func(c *Config) { c.Queue = 1 })
	release := f.occupy()
	queued := f.enqueue()
	if r := f.get(trip); !r.is(http.StatusServiceUnavailable, `"code":"overloaded"`) || r.header.Get("Retry-After") == "" {
		t.Errorf("past the queue: got %+v", r)
	}
	f.expect("/healthz", http.StatusOK, "ok")
	release()
	if r := <-queued; !r.arrivesAt(10) {
		t.Errorf("in the queue: got %+v", r)
	}
}

func TestTimeoutEndsWaitsAndSearches(t *testing.T) {
	f := serve(t, func(c *Config) { c.Timeout = time.Nanosecond })
	for range 10 { // a free turn and an ended context are chosen between at random
		f.expect(trip, http.StatusServiceUnavailable, `"code":"timeout"`)
	}
	defer f.occupy()()
	f.expect(trip, http.StatusServiceUnavailable, `"code":"timeout"`)
}

func TestShutdownFinishesRequests(t *testing.T) {
	f := serve(t, nil)
	release := f.occupy()
	queued := f.enqueue()
	go f.stop() //nolint:errcheck // the cleanup reads its result
	f.await("the listener to close", func() bool { return f.get("/healthz").status == 0 })
	release()
	if r := <-queued; !r.arrivesAt(10) {
		t.Errorf("got %+v", r)
	}
}

func TestMetrics(t *testing.T) {
	f := serve(t, nil)
	for _, path := range []string{trip, trip, "/v1/route", "/a", "/b"} {
		f.get(path)
	}
	for _, line := range []string{
		`hubwalk_requests_total{code="200",path="/v1/route"} 2`,
		`hubwalk_requests_total{code="400",path="/v1/route"} 1`,
		`hubwalk_requests_total{code="404",path="other"} 2`,
		`hubwalk_request_duration_seconds_bucket{path="/v1/route",le="10"} 3`,
		`hubwalk_request_duration_seconds_bucket{path="/v1/route",le="+Inf"} 3`,
		`hubwalk_request_duration_seconds_count{path="/v1/route"} 3`,
		`hubwalk_artifact_end_timestamp_seconds 1.7095968e+09`,

		// Dashboards and alerts rest on the names that have been released.
		`# TYPE hubwalk_requests_total counter`,
		`# TYPE hubwalk_request_duration_seconds histogram`,
		`# TYPE hubwalk_searches_running gauge`,
		`# TYPE hubwalk_searches_waiting gauge`,
		`# TYPE hubwalk_artifact_switches_total counter`,
		`# TYPE hubwalk_artifact_refusals_total counter`,
		`# TYPE hubwalk_artifact_loaded_timestamp_seconds gauge`,
		`# TYPE hubwalk_artifact_end_timestamp_seconds gauge`,
		`# TYPE go_memstats_heap_alloc_bytes gauge`,
		`# TYPE go_goroutines gauge`,
	} {
		f.expect("/metrics", http.StatusOK, "\n"+line+"\n")
	}
}
