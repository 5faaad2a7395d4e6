package gate

import (
	"cmp"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/build/diff"
)

// compareFeeds finds the small feed whose loss the totals hide.
func (c *comparison) compareFeeds() {
	heirs := successors(c.old.Service, c.next.Service)
	for _, old := range c.old.Service {
		next, stays := heirs[old.Feed]
		feed := cmp.Or(next.Feed, old.Feed)
		if !stays {
			c.require(feed, c.check(feed, "stops", old.Stops, 0), "The feed is gone. If that is not meant, put it back in the city file.")
			continue
		}
		dates := datesUpTo(&c.next.Meta, old.Last)
		if ended := datesUpTo(&c.old.Meta, old.Last) < len(old.TripsPerDay); !ended { // else its end has been let through
			dates = c.days
			c.requireAllDates(feed, next)
		}
		c.compare(feed, part{old, c.old.FeedDepartures[old.Feed]}, part{next, c.next.FeedDepartures[next.Feed]}, dates)
	}
}

// requireAllDates refuses a feed that runs out. It loses one more date each night, which would pass for a holiday every time.
func (c *comparison) requireAllDates(feed string, next index.Service) {
	check := c.check(feed, "dates before it runs out", len(next.TripsPerDay), datesUpTo(&c.next.Meta, next.Last))
	check.Collapsed = check.New < check.Old && !c.limits.Off()
	c.require(feed, check, "Get a newer feed from its publisher.")
}

// datesUpTo returns how many of a network's dates are not after a given one.
func datesUpTo(m *index.Meta, last string) (days int) {
	for days < len(m.TripsPerDay) && diff.DateOf(m, days).Format(time.DateOnly) <= last {
		days++
	}
	return days
}

// successors returns the new feed for the name of each old one. A name may come from a file's, and a single
// feed has none, so feeds whose names have no match are paired by their numbers of stops.
func successors(old, next []index.Service) map[string]index.Service {
	type pair struct{ old, next *index.Service }
	var pairs []pair
	for i := range old {
		for j := range next {
			pairs = append(pairs, pair{&old[i], &next[j]})
		}
	}
	unlikeness := func(p pair) int {
		if p.old.Feed == p.next.Feed {
			return -1
		}
		return max(p.old.Stops-p.next.Stops, p.next.Stops-p.old.Stops)
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return cmp.Compare(unlikeness(a), unlikeness(b)) })
	heirs, taken := map[string]index.Service{}, map[string]bool{}
	for _, p := range pairs {
		if _, has := heirs[p.old.Feed]; !has && !taken[p.next.Feed] {
			heirs[p.old.Feed], taken[p.next.Feed] = *p.next, true
		}
	}
	return heirs
}
