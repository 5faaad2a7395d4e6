package live

import (
	"regexp"
	"strconv"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// far is beyond every time of an artifact, and small enough to add to itself.
const far = model.Never / 2

// instant returns a Unix time on the timeline, or far if it is further off.
func (m *Matcher) instant(unix int64) model.Seconds {
	return model.Seconds(min(max(unix, m.Meta.Epoch-int64(far)), m.Meta.Epoch+int64(far)) - m.Meta.Epoch)
}

// origin returns the instant from which a service day's times count: its noon, less 12 hours.
func (m *Matcher) origin(day int) model.Seconds {
	return m.instant(model.Noon(m.start, day, m.zone).Unix()) - model.Day/2
}

// DaysBetween counts the days from the date of one time to that of another, each in its own zone.
func DaysBetween(first, t time.Time) int {
	number := func(t time.Time) int64 {
		year, month, date := t.Date()
		return time.Date(year, month, date, 0, 0, 0, 0, time.UTC).Unix() / int64(model.Day)
	}
	return int(number(t) - number(first))
}

func (m *Matcher) dayAt(t model.Seconds) int {
	return DaysBetween(m.start, m.start.Add(time.Duration(t)*time.Second).In(m.zone))
}

// start is a start_date and a start_time, either of which may be absent.
type start struct {
	day          int
	clock        model.Seconds
	dated, timed bool
}

var clockPattern = regexp.MustCompile(`^(\d{1,3}):([0-5]\d):([0-5]\d)$`)

func (m *Matcher) parseStart(date, clock string) (s start, ok bool) {
	if s.dated = date != ""; s.dated {
		t, err := time.Parse("20060102", date)
		if err != nil {
			return s, false
		}
		s.day = DaysBetween(m.start, t)
	}
	if s.timed = clock != ""; s.timed {
		parts := clockPattern.FindStringSubmatch(clock)
		if parts == nil {
			return s, false
		}
		for _, part := range parts[1:] {
			n, _ := strconv.Atoi(part) // the pattern admits only digits
			s.clock = 60*s.clock + model.Seconds(n)
		}
	}
	return s, true
}
