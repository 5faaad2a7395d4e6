package request

import (
	"fmt"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// Duration is a length of time from 0 to 7 days, written as Go writes it.
type Duration time.Duration

// UnmarshalText reads a duration such as 90s, 1h30m or 0.
func (d *Duration) UnmarshalText(text []byte) error {
	return parseDuration((*time.Duration)(d), text, transit.MaxDuration)
}

// Range is the span of a profile's departures, from 0 to 24 hours.
type Range time.Duration

// DefaultRange is the range of a profile that states none.
const DefaultRange = Range(2 * time.Hour)

// UnmarshalText reads a range as a Duration is read.
func (r *Range) UnmarshalText(text []byte) error {
	return parseDuration((*time.Duration)(r), text, transit.MaxRange)
}

// Within is the travel times that bound the areas of an isochrone.
type Within []time.Duration

// UnmarshalText adds durations that are separated by commas.
func (w *Within) UnmarshalText(text []byte) error {
	for part := range strings.SplitSeq(string(text), ",") {
		var d time.Duration
		if err := parseDuration(&d, []byte(part), transit.MaxDuration); err != nil {
			return err
		}
		if *w = append(*w, d); len(*w) > transit.MaxAreas {
			return fmt.Errorf("give at most %d times", transit.MaxAreas)
		}
	}
	return nil
}

func parseDuration(into *time.Duration, text []byte, limit time.Duration) error {
	d, err := time.ParseDuration(strings.TrimSpace(string(text)))
	switch {
	case err != nil:
		return fmt.Errorf("%q is not a duration: write it with its unit, as in 90s, 15m or 1h30m", text)
	case d < 0 || d > limit:
		return fmt.Errorf("%s is not from 0 to %.0fh", text, limit.Hours())
	}
	*into = d
	return nil
}

// Rules are the rules of travel that all searches share.
type Rules struct {
	Walking                             transit.Walking
	BoardSlack, ChangeTime, MaxDuration Duration
	StreetLegs
	Filters
	MaxMemory Memory
	Language  string
}

// DefaultRules returns the rules of transit.DefaultOptions.
func DefaultRules() Rules {
	o := transit.DefaultOptions()
	return Rules{
		Walking: o.Walking, BoardSlack: Duration(o.BoardSlack), ChangeTime: Duration(o.ChangeTime), MaxDuration: Duration(o.MaxDuration),
		StreetLegs: StreetLegs{ParkTime: Duration(o.ParkTime)},
	}
}

// Options returns the rules as options without paths.
func (r Rules) Options() *transit.Options {
	o := &transit.Options{
		Walking: r.Walking, BoardSlack: time.Duration(r.BoardSlack), ChangeTime: time.Duration(r.ChangeTime),
		// To transit, zero means the default. A nanosecond rounds down to the zero that was asked for.
		MaxDuration: max(time.Duration(r.MaxDuration), time.Nanosecond),
		MaxMemory:   int(r.MaxMemory), Language: r.Language,
	}
	r.StreetLegs.apply(o)
	r.Filters.apply(o)
	return o
}
