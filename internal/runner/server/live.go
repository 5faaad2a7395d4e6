package server

import (
	"bytes"
	"context"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/hubwalk/hubwalk/internal/runner/source"
	"github.com/hubwalk/hubwalk/transit"
)

// Live says where live updates come from.
type Live struct {
	Sources  []source.Source
	Interval time.Duration // between readings of a source
	MaxAge   time.Duration // without a good, new message, after which a feed returns to its timetable
}

// liveFeed keeps the artifact up to date with one source.
type liveFeed struct {
	source   source.Source
	artifact *artifact
	maxAge   time.Duration
	log      *slog.Logger

	// The artifact's loading mutex guards these, so that no message falls between two generations.
	message   []byte // the last good one
	timestamp time.Time
	inForce   bool
	expiry    *time.Timer
	doubts    []source.Doubt // about that message
	told      troubles       // since that message

	mutex  sync.Mutex
	status liveStatus
}

// liveStatus is what is known of a source without waiting for an update.
type liveStatus struct {
	received           time.Time // when the last good, new message came
	messages, failures int
}

func newLiveFeeds(a *artifact, live Live) ([]*liveFeed, error) {
	var feeds []*liveFeed
	for _, s := range live.Sources {
		if err := a.current.network.DropUpdates(s.Feed); err != nil { // the artifact has no such feed
			return nil, err
		}
		log := a.log.With("feed", s.Feed, "source", s.String())
		feeds = append(feeds, &liveFeed{source: s, artifact: a, maxAge: live.MaxAge, log: log, told: troubles{}})
	}
	a.prepare = func(g *generation) {
		for _, f := range feeds {
			f.carryOver(g)
		}
	}
	return feeds, nil
}

func (f *liveFeed) poll(ctx context.Context) error {
	message, err := f.source.Read(ctx)
	f.artifact.loading.Lock()
	defer f.artifact.loading.Unlock()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err == nil && (f.message == nil || !bytes.Equal(message, f.message)) {
		err = f.apply(message)
	}
	if err != nil {
		f.fail(err)
	}
	return err
}

// apply takes a message that differs from the last. One with the same timestamp is a correction, and no sign of life.
func (f *liveFeed) apply(message []byte) error {
	if !f.inForce && f.hasStopped(message) {
		return fmt.Errorf("the timestamp has not moved on from %s, which has expired", f.timestamp.Format(time.RFC3339))
	}
	updates, err := f.artifact.current.network.Update(f.source.Feed, message)
	if err != nil {
		return err
	}
	f.message = message
	f.warn(&updates)
	if !updates.Timestamp.IsZero() && updates.Timestamp.Equal(f.timestamp) {
		return nil
	}
	if !f.inForce || len(f.told) > 0 {
		f.announce(updates)
	}
	f.timestamp, f.inForce = updates.Timestamp, true
	clear(f.told)
	f.note(func(s *liveStatus) { s.received, s.messages = time.Now(), s.messages+1 })
	if f.expiry == nil {
		f.expiry = time.AfterFunc(f.maxAge, f.expire)
	}
	f.expiry.Reset(f.maxAge)
	return nil
}

// hasStopped reports whether a message is no later than the last. A timestamp from the future stops only itself.
func (f *liveFeed) hasStopped(message []byte) bool {
	stamp, err := transit.MessageTime(message)
	if err != nil || stamp.IsZero() {
		return false
	}
	return stamp.Equal(f.timestamp) || stamp.Before(f.timestamp) && !f.timestamp.After(time.Now())
}

// warn logs each doubt about a message that the one before did not raise.
func (f *liveFeed) warn(u *transit.Updates) {
	var doubts []source.Doubt
	for _, warning := range source.Warnings(u, time.Now()) {
		if !slices.Contains(f.doubts, warning.Doubt) {
			f.log.Warn(warning.Text, "warning", warning.Doubt)
		}
		doubts = append(doubts, warning.Doubt)
	}
	f.doubts = doubts
}

func (f *liveFeed) announce(u transit.Updates) {
	f.log.Info("following live updates", "matched", u.Matched, "added", u.Added, "unmatched", u.Unmatched)
	if u.NoSequences {
		f.log.Warn(source.NoSequences)
	}
}

func (f *liveFeed) fail(err error) {
	f.note(func(s *liveStatus) { s.failures++ })
	isNew := f.told.note(err)
	if isNew {
		f.log.Error("no live updates", "error", err, "serving_previous", f.inForce)
	}
}

func (f *liveFeed) expire() {
	f.artifact.loading.Lock()
	defer f.artifact.loading.Unlock()
	if !f.inForce || time.Since(f.state().received) < f.maxAge {
		return // the server has stopped, or a message has just come
	}
	f.inForce = false
	f.log.Warn("back to the timetable: no good, new message has come", "for", f.maxAge)
	if err := f.artifact.current.network.DropUpdates(f.source.Feed); err != nil {
		f.fail(err)
	}
}

func (f *liveFeed) stop() {
	f.artifact.loading.Lock()
	defer f.artifact.loading.Unlock()
	if f.inForce = false; f.expiry != nil {
		f.expiry.Stop()
	}
}

// carryOver gives a new artifact the message in force, before it answers anyone.
func (f *liveFeed) carryOver(g *generation) {
	if !f.inForce {
		return
	}
	updates, err := g.network.Update(f.source.Feed, f.message)
	if err != nil {
		f.fail(err)
		return
	}
	f.warn(&updates)
}

func (f *liveFeed) note(change func(*liveStatus)) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	change(&f.status)
}

func (f *liveFeed) state() liveStatus {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	return f.status
}
