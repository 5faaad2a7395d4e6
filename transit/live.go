package transit

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/live"
)

// MaxMessage is the size in bytes of the largest message that Update takes.
const MaxMessage = live.MaxMessage

// ErrBadMessage means that Update has refused a whole message.
var ErrBadMessage = errors.New("the live message is refused")

// Updates says what became of the trip updates of one message. Each is matched, added or unmatched.
type Updates struct {
	Feed      string
	Timestamp time.Time // of the message, or zero
	// Matched counts those that delay, change or cancel a run of the timetable, and Added those that add one.
	Matched, Added int
	// Unmatched counts the others by their reason, such as "unknown_trip". docs/live.md lists the reasons.
	Unmatched map[string]int
	// UnmatchedCalls counts the stop time updates that were passed over in those that were applied.
	UnmatchedCalls int
	// NoSequences means that the artifact has no stop_sequence, so that calls were matched by stop_id alone.
	NoSequences bool
	// Alerts counts the message's alerts.
	Alerts int `json:"-"`
	// FeedVersion is the edition of the GTFS feed that the message is for, and ArtifactFeedVersion the one that the artifact
	// was built from. Either is empty if it is not stated.
	FeedVersion, ArtifactFeedVersion string `json:"-"`
}

// Failed returns the number of unmatched updates.
func (u *Updates) Failed() (total int) {
	for _, count := range u.Unmatched {
		total += count
	}
	return total
}

// updater lets one update at a time make the next snapshot. Searches never take its lock.
type updater struct {
	mutex sync.Mutex

	matching sync.Mutex               // guards matchers, which Trip reads too
	matchers map[string]*live.Matcher // by the prefix of a feed's ids
}

// Update applies the trip updates and the alerts of a GTFS Realtime message, in place of the last message for that feed. The feed is
// one of those that prefix the artifact's ids; with only one, it is any name, and empty will do. If a feed has several
// sources, give each a label after a plus sign, as in "bus" and "bus+alerts".
//
// Searches that start after Update has returned see all of the message, and those under way see none of it. If it is
// unreadable, or older than the one in force, the error matches ErrBadMessage and nothing changes.
// A timestamp that lies in the future makes no other message old.
// A message stays in force until the next, or until DropUpdates. Its bytes are not kept.
func (n *Network) Update(feed string, message []byte) (report Updates, err error) {
	err = n.update(feed, func(batches map[string]*live.Batch) error {
		now := time.Now()
		batch, err := n.matcher(n.prefixOf(feed)).Read(message, now)
		if err != nil {
			return fmt.Errorf("%w: %w", ErrBadMessage, err)
		}
		if last := batches[feed]; last != nil && !batch.Timestamp.IsZero() && batch.Timestamp.Before(last.Timestamp) && !last.Timestamp.After(now) {
			return fmt.Errorf("%w: it is older than the one in force", ErrBadMessage)
		}
		batches[feed], report = batch, n.report(feed, batch)
		return nil
	})
	return report, err
}

// MessageTime returns the timestamp of a GTFS Realtime message without applying it, or zero if it has none.
// If the message is unreadable, the error matches ErrBadMessage.
func MessageTime(message []byte) (time.Time, error) {
	stamp, err := live.Timestamp(message)
	if err != nil {
		return stamp, fmt.Errorf("%w: %w", ErrBadMessage, err)
	}
	return stamp, nil
}

// DropUpdates returns a feed to its timetable.
func (n *Network) DropUpdates(feed string) error {
	return n.update(feed, func(batches map[string]*live.Batch) error {
		delete(batches, feed)
		return nil
	})
}

// Updates describes the messages in force, in order of feed.
func (n *Network) Updates() (reports []Updates) {
	batches := n.latest.Load().batches
	for _, feed := range slices.Sorted(maps.Keys(batches)) {
		reports = append(reports, n.report(feed, batches[feed]))
	}
	return reports
}

// update publishes a snapshot with changed batches.
func (n *Network) update(feed string, change func(map[string]*live.Batch) error) error {
	if feeds := n.index.Meta.Feeds; len(feeds) > 0 && !slices.Contains(feeds, feedOf(feed)) {
		return invalid("live updates must name one of the artifact's feeds (%s), not %.60q", strings.Join(feeds, ", "), feed)
	}
	return n.read(func() error {
		n.updater.mutex.Lock()
		defer n.updater.mutex.Unlock()
		batches := map[string]*live.Batch{}
		maps.Copy(batches, n.latest.Load().batches)
		if err := change(batches); err != nil {
			return err
		}
		next := n.scheduled
		if len(batches) > 0 {
			next = newSnapshot(n.index, batches)
		}
		n.releaseViews(n.latest.Swap(next))
		return nil
	})
}

// feedOf returns the feed of a source's name, which may have a label after it.
func feedOf(source string) string {
	feed, _, _ := strings.Cut(source, "+")
	return feed
}

func (n *Network) prefixOf(source string) string {
	if len(n.index.Meta.Feeds) == 0 {
		return ""
	}
	return feedOf(source) + ":"
}

// matcher indexes the ids with a prefix when they are first asked for.
func (n *Network) matcher(prefix string) *live.Matcher {
	n.updater.matching.Lock()
	defer n.updater.matching.Unlock()
	if n.updater.matchers == nil {
		n.updater.matchers = map[string]*live.Matcher{}
	}
	if n.updater.matchers[prefix] == nil {
		n.updater.matchers[prefix] = live.NewMatcher(n.index, n.info.Start, live.IDs{
			Stop: func(stop model.StopID) string { return n.placeID(int(n.index.Walking.StopVertex[stop])) },
			Line: n.lineID,
			Trip: n.tripID,
		}, prefix)
	}
	return n.updater.matchers[prefix]
}

func (n *Network) report(feed string, batch *live.Batch) Updates {
	u := Updates{
		Feed: feed, Timestamp: batch.Timestamp, Matched: batch.Matched, Added: batch.Added, Unmatched: map[string]int{},
		UnmatchedCalls: batch.UnmatchedCalls, NoSequences: len(n.index.Names.TripSequences) == 0,
		Alerts: len(batch.Alerts.All), FeedVersion: batch.Version, ArtifactFeedVersion: batch.OwnVersion,
	}
	for reason, count := range batch.Unmatched {
		u.Unmatched[string(reason)] = count
	}
	return u
}
