package source

import (
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// maxSkew is how far a message's timestamp may be from the clock without a warning.
const maxSkew = 10 * time.Minute

// Doubt is a reason to distrust a message that is applied all the same. The texts are shown to users, and promised for good.
type Doubt string

// The doubts.
const (
	FarTimestamp    Doubt = "far_timestamp"
	Empty           Doubt = "empty"
	MostlyUnmatched Doubt = "mostly_unmatched"
	OtherVersion    Doubt = "other_feed_version"
)

// Doubts lists them all.
var Doubts = []Doubt{FarTimestamp, Empty, MostlyUnmatched, OtherVersion}

// Warning is a doubt, with a sentence for people.
type Warning struct {
	Doubt Doubt
	Text  string
}

// Warnings returns the doubts about a message at some time.
func Warnings(u *transit.Updates, now time.Time) (all []Warning) {
	warn := func(doubt Doubt, format string, args ...any) {
		all = append(all, Warning{doubt, fmt.Sprintf(format, args...)})
	}
	if !u.Timestamp.IsZero() && now.Sub(u.Timestamp).Abs() > maxSkew {
		warn(FarTimestamp, "the message's timestamp, %s, is far from this machine's clock", u.Timestamp.Format(time.RFC3339))
	}
	total := u.Matched + u.Added + u.Failed()
	if total == 0 && u.Alerts == 0 {
		warn(Empty, "the message has neither trip updates nor alerts; a source of vehicle positions is of no use")
	}
	if 2*u.Failed() > total {
		warn(MostlyUnmatched, "%d of %d trip updates match nothing; the source may be for another feed, or another edition of it", u.Failed(), total)
	}
	if u.FeedVersion != "" && u.ArtifactFeedVersion != "" && u.FeedVersion != u.ArtifactFeedVersion {
		warn(OtherVersion, "the message is for feed_version %.80q, and the artifact was built from %.80q", u.FeedVersion, u.ArtifactFeedVersion)
	}
	return all
}
