package server

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"runtime"
	runtimemetrics "runtime/metrics"
	"slices"
	"sync"
	"time"
)

// bounds are the upper ends of the buckets of a request's duration, in seconds.
var bounds = [...]float64{.0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10}

// metrics counts the requests.
type metrics struct {
	mutex     sync.Mutex
	outcomes  map[outcome]int
	durations map[string]histogram
}

type outcome struct {
	path   string
	status int
}

type histogram struct {
	atMost [len(bounds)]int
	count  int
	sum    float64
}

func newMetrics() *metrics {
	return &metrics{outcomes: map[outcome]int{}, durations: map[string]histogram{}}
}

func (m *metrics) count(path string, status int, took time.Duration) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.outcomes[outcome{path, status}]++
	h := m.durations[path]
	for i, bound := range bounds {
		if took.Seconds() <= bound {
			h.atMost[i]++
		}
	}
	h.count, h.sum = h.count+1, h.sum+took.Seconds()
	m.durations[path] = h
}

// exposition is a page in Prometheus's text format.
type exposition struct{ bytes.Buffer }

func (e *exposition) family(name, kind, help string) {
	fmt.Fprintf(e, "# HELP %s %s\n# TYPE %[1]s %[3]s\n", name, help, kind)
}

func (e *exposition) single(name, kind, help string, value any) {
	e.family(name, kind, help)
	fmt.Fprintln(e, name, value)
}

func (m *metrics) write(e *exposition) {
	const requests, duration = "hubwalk_requests_total", "hubwalk_request_duration_seconds"
	m.mutex.Lock()
	defer m.mutex.Unlock()
	e.family(requests, "counter", "Requests answered.")
	for _, o := range slices.SortedFunc(maps.Keys(m.outcomes), func(a, b outcome) int {
		return cmp.Or(cmp.Compare(a.path, b.path), cmp.Compare(a.status, b.status))
	}) {
		fmt.Fprintf(e, "%s{path=%q,code=\"%d\"} %d\n", requests, o.path, o.status, m.outcomes[o])
	}
	e.family(duration, "histogram", "Time to answer a request, waiting included.")
	for _, path := range slices.Sorted(maps.Keys(m.durations)) {
		h := m.durations[path]
		for i, bound := range bounds {
			fmt.Fprintf(e, "%s_bucket{path=%q,le=\"%g\"} %d\n", duration, path, bound, h.atMost[i])
		}
		fmt.Fprintf(e, "%s_bucket{path=%q,le=\"+Inf\"} %d\n", duration, path, h.count)
		fmt.Fprintf(e, "%s_sum{path=%q} %g\n", duration, path, h.sum)
		fmt.Fprintf(e, "%s_count{path=%q} %d\n", duration, path, h.count)
	}
}

func (s *Server) exposition() []byte {
	var e exposition
	s.metrics.write(&e)
	running, waiting := s.turns.counts()
	e.single("hubwalk_searches_running", "gauge", "Searches in progress.", running)
	e.single("hubwalk_searches_waiting", "gauge", "Requests that wait for their turn.", waiting)

	g := s.artifact.borrow()
	defer g.users.Done()
	e.single("hubwalk_artifact_switches_total", "counter", "Switches to a new artifact.", s.artifact.switches.Load())
	e.single("hubwalk_artifact_refusals_total", "counter", "Damaged or missing files that were refused.", s.artifact.refusals.Load())
	e.single("hubwalk_artifact_loaded_timestamp_seconds", "gauge", "When the artifact was opened.", g.loaded.Unix())
	e.single("hubwalk_artifact_end_timestamp_seconds", "gauge", "When the artifact's last date ends.", g.network.Info.End.Unix())

	heap := []runtimemetrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	runtimemetrics.Read(heap)
	e.single("go_memstats_heap_alloc_bytes", "gauge", "Bytes of objects on the heap.", heap[0].Value.Uint64())
	e.single("go_goroutines", "gauge", "Goroutines that exist.", runtime.NumGoroutine())
	return e.Bytes()
}
