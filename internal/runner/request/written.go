package request

import (
	"errors"
	"regexp"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/dates"
)

// The ways in which people write a clock and an offset, in capitals.
var (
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
	clocks := dates.Readings(clockText, clockLayouts...)
	if len(clocks) == 0 {
		return Time{}, errNoTime
	}
	if dateText == "" && offsetText == "" {
		return Time{form: clock, written: clocks[0]}, nil
	}
	date, err := dates.Parse(dateText)
	if errors.Is(err, dates.ErrAmbiguous) {
		return Time{}, err
	} else if err != nil {
		return Time{}, errNoTime
	}
	wall := clocks[0].AddDate(date.Year(), int(date.Month())-1, date.Day()-1)
	if offsetText == "" {
		return Time{form: local, written: wall}, nil
	}
	offset, err := parseOffset(offsetText)
	return Time{form: instant, written: wall.Add(-offset)}, err
}

func parseOffset(text string) (time.Duration, error) {
	if text[0] == ' ' && !strings.ContainsAny(text, "+-Z") {
		text = "+" + text // a URL turns the plus into a space
	}
	zones := dates.Readings(strings.ReplaceAll(text, " ", ""), offsetLayouts...)
	if len(zones) == 0 {
		return 0, errNoTime
	}
	_, seconds := zones[0].Zone()
	return time.Duration(seconds) * time.Second, nil
}
