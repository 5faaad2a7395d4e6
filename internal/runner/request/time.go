package request

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/dates"
	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/transit"
)

// Time is a time as it was written. It becomes an instant only on a network, which has a zone and a first date.
// The zero value is now.
type Time struct {
	form    form
	written time.Time // in UTC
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

// UnmarshalText reads a date and a clock with or without an offset, either alone, whole seconds, or "now".
func (t *Time) UnmarshalText(text []byte) (err error) {
	seconds, isCount := table.Int(text)
	switch tidy := strings.ToUpper(strings.TrimSpace(string(text))); {
	case tidy == "":
		return errors.New("the time is empty")
	case isCount && len(tidy) > 1 && tidy[0] == '0' && '0' <= tidy[1] && tidy[1] <= '9':
		return leadingZero(tidy)
	case isCount && -maxSeconds < seconds && seconds < maxSeconds:
		*t = Time{form: elapsed, seconds: seconds}
	case tidy == "NOW":
		*t = Time{}
	default:
		if *t, err = parseWritten(tidy); err != nil {
			return fmt.Errorf("%q %w", text, err)
		}
	}
	return nil
}

// leadingZero refuses 0800, which its writer means as a clock, while 1800 has to stay a count of seconds.
func leadingZero(digits string) error {
	offer := "08:00"
	if meant := dates.Readings(digits, "1504", "150405"); len(meant) > 0 {
		offer = strings.TrimSuffix(meant[0].Format(time.TimeOnly), ":00")
	}
	return fmt.Errorf("%q has a leading zero, so it is no count of seconds: write a clock, as in %s", digits, offer)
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
