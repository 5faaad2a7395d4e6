package gtfs

import (
	"bytes"
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Date is a day, counted from 1970-01-01.
type Date int32

// DateOf returns the date of an instant in UTC at midnight.
func DateOf(t time.Time) Date { return Date(t.Unix() / int64(model.Day)) }

func (d Date) utc() time.Time { return time.Unix(int64(d)*int64(model.Day), 0).UTC() }

// String returns the date as 2006-01-02.
func (d Date) String() string { return d.utc().Format(time.DateOnly) }

// Midnight returns the first instant of the date in a zone.
func (d Date) Midnight(zone *time.Location) time.Time { return model.Midnight(d.utc(), zone) }

// Origin returns the instant from which the times of a service day count: noon minus 12 hours.
// That is midnight, unless the clocks change.
func (d Date) Origin(zone *time.Location) time.Time {
	return model.Noon(d.utc(), 0, zone).Add(-12 * time.Hour)
}

const (
	// blank stands for a time that a row does not state.
	blank model.Seconds = -1
	// aTime describes what parseTime reads.
	aTime = "a time from 0:00:00 to 999:59:59"
	// tooLate is the first time that it does not.
	tooLate model.Seconds = 1000 * 3600
	// readAs is the note on a time that following has changed.
	readAs = "%s after %s is read as %s"
)

// parseTime reads H:MM:SS or H:MM, with up to three digits of hours. An empty cell is blank.
func parseTime(cell []byte) (model.Seconds, bool) {
	if len(cell) == 0 {
		return blank, true
	}
	var time model.Seconds
	i := 0
	for ; i < len(cell) && i < 3 && isDigit(cell[i]); i++ {
		time = 10*time + model.Seconds(cell[i]-'0')
	}
	rest := cell[i:]
	if i == 0 || !isSexagesimal(rest) {
		return 0, false
	}
	time, rest = 3600*time+60*sexagesimal(rest), rest[3:]
	if !isSexagesimal(rest) {
		return time, len(rest) == 0
	}
	time, rest = time+sexagesimal(rest), rest[3:]
	return time, len(rest) == 0 || rest[0] == '.' && len(bytes.TrimLeft(rest[1:], "0")) == 0
}

// following returns what a time means after another. An earlier one is taken to be on a clock that started
// again at midnight, if it is then under 12 hours ahead: 00:05 after 23:55 is 24:05, but 08:00 after 08:10 is a mistake.
func following(last, time model.Seconds) (meant model.Seconds, ok bool) {
	if time >= last {
		return time, true
	}
	ahead := model.Day - 1 - (last-time-1)%model.Day
	return last + ahead, time < model.Day && ahead < model.Day/2 && last+ahead < tooLate
}

func isDigit(b byte) bool { return b-'0' <= 9 }

// isSexagesimal reports whether text starts with a colon and two digits below 60.
func isSexagesimal(text []byte) bool {
	return len(text) >= 3 && text[0] == ':' && text[1]-'0' <= 5 && isDigit(text[2])
}

func sexagesimal(text []byte) model.Seconds { return model.Seconds(10*(text[1]-'0') + text[2] - '0') }

func formatTime(t model.Seconds) string { return fmt.Sprintf("%02d:%02d:%02d", t/3600, t/60%60, t%60) }
