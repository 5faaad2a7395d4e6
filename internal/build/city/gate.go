package city

import (
	"errors"
	"fmt"
	"strings"
	"time"
)

// Gate holds the settings of the check before publishing. A report records them, for prep publish.
type Gate struct {
	MaxDrop       float64    `toml:"max_drop" json:"max_drop"`               // the share of a count that may be lost; 1 turns the gate off
	MaxSlowdown   float64    `toml:"max_slowdown" json:"max_slowdown"`       // the share by which the sampled trips may get slower
	MaxWorseWalks float64    `toml:"max_worse_walks" json:"max_worse_walks"` // the share of the sampled walks that may get worse
	Trips         []GateTrip `toml:"trips" json:"trips,omitempty"`
}

// GateTrip is a trip that every build must offer.
type GateTrip struct {
	From   Place    `toml:"from" json:"from"`
	To     Place    `toml:"to" json:"to"`
	At     WeekTime `toml:"at" json:"at"`
	Within Duration `toml:"within" json:"within"`
}

func defaultGate() Gate { return Gate{MaxDrop: 0.3, MaxSlowdown: 0.05, MaxWorseWalks: 0.03} }

// Off reports whether the gate lets everything through.
func (g Gate) Off() bool { return g.MaxDrop >= 1 }

func (c *City) checkGate() error {
	problems := []error{
		between("gate.max_drop (a share)", c.Gate.MaxDrop, 0, 1),
		between("gate.max_slowdown (a share: 0.05 is 5%)", c.Gate.MaxSlowdown, 0, 1),
		between("gate.max_worse_walks (a share: 0.03 is 3%)", c.Gate.MaxWorseWalks, 0, 1),
	}
	for i, trip := range c.Gate.Trips {
		problems = append(problems, trip.check(fmt.Sprintf("gate.trips, number %d", i+1)))
	}
	return errors.Join(problems...)
}

func (t GateTrip) check(name string) error {
	if t.From == "" || t.To == "" || t.At == "" || t.Within == 0 {
		return fmt.Errorf(`%s: it needs from, to, at (such as "Tue 08:00") and within (such as "45m")`, name)
	}
	return between(name+": within", time.Duration(t.Within), time.Second, 24*time.Hour)
}

// Place is a stop's name or id, or "lat,lon", as a query takes it.
type Place string

// UnmarshalText also takes an id that is written as a number.
func (p *Place) UnmarshalText(text []byte) error {
	*p = Place(strings.TrimSpace(string(text)))
	return nil
}

// WeekTime is a weekday and a time on the clock, as "Tue 08:00".
type WeekTime string

// UnmarshalText reads an English weekday of three letters or more, and then a time.
func (w *WeekTime) UnmarshalText(text []byte) error {
	words := strings.Fields(strings.ToUpper(string(text)))
	if len(words) >= 2 {
		day, isDay := parseWeekday(strings.TrimRight(words[0], ".,"))
		clock, isClock := parseClock(strings.Join(words[1:], ""))
		if isDay && isClock {
			*w = WeekTime(day.String()[:3] + clock.Format(" 15:04"))
			return nil
		}
	}
	return fmt.Errorf(`%q is not a weekday and a time, such as "Tue 08:00"`, text)
}

// On returns the time on a date, in the date's zone. It is not ok if the date has another weekday.
func (w WeekTime) On(date time.Time) (at time.Time, ok bool) {
	day, rest, _ := strings.Cut(string(w), " ")
	clock, _ := parseClock(rest) // UnmarshalText has written it
	at = time.Date(date.Year(), date.Month(), date.Day(), clock.Hour(), clock.Minute(), 0, 0, date.Location())
	return at, day == date.Format("Mon")
}

func parseWeekday(capitals string) (time.Weekday, bool) {
	for day := time.Sunday; day <= time.Saturday; day++ {
		if len(capitals) >= 3 && strings.HasPrefix(strings.ToUpper(day.String()), capitals) {
			return day, true
		}
	}
	return 0, false
}

func parseClock(capitals string) (time.Time, bool) {
	for _, layout := range []string{"15:04", "15:04:05", "15H04", "15H", "3:04PM", "3PM"} {
		if clock, err := time.Parse(layout, capitals); err == nil {
			return clock, true
		}
	}
	return time.Time{}, false
}

// MarshalText writes what UnmarshalText reads.
func (d Duration) MarshalText() ([]byte, error) { return []byte(time.Duration(d).String()), nil }
