package request

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
)

// The ways in which people write the three parts of a time, in capitals. A date has spaces for all its separators.
var (
	dateLayouts   = []string{"2006 1 2", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2 1 2006", "1 2 2006"}
	clockLayouts  = []string{"15:04", "15:04:05", "15H04", "15H", "3:04PM", "3:04:05PM", "3PM"}
	offsetLayouts = []string{"Z07:00", "Z0700", "Z07"}

	// aroundClock finds the clock. What stands before it is the date, and what follows is the offset.
	aroundClock = regexp.MustCompile(`^(.*?)(?:^|T|[ ,]+)(\d\d?[:H][\d:.,]*(?: ?[AP]M)?|\d\d? ?[AP]M)(.*)$`)
)

var errNoTime = errors.New("is not a time: write 2023-09-11T08:00, with the year first, or 08:00, or whole seconds")

// parseWritten reads a date, a clock, or both and perhaps an offset. Its errors complete a sentence about the text.
func parseWritten(text string) (Time, error) {
	text = strings.Join(strings.Fields(text), " ")
	dateText, clockText, offsetText := text, "00:00", ""
	if parts := aroundClock.FindStringSubmatch(text); parts != nil {
		dateText, clockText, offsetText = parts[1], strings.ReplaceAll(parts[2], " ", ""), parts[3]
	}
	clocks := readings(clockText, clockLayouts...)
	if len(clocks) == 0 {
		return Time{}, errNoTime
	}
	if dateText == "" && offsetText == "" {
		return Time{form: clock, written: clocks[0]}, nil
	}
	date, err := parseDate(dateText)
	if err != nil {
		return Time{}, err
	}
	wall := clocks[0].AddDate(date.Year(), int(date.Month())-1, date.Day()-1)
	if offsetText == "" {
		return Time{form: local, written: wall}, nil
	}
	offset, err := parseOffset(offsetText)
	return Time{form: instant, written: wall.Add(-offset)}, err
}

// parseDate takes the day or the month first, as long as only one of the two makes a date.
func parseDate(text string) (time.Time, error) {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" -/.,", r) })
	switch dates := readings(strings.Join(words, " "), dateLayouts...); len(dates) {
	case 0:
		return time.Time{}, errNoTime
	case 1:
		return dates[0], nil
	default:
		return time.Time{}, fmt.Errorf("is ambiguous, since the day or the month may come first: write %s for %s or %s for %s, with the year first",
			dates[0].Format(time.DateOnly), dates[0].Format("2 January"), dates[1].Format(time.DateOnly), dates[1].Format("2 January"))
	}
}

func parseOffset(text string) (time.Duration, error) {
	if text[0] == ' ' && !strings.ContainsAny(text, "+-Z") {
		text = "+" + text // a URL turns the plus into a space
	}
	zones := readings(strings.ReplaceAll(text, " ", ""), offsetLayouts...)
	if len(zones) == 0 {
		return 0, errNoTime
	}
	_, seconds := zones[0].Zone()
	return time.Duration(seconds) * time.Second, nil
}

// readings returns the distinct times that a text stands for in any of some layouts.
func readings(text string, layouts ...string) (times []time.Time) {
	for _, layout := range layouts {
		if t, err := time.Parse(layout, text); err == nil && !slices.ContainsFunc(times, t.Equal) {
			times = append(times, t)
		}
	}
	return times
}
