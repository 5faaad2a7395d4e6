package city

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/dates"
)

// Date is a calendar date, as 2006-01-02.
type Date string

// UnmarshalText reads a date in any form that has one meaning.
func (d *Date) UnmarshalText(text []byte) error {
	t, err := dates.Parse(string(text))
	if err != nil {
		return fmt.Errorf("%q %w", text, err)
	}
	*d = Date(t.Format(time.DateOnly))
	return nil
}

// UnmarshalTOML reads a date with or without quotes.
func (d *Date) UnmarshalTOML(value any) error {
	if t, ok := value.(time.Time); ok && t.Year() > 0 {
		value = t.Format(time.DateOnly)
	}
	return d.UnmarshalText(fmt.Append(nil, value))
}

// Duration is a length of time that must state its unit.
type Duration time.Duration

// UnmarshalText reads what time.ParseDuration does, or a number of days.
func (d *Duration) UnmarshalText(text []byte) error {
	number, inDays := strings.CutSuffix(strings.TrimSpace(string(text)), "d")
	value, err := time.ParseDuration(number)
	if inDays {
		var days uint64
		days, err = strconv.ParseUint(number, 10, 16)
		value = time.Duration(days) * 24 * time.Hour
	}
	if err != nil || value < 0 {
		return fmt.Errorf(`%q is not a duration such as "90s", "36h" or "3d"`, text)
	}
	*d = Duration(value)
	return nil
}
