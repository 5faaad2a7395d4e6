package raptor

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/prefetch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// course is a route as a search meets it. Backward, it is the paper's reversed timetable: the search
// takes runs and calls from the last, gets on where vehicles arrive and gets off where they leave.
type course struct {
	index.Route
	id   index.RouteID
	base int // the number of its first call among those of all routes

	step        int           // from one position to the next: 1 or -1
	end         int           // the position after the last
	at          model.Seconds // the query's time
	noOn, noOff index.Call    // the rules that forbid getting on and off
	backward    bool
}

// line gives the times of one run, for getting either on or off.
type line struct {
	start model.Seconds
	row   int
}

// orient sets the direction for all routes to come.
func (c *course) orient(q *search.Query) {
	c.at, c.backward = q.At, q.Backward
	c.step, c.noOn, c.noOff = 1, index.NoBoarding, index.NoAlighting
	if q.Backward {
		c.step, c.noOn, c.noOff = -1, index.NoAlighting, index.NoBoarding
	}
}

func (c *course) open(t *index.Timetable, id index.RouteID) {
	t.Route(id, &c.Route)
	c.id, c.base, c.end = id, t.Calls.Start(int(id)), len(c.Calls)
	if c.backward {
		c.end = -1
	}
}

// rewind opens the route that the search meets first, and returns the call after the last of all routes.
func (c *course) rewind(t *index.Timetable) (end int) {
	switch {
	case t.Calls.Len() == 0:
		return 0
	case c.backward:
		c.open(t, index.RouteID(t.Calls.Len()-1))
		return -1
	default:
		c.open(t, 0)
		return len(t.Calls.Items)
	}
}

// seek opens the route of a call, which is the open one or near it.
func (c *course) seek(t *index.Timetable, call int) {
	id := int(c.id)
	for call >= int(t.Calls.Ends[id]) {
		id++
	}
	for call < t.Calls.Start(id) {
		id--
	}
	if id != int(c.id) {
		c.open(t, index.RouteID(id))
	}
}

// first returns the position at which the search meets a route.
func (c *course) first() int { return len(c.Calls) - 1 - c.last() }

func (c *course) last() int { return c.end - c.step }

// stored turns the search's number of a run into the timetable's, and back.
func (c *course) stored(run int) int {
	if c.backward {
		return len(c.Runs) - 1 - run
	}
	return run
}

func (c *course) line(run int, on bool) line {
	start, row := c.Row(c.stored(run), on != c.backward)
	return line{start - c.at, row}
}

// before returns the line for getting on the run before a given one. Nobody catches the one before the first.
func (c *course) before(run int) line {
	if run == 0 {
		return line{start: -model.Never * model.Seconds(c.step)}
	}
	return c.line(run-1, true)
}

// time returns a line's elapsed time at a position.
func (c *course) time(l line, position int) model.Seconds {
	return (l.start + c.Offset(l.row+position)) * model.Seconds(c.step)
}

// earliest returns the first run before a limit that someone ready at a position can get on, or the limit.
// Unless the limit is the end of the runs, they must be in time for the run before it.
func (c *course) earliest(position int, ready model.Seconds, limit int) int {
	if limit < len(c.Runs) && c.time(c.before(limit-1), position) < ready {
		return limit - 1
	}
	// Guess from the starts alone, which are contiguous, as if all runs kept the pace of the first profile.
	guess := startingBefore(c.Runs, c.at+model.Seconds(c.step)*ready-c.Offset(position))
	guess = min(max(c.stored(guess), 0), limit)
	prefetch.Lines(c.Profile(c.stored(max(guess-1, 0))))
	for guess < limit && c.time(c.line(guess, true), position) < ready {
		guess++
	}
	for c.time(c.before(guess), position) >= ready {
		guess--
	}
	return guess
}

// startingBefore counts the runs that start before a time. It probes three at once, so that their cache misses overlap.
func startingBefore(runs []index.Run, time model.Seconds) (count int) {
	early := func(i int) int { return int(uint32(runs[i].Start-time) >> 31) }
	n := len(runs)
	for ; n > 3; n -= 3 * (n / 4) {
		part := n / 4
		count += part * (early(count+part-1) + early(count+2*part-1) + early(count+3*part-1))
	}
	for end := count + n; count < end && runs[count].Start < time; {
		count++
	}
	return count
}

func (c *course) ride(run, on, off int) search.Ride {
	return search.Ride{Route: c.id, Run: int32(c.stored(run)), Board: int32(min(on, off)), Alight: int32(max(on, off))}
}

func (c *course) runID(run int) index.RunID {
	return index.RunID{Route: c.id, Run: int32(c.stored(run))}
}

// boarding returns the wish to get on a run at a position, after one of the labels before a given one.
func (c *course) boarding(q *search.Query, run, position int, before search.LabelID) search.Boarding {
	latest := c.time(c.line(run, true), position)
	if !c.backward {
		latest -= q.Slack
	}
	return search.Boarding{Stop: c.Calls[position].Stop(), Who: q.Timetable.Identity(c.id, c.stored(run)), Latest: latest, Before: before}
}
