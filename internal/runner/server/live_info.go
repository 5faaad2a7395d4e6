package server

import (
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// liveInfo describes a feed's live updates. It names no source, which may be private.
type liveInfo struct {
	Feed     string `json:"feed"`
	InForce  bool   `json:"in_force"`
	Age      *int64 `json:"age_seconds,omitempty"`
	Messages int    `json:"messages"`
	Failures int    `json:"failures"`

	Timestamp      string         `json:"timestamp,omitempty"`
	Matched        int            `json:"matched"`
	Added          int            `json:"added"`
	Unmatched      int            `json:"unmatched"`
	Reasons        map[string]int `json:"unmatched_reasons"`
	UnmatchedCalls int            `json:"unmatched_calls"`
	NoSequences    bool           `json:"no_sequences"`
}

func (s *Server) describeLive(g *generation) (all []liveInfo) {
	inForce := g.network.Updates()
	for _, f := range s.live {
		status := f.state()
		info := liveInfo{Feed: f.source.Feed, Messages: status.messages, Failures: status.failures, Reasons: map[string]int{}}
		if !status.received.IsZero() {
			info.Age = new(int64(time.Since(status.received) / time.Second))
		}
		for _, u := range inForce {
			if u.Feed != info.Feed {
				continue
			}
			info.InForce, info.Matched, info.Added, info.Reasons = true, u.Matched, u.Added, u.Unmatched
			info.Unmatched, info.UnmatchedCalls, info.NoSequences = u.Failed(), u.UnmatchedCalls, u.NoSequences
			if !u.Timestamp.IsZero() {
				info.Timestamp = u.Timestamp.Format(time.RFC3339)
			}
		}
		all = append(all, info)
	}
	return all
}

// liveMetrics collects the same for Prometheus.
type liveMetrics struct{ *Server }

func perFeed(name, help string, labels ...string) *prometheus.Desc {
	return prometheus.NewDesc("hubwalk_live_"+name, help, append([]string{"feed"}, labels...), nil)
}

var (
	liveInForce   = perFeed("in_force", "1 if searches use the feed's live updates, and 0 if its timetable.")
	liveAge       = perFeed("age_seconds", "Time since the last good, new message.")
	liveMessages  = perFeed("messages_total", "Good, new messages.")
	liveFailures  = perFeed("failures_total", "Readings that gave no good message.")
	liveTrips     = perFeed("trips", "Trip updates of the message in force.", "outcome")
	liveUnmatched = perFeed("unmatched_trips", "Those that were not applied.", "reason")
)

// Describe names no metric in advance, since the series come and go.
func (liveMetrics) Describe(chan<- *prometheus.Desc) {}

func (m liveMetrics) Collect(out chan<- prometheus.Metric) {
	g := m.artifact.borrow()
	defer g.users.Done()
	for _, info := range m.describeLive(g) {
		send := func(desc *prometheus.Desc, kind prometheus.ValueType, value int, labels ...string) {
			out <- prometheus.MustNewConstMetric(desc, kind, float64(value), append([]string{info.Feed}, labels...)...)
		}
		send(liveInForce, prometheus.GaugeValue, map[bool]int{true: 1}[info.InForce])
		if info.Age != nil {
			send(liveAge, prometheus.GaugeValue, int(*info.Age))
		}
		send(liveMessages, prometheus.CounterValue, info.Messages)
		send(liveFailures, prometheus.CounterValue, info.Failures)
		for outcome, count := range map[string]int{"matched": info.Matched, "added": info.Added, "unmatched": info.Unmatched} {
			send(liveTrips, prometheus.GaugeValue, count, outcome)
		}
		for reason, count := range info.Reasons {
			send(liveUnmatched, prometheus.GaugeValue, count, reason)
		}
	}
}
