package gate

import (
	"cmp"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
)

// compareFeeds finds the small feed whose loss the totals hide.
func (c *comparison) compareFeeds(days int) {
	heirs := successors(c.old.Service, c.next.Service)
	for _, old := range c.old.Service {
		next, stays := heirs[old.Feed]
		prefix := "feed " + cmp.Or(next.Feed, old.Feed) + ": "
		switch {
		case !stays:
			c.require(c.check(prefix+"stops", old.Stops, 0))
		case datesUpTo(c.old, old.Last) < len(old.TripsPerDay): // its end has been let through
			c.compare(prefix, old, next, datesUpTo(c.next, old.Last))
		default:
			c.compare(prefix, old, next, days)
			// A feed that runs out loses one more date each night, which would pass for a holiday every time.
			all, left := len(next.TripsPerDay), datesUpTo(c.next, next.Last)
			c.require(Check{Name: prefix + "dates before it runs out", Old: all, New: left, Collapsed: left < all && c.maxDrop < 1})
		}
	}
}

// datesUpTo returns how many of a network's dates are not after a given one.
func datesUpTo(m *index.Meta, last string) (days int) {
	for days < len(m.TripsPerDay) && DateOf(m, days).Format(time.DateOnly) <= last {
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
