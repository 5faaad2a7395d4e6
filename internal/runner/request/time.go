package request

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/transit"
)

// Time is a time as it was written. It becomes an instant only on a network, which has a zone and a first date.
// The zero value is now.
type Time struct {
	form    form
	written time.Time // in UTC, if it has no offset
	seconds int64
}

type form int

const (
	now     form = iota
	elapsed      // seconds since the network's first midnight
	clock        // on the first date
	local        // a date and a clock
	instant      // the same with an offset
)

// maxSeconds keeps every time within the four-digit years of RFC 3339.
const maxSeconds = 10_000_000_000

var layouts = []struct {
	form form
	text string
}{
	{clock, "15:04"}, {clock, "15:04:05"},
	{local, "2006-01-02T15:04"}, {local, "2006-01-02T15:04:05"}, {local, "2006-01-02"},
	{instant, "2006-01-02T15:04Z07:00"}, {instant, "2006-01-02T15:04:05Z07:00"},
	{instant, "2006-01-02T15:04Z0700"}, {instant, "2006-01-02T15:04:05Z0700"},
	{instant, "2006-01-02T15:04Z07"}, {instant, "2006-01-02T15:04:05Z07"},
}

// UnmarshalText reads a date and a clock with or without an offset, a clock alone, whole seconds, or "now".
func (t *Time) UnmarshalText(text []byte) error {
	if seconds, ok := table.Int(text); ok && -maxSeconds < seconds && seconds < maxSeconds {
		*t = Time{form: elapsed, seconds: seconds}
		return nil
	}
	tidy := tidyTime(string(text))
	if tidy == "NOW" {
		*t = Time{}
		return nil
	}
	for _, layout := range layouts {
		if written, err := time.Parse(layout.text, tidy); err == nil {
			*t = Time{form: layout.form, written: written}
			return nil
		}
	}
	if len(text) == 0 {
		return errors.New("the time is empty")
	}
	return fmt.Errorf("%q is not a time: write 2023-09-11T08:00, with the year first, or 08:00, or whole seconds", text)
}

// tidyTime puts hyphens in the date and a T after it, and restores the plus of an offset, which a URL turns into a space.
func tidyTime(text string) string {
	words := strings.Fields(strings.ToUpper(strings.ReplaceAll(text, "/", "-")))
	if len(words) > 1 && !strings.Contains(words[0], ":") {
		words = append([]string{words[0] + "T" + words[1]}, words[2:]...)
	}
	if len(words) == 2 && !strings.ContainsAny(words[1][:1], "+-Z") {
		return words[0] + "+" + words[1]
	}
	return strings.Join(words, "")
}

// On returns the instant on a network, in its zone. A local time that the clocks repeat is the first of the two,
// and one that they skip is the moment of the change; note then says so.
func (t Time) On(info *transit.Info) (at time.Time, note string) {
	zone := info.Start.Location()
	switch t.form {
	case elapsed:
		return time.Unix(info.Start.Unix()+t.seconds, 0).In(zone), ""
	case clock:
		year, month, day := info.Start.Date()
		return inZone(t.written.AddDate(year, int(month)-1, day-1), zone)
	case local:
		return inZone(t.written, zone)
	case instant:
		return t.written.In(zone), ""
	default:
		return time.Now().Truncate(time.Second).In(zone), ""
	}
}

// inZone reads a wall clock with the offsets of the day before and the day after. They differ only around
// a change of the clocks, where time.Date does not promise which it takes.
func inZone(wall time.Time, zone *time.Location) (at time.Time, note string) {
	withOffsetAt := func(near time.Time) (time.Time, bool) {
		_, offset := near.In(zone).Zone()
		candidate := wall.Add(-time.Duration(offset) * time.Second).In(zone)
		_, actual := candidate.Zone()
		return candidate, actual == offset
	}
	before, fitsBefore := withOffsetAt(wall.AddDate(0, 0, -1))
	after, fitsAfter := withOffsetAt(wall.AddDate(0, 0, 1))
	switch {
	case fitsBefore && fitsAfter && !before.Equal(after):
		return before, fmt.Sprintf("the clocks show %s twice; taking the first, %s", wall.Format(time.DateTime), before.Format(time.RFC3339))
	case fitsBefore:
		return before, ""
	case fitsAfter:
		return after, ""
	}
	change, _ := before.ZoneBounds()
	return change, fmt.Sprintf("the clocks skip %s; taking the moment of the change, %s", wall.Format(time.DateTime), change.Format(time.RFC3339))
}
