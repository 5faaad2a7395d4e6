package raptor

import (
	"sort"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// course is a route as a search meets it. Backward, it is the paper's reversed timetable: the search
// takes runs and calls from the last, gets on where vehicles arrive and gets off where they leave.
type course struct {
	index.Route
	id   index.RouteID
	base int // the number of its first call among those of all routes

	timetable   *index.Timetable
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
	c.timetable, c.at, c.backward = q.Timetable, q.At, q.Backward
	c.step, c.noOn, c.noOff = 1, index.NoBoarding, index.NoAlighting
	if q.Backward {
		c.step, c.noOn, c.noOff = -1, index.NoAlighting, index.NoBoarding
	}
}

func (c *course) open(id index.RouteID) {
	c.Route = *c.timetable.Route(id)
	c.id, c.base, c.end = id, int(c.First), len(c.Calls)
	if c.backward {
		c.end = -1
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
	return c.settle(position, ready, c.guess(position, ready), limit)
}

// guess goes by the starts alone, which are contiguous, as if all runs kept one pace.
func (c *course) guess(position int, ready model.Seconds) int {
	start := c.startFor(c.base+position, ready)
	from, end := c.timetable.Guide.RunsAround(c.id, start)
	return max(c.stored(from+startingBefore(c.Runs[from:end], start)), 0)
}

// startFor returns about when a run starts that is at a call after some time has elapsed.
func (c *course) startFor(call int, elapsed model.Seconds) model.Seconds {
	return c.at + model.Seconds(c.step)*elapsed - c.timetable.Guide.Pace[call]
}

// settle is earliest, from a guess.
func (c *course) settle(position int, ready model.Seconds, guess, limit int) int {
	guess = min(guess, limit)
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
	if last := count + n - 1; n > 0 {
		count += min(early(count)+early(min(count+1, last))+early(last), n)
	}
	return count
}

// firstJoint returns which joint of the open route the search meets first, from a run on.
func (c *course) firstJoint(joints []index.Joint, run int) int {
	stored := int32(c.stored(run))
	if c.backward {
		return sort.Search(len(joints), func(i int) bool { return joints[i].Run > stored }) - 1
	}
	return sort.Search(len(joints), func(i int) bool { return joints[i].Run >= stored })
}

func (c *course) runID(run int) index.RunID {
	return index.RunID{Route: c.id, Run: int32(c.stored(run))}
}

func (c *course) identity(run int) index.Identity { return c.timetable.Identity(c.id, c.stored(run)) }

// boarding returns the wish to get on a run at a position, after one of the labels before a given one.
func (c *course) boarding(q *search.Query, run, position int, before search.LabelID) search.Boarding {
	latest := c.time(c.line(run, true), position)
	if !c.backward {
		latest -= q.Slack
	}
	return search.Boarding{Stop: c.Calls[position].Stop(), Who: c.identity(run), Latest: latest, Before: before}
}
