package server

import (
	"fmt"
	"slices"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/hubwalk/hubwalk/internal/runner/source"
	"github.com/hubwalk/hubwalk/transit"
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

	TimestampAge        *int64         `json:"timestamp_age_seconds,omitempty"`
	FeedVersion         string         `json:"feed_version,omitempty"`
	ArtifactFeedVersion string         `json:"artifact_feed_version,omitempty"`
	Warnings            []source.Doubt `json:"warnings"`
}

func (s *Server) describeLive(g *generation) (all []liveInfo) {
	inForce := g.network.Updates()
	for _, f := range s.live {
		status := f.state()
		info := liveInfo{
			Feed: f.source.Feed, Messages: status.messages, Failures: status.failures, Age: secondsSince(status.received),
			Reasons: map[string]int{}, Warnings: []source.Doubt{},
		}
		for _, u := range inForce {
			if u.Feed == info.Feed {
				info.describe(&u)
			}
		}
		all = append(all, info)
	}
	return all
}

// describe fills in the message in force.
func (info *liveInfo) describe(u *transit.Updates) {
	info.InForce, info.Matched, info.Added, info.Reasons = true, u.Matched, u.Added, u.Unmatched
	info.Unmatched, info.UnmatchedCalls, info.NoSequences = u.Failed(), u.UnmatchedCalls, u.NoSequences
	info.FeedVersion, info.ArtifactFeedVersion = fmt.Sprintf("%.200s", u.FeedVersion), u.ArtifactFeedVersion
	if !u.Timestamp.IsZero() {
		info.Timestamp, info.TimestampAge = u.Timestamp.Format(time.RFC3339), secondsSince(u.Timestamp)
	}
	for _, warning := range source.Warnings(u, time.Now()) {
		info.Warnings = append(info.Warnings, warning.Doubt)
	}
}

// secondsSince returns nil for the zero time.
func secondsSince(t time.Time) *int64 {
	if t.IsZero() {
		return nil
	}
	return new(int64(time.Since(t) / time.Second))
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
	liveStampAge  = perFeed("timestamp_age_seconds", "Time since the timestamp of the message in force. Negative if that is in the future.")
	liveWarning   = perFeed("warning", "1 if the message in force raises this doubt.", "kind")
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
		send(liveInForce, prometheus.GaugeValue, oneIf(info.InForce))
		if info.Age != nil {
			send(liveAge, prometheus.GaugeValue, int(*info.Age))
		}
		if info.TimestampAge != nil {
			send(liveStampAge, prometheus.GaugeValue, int(*info.TimestampAge))
		}
		for _, doubt := range source.Doubts {
			send(liveWarning, prometheus.GaugeValue, oneIf(slices.Contains(info.Warnings, doubt)), string(doubt))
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

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
