// Package dates reads a calendar date as people and spreadsheets write it.
package dates

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/table"
)

// ErrAmbiguous is wrapped by the error for a text that could be either of two dates.
var ErrAmbiguous = errors.New("is ambiguous")

var errNoDate = errors.New("is not a date of the form 2023-09-11")

// The layouts have spaces for all separators.
var (
	layouts          = []string{"2006 1 2", "2 1 2006", "1 2 2006", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006"}
	shortYearLayouts = []string{"06 1 2", "2 1 06", "1 2 06", "2 Jan 06"}
)

// Parse returns midnight, in UTC, of the date that a text stands for. The day or the month may come first,
// as long as only one of the two makes a date. Its errors complete a sentence that starts with the text.
func Parse(text string) (time.Time, error) {
	text = normalize(text)
	// A feed has millions of these, and no other layout fits one.
	if date, err := time.Parse("20060102", text); err == nil {
		return date, nil
	}
	found := Readings(text, layouts...)
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return time.Time{}, fmt.Errorf("%w, and %w, since the day or the month may come first: write %s for %s or %s for %s, with the year first",
			errNoDate, ErrAmbiguous, found[0].Format(time.DateOnly), found[0].Format("2 January"), found[1].Format(time.DateOnly), found[1].Format("2 January"))
	case len(Readings(text, shortYearLayouts...)) > 0:
		return time.Time{}, fmt.Errorf("%w, and %w, since its year has two digits", errNoDate, ErrAmbiguous)
	}
	return time.Time{}, errNoDate
}

// normalize takes off what spreadsheets add to a date, and puts one space between its parts.
func normalize(text string) string {
	text = strings.TrimSpace(text)
	// With an exponent, digits may have been lost.
	if number, ok := table.Int([]byte(text)); ok && !strings.ContainsAny(text, "eE") {
		return strconv.FormatInt(number, 10)
	}
	for _, midnight := range []string{"Z", " 00:00:00", "T00:00:00", " 00:00", " 0:00"} {
		text = strings.TrimSuffix(text, midnight)
	}
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune("-/., ", r) }), " ")
}

// Readings returns the distinct times that a text stands for in any of some layouts.
func Readings(text string, layouts ...string) (times []time.Time) {
	for _, layout := range layouts {
		if t, err := time.Parse(layout, text); err == nil && !slices.ContainsFunc(times, t.Equal) {
			times = append(times, t)
		}
	}
	return times
}
