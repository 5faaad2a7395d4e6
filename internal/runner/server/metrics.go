package server

import (
	"bytes"
	"context"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/common/expfmt"

	"github.com/hubwalk/hubwalk/internal/runner/request"
)

// metrics counts the requests, and reads the rest of the server's state when it is scraped.
type metrics struct {
	registry  *prometheus.Registry
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
}

func newMetrics(s *Server) *metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	registry.MustRegister(liveMetrics{s})
	with := promauto.With(registry)
	gauge := func(name, help string, value func() int64) {
		with.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
	}
	counter := func(name, help string, value func() int64) {
		with.NewCounterFunc(prometheus.CounterOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
	}
	timestamp := func(name, help string, of func(*generation) time.Time) {
		gauge(name, help, func() int64 {
			g := s.artifact.borrow()
			defer g.users.Done()
			return of(g).Unix()
		})
	}
	gauge("hubwalk_searches_running", "Searches in progress.", s.turns.inUse)
	gauge("hubwalk_searches_waiting", "Requests that wait for their turn.", s.turns.waiting)
	gauge("hubwalk_unsent_bytes", "Bytes of the answers that are being sent.", s.outbox.size)
	counter("hubwalk_artifact_switches_total", "Switches to a new artifact.", s.artifact.switches.Load)
	counter("hubwalk_artifact_refusals_total", "Damaged or missing files that were refused.", s.artifact.refusals.Load)
	timestamp("hubwalk_artifact_loaded_timestamp_seconds", "When the artifact was opened.", func(g *generation) time.Time { return g.loaded })
	timestamp("hubwalk_artifact_end_timestamp_seconds", "When the artifact's last date ends.", func(g *generation) time.Time { return g.network.Info.End })
	if r := s.remote; r != nil {
		counter("hubwalk_download_failures_total", "Polls of the artifact's URL that gave no good answer.", r.failures.Load)
		gauge("hubwalk_download_confirmed_timestamp_seconds", "When the URL last gave or confirmed the artifact; 0 if it has not yet.", r.confirmed.Load)
	}

	return &metrics{
		registry: registry,
		requests: with.NewCounterVec(prometheus.CounterOpts{Name: "hubwalk_requests_total", Help: "Requests answered."}, []string{"path", "code"}),
		durations: with.NewHistogramVec(prometheus.HistogramOpts{
			Name: "hubwalk_request_duration_seconds", Help: "Time to answer a request, waiting included.",
			Buckets: []float64{.0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10},
		}, []string{"path"}),
	}
}

func (m *metrics) count(path string, status int, took time.Duration) {
	m.requests.WithLabelValues(path, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(path).Observe(took.Seconds())
}

// expose is the handler of a scrape.
func (m *metrics) expose(context.Context, *request.Request) ([]byte, error) {
	families, err := m.registry.Gather()
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	for _, family := range families {
		if _, err := expfmt.MetricFamilyToText(&text, family); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}
