package gate

import (
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/finding"
)

// Check is one count of the new network beside the same count of the old one.
type Check struct {
	Name      string `json:"name"`
	Old       int    `json:"old"`
	New       int    `json:"new"`
	Collapsed bool   `json:"collapsed"`
}

func (c Check) String() string {
	return fmt.Sprintf("%s fell from %d to %d (%.0f%% fewer)", c.Name, c.Old, c.New, 100*float64(c.Old-c.New)/float64(c.Old))
}

// part is the counts of one feed, or of all together.
type part struct {
	index.Service
	departures []int // per date
}

func whole(s *diff.Survey) part {
	all := index.Service{Stops: s.Stops, Snapped: s.Snapped, TripsPerDay: s.TripsPerDay}
	all.Rules = s.ChangeRules
	return part{all, s.Departures}
}

// compareCounts holds the new network to the old one, as a whole and then feed by feed.
func (c *comparison) compareCounts() {
	c.compare("", whole(c.old), whole(c.next), c.days)
	c.compareStreets()
	if len(c.old.Service) > 1 || len(c.next.Service) > 1 {
		c.compareFeeds()
	}
}

// compareStreets counts the largest piece too, since a feed's transfers may lead walks across a cut, and so hide it from
// the sample. A new format comes with a release, whose rules may close some ways: then the counts only warn.
func (c *comparison) compareStreets() {
	for _, check := range []Check{
		c.check("", "metres of street", c.old.StreetMetres, c.next.StreetMetres),
		c.check("", "metres of street that join up in one piece", c.old.JoinedMetres, c.next.JoinedMetres),
	} {
		c.Checks = append(c.Checks, check)
		f := finding.Finding{Kind: finding.CountFell, Action: "See whether the extract has lost its bridges, or a part of its area."}
		sameRules := c.old.Format == c.next.Format
		if !sameRules {
			f.Action = "The new release may walk other ways than the old one did. If that is not all: " + f.Action
		}
		if check.Collapsed {
			f.Message = check.String()
			c.find(sameRules, f)
		}
	}
}

func (c *comparison) compare(feed string, old, next part, dates int) {
	c.require(feed, c.check(feed, "stops", old.Stops, next.Stops), "See whether stops.txt and stop_times.txt are whole.")
	c.require(feed, c.check(feed, "snapped stops", old.Snapped, next.Snapped), "See whether the extract still covers the stops, and whether their positions are right.")

	trips := c.compareDates(feed, "trips", old.TripsPerDay, next.TripsPerDay, dates)
	departures := c.compareDates(feed, "departures that can be boarded", old.departures, next.departures, dates)
	// Departures go with their trips, so they are named only if they have fared worse.
	switch {
	case trips.grave || len(trips.collapsed) > 0 && !departures.grave:
		c.findDates(feed, trips, "See whether calendar.txt, calendar_dates.txt and trips.txt are whole.")
	case departures.grave || len(departures.collapsed) > 0:
		c.findDates(feed, departures, "See whether stop_times.txt is whole, and look at its pickup_type and drop_off_type.")
	}
	// Rules go with their stops and trips, so they come last.
	c.require(feed, c.check(feed, "rules for changing", old.Rules, next.Rules), "See whether transfers.txt is whole. Without it, riders get changes that the operator forbids.")
}

func (c *comparison) check(feed, name string, old, next int) Check {
	if feed != "" {
		name = "feed " + feed + ": " + name
	}
	return Check{Name: name, Old: old, New: next, Collapsed: old > next && float64(old-next)/float64(old) > c.limits.MaxDrop}
}

// require adds a check that must pass.
func (c *comparison) require(feed string, check Check, action string) {
	c.Checks = append(c.Checks, check)
	if check.Collapsed {
		c.find(true, finding.Finding{Kind: finding.CountFell, Feed: feed, Message: check.String(), Action: action})
	}
}

// dated is how a count has fared from date to date.
type dated struct {
	total     Check
	collapsed []Check // single dates
	grave     bool
}

// compareDates lets a few single dates collapse, as holidays do. The others together must not.
func (c *comparison) compareDates(feed, name string, old, next []int, dates int) (d dated) {
	var days []Check
	within := 0 // of those days, how many the new network covers
	for i := range dates {
		date, count := diff.DateOf(&c.next.Meta, i), 0
		if i < len(next) {
			count = next[i]
		} else if !date.Before(diff.DateOf(&c.old.Meta, len(old))) {
			break // neither network answers for these dates
		}
		if like, ok := diff.LikeDay(&c.old.Meta, date); ok && like < len(old) {
			days = append(days, c.check(feed, name+" on "+date.Format("Monday "+time.DateOnly), old[like], count))
		}
		if i < len(next) {
			within = len(days)
		}
	}
	for _, day := range days {
		if day.Collapsed {
			d.collapsed = append(d.collapsed, day)
		}
	}
	holidays := len(d.collapsed) <= diff.MaxHolidays(&c.old.Meta, &c.next.Meta, len(days))
	oldSum, newSum := 0, 0
	for i, day := range days {
		if isHoliday := holidays && day.Collapsed && i < within; !isHoliday {
			oldSum, newSum = oldSum+day.Old, newSum+day.New
		}
	}
	d.total = c.check(feed, name+" on all comparable dates", oldSum, newSum)
	d.grave = d.total.Collapsed || !holidays
	if len(days) > 0 {
		c.Checks = append(append(c.Checks, d.total), days...)
	}
	return d
}

func (c *comparison) findDates(feed string, d dated, action string) {
	f := finding.Finding{Kind: finding.CountFell, Feed: feed, Action: action}
	if d.total.Collapsed {
		f.Message = d.total.String() + "; "
	}
	f.Message += d.collapsed[0].String() // a total cannot collapse unless some date does
	if len(d.collapsed) > 1 {
		f.Message += fmt.Sprintf(", one of %d such dates", len(d.collapsed))
	}
	if !d.grave {
		f.Kind, f.Action = finding.ThinDate, "If this is a holiday, there is nothing to do. If not: "+action
	}
	c.find(d.grave, f)
}
