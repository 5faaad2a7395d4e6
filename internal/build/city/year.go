package city

import (
	"strconv"
	"strings"
	"time"
)

// yearMark stands in a URL for the timetable year.
const yearMark = "{timetable_year}"

// Address returns the URL of a source, for a build that starts at some time.
func (c *City) Address(s Source, now time.Time) string {
	first, err := time.Parse(time.DateOnly, string(c.Date))
	if zone, unknown := time.LoadLocation(c.Zone); err != nil && unknown == nil {
		first = now.In(zone)
	}
	return strings.ReplaceAll(s.URL, yearMark, strconv.Itoa(timetableYear(first)))
}

// timetableYear returns the year that Europe's railways count a date to. The next one begins on the Sunday
// after the second Saturday of December.
func timetableYear(date time.Time) int {
	year, month, day := date.Date()
	// The second Saturday is one of the 8th to the 14th, so that Sunday is the first after the 8th.
	if lastSunday := day - int(date.Weekday()); month == time.December && lastSunday > 8 {
		return year + 1
	}
	return year
}
