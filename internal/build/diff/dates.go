package diff

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// holidayShare is the share of its usual trips under which a date may be a holiday.
const holidayShare = 0.9

// DatePair is a date of the new artifact, with the date of the old one that it is compared with.
type DatePair struct {
	Old string `json:"old"`
	New string `json:"new"`
	// Holiday means that the new date has far fewer trips while most others do not. It is then left out.
	Holiday bool `json:"holiday"`
	// Sampled means that the trips are drawn from this pair.
	Sampled bool `json:"sampled"`

	day [sides]int
}

// DateOf returns the date that lies day days after the first of a network, at midnight in UTC.
func DateOf(m *index.Meta, day int) time.Time {
	first, _ := time.Parse(time.DateOnly, m.Date) // pack has parsed it
	return first.AddDate(0, 0, day)
}

// LikeDay returns the day of a network to compare a date with: that very date; else one with its weekday; else,
// from Monday to Friday, another working day. Of several, it takes the one with the median number of trips.
func LikeDay(m *index.Meta, date time.Time) (day int, ok bool) {
	for _, alike := range []func(a, b time.Time) bool{time.Time.Equal, sameWeekday, bothWorking} {
		if days := daysByTrips(m, date, alike); len(days) > 0 {
			return days[(len(days)-1)/2], true
		}
	}
	return 0, false
}

// IsHoliday reports whether a day has far fewer trips than the network's other days of its kind.
func IsHoliday(m *index.Meta, day int) bool {
	days := daysByTrips(m, DateOf(m, day), func(a, b time.Time) bool { return sameWeekday(a, b) || bothWorking(a, b) })
	return float64(m.TripsPerDay[day]) < holidayShare*float64(m.TripsPerDay[days[len(days)/2]])
}

// daysByTrips returns the days that are like a date, those with the fewest trips first.
func daysByTrips(m *index.Meta, date time.Time, alike func(a, b time.Time) bool) (days []int) {
	for day := range m.TripsPerDay {
		if alike(DateOf(m, day), date) {
			days = append(days, day)
		}
	}
	slices.SortStableFunc(days, func(a, b int) int { return m.TripsPerDay[a] - m.TripsPerDay[b] })
	return days
}

func sameWeekday(a, b time.Time) bool { return a.Weekday() == b.Weekday() }

func bothWorking(a, b time.Time) bool {
	working := func(t time.Time) bool { return t.Weekday() != time.Saturday && t.Weekday() != time.Sunday }
	return working(a) && working(b)
}

// MaxHolidays returns how many of the compared dates may be taken for holidays: a quarter, or at least one.
// An only date has no others to show that the network is sound, so there the feeds must be the old ones.
func MaxHolidays(old, next *index.Meta, dates int) int {
	if dates == 1 && !sameCalendar(old, next) {
		return 0
	}
	return max(1, dates/4)
}

// sameCalendar reports whether two networks are cut in the same way from the same feeds, of which none is running out.
func sameCalendar(old, next *index.Meta) bool {
	feeds := func(m *index.Meta) []index.Source {
		return slices.DeleteFunc(slices.Clone(m.Sources), func(s index.Source) bool { return s.Kind != "gtfs" })
	}
	fading := slices.ContainsFunc(next.Service, func(feed index.Service) bool { return feed.Fades < next.Date })
	return len(feeds(old)) > 0 && slices.Equal(feeds(old), feeds(next)) && maps.Equal(old.Settings, next.Settings) && !fading
}

// pairDates finds each new date its old one. The sample takes the dates that both have or, failing those, the like ones.
func pairDates(old, next *index.Meta) []DatePair {
	pairs := []DatePair{}
	for day := range next.Days {
		date := DateOf(next, day)
		if like, ok := LikeDay(old, date); ok {
			pairs = append(pairs, DatePair{Old: DateOf(old, like).Format(time.DateOnly), New: date.Format(time.DateOnly), day: [sides]int{like, day}})
		}
	}
	markHolidays(pairs, old, next)
	shared := slices.ContainsFunc(pairs, func(p DatePair) bool { return p.Old == p.New && !p.Holiday })
	for i, p := range pairs {
		pairs[i].Sampled = !p.Holiday && (p.Old == p.New || !shared)
	}
	return pairs
}

// markHolidays marks the dates that have lost the most trips. If all have lost some, the others still show it.
func markHolidays(pairs []DatePair, old, next *index.Meta) {
	kept := func(p *DatePair) float64 {
		return float64(next.TripsPerDay[p.day[newSide]]+1) / float64(old.TripsPerDay[p.day[oldSide]]+1)
	}
	var thin []*DatePair
	for i := range pairs {
		if kept(&pairs[i]) < holidayShare {
			thin = append(thin, &pairs[i])
		}
	}
	slices.SortStableFunc(thin, func(a, b *DatePair) int { return cmp.Compare(kept(a), kept(b)) })
	for _, p := range thin[:min(len(thin), MaxHolidays(old, next, len(pairs)))] {
		p.Holiday = true
	}
}
