package constraints

import (
	"iter"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Waiting is the side of a search in rounds that lets labels wait at a stop for the next round.
type Waiting interface {
	// Limits returns the time and the walk so far from which nobody is of use at a stop.
	Limits(model.StopID) (time, walk model.Seconds)
	// Wait offers a label that is ready at a stop after a change from an arrival.
	Wait(stop model.StopID, from *Arrival, change Gap)
}

// Guard says when a search has to stop. Bags then leaves its work undone.
type Guard interface {
	Step() error
	Check() error
}

// Bags keeps the rules for a search with several labels per stop. Its bags know no rules, so a label that waits at a
// Constrained stop is only a hope. If that is refused, it may have pushed labels out of the bags that would not be.
// Those are then recalled from the arrivals. The zero value is ready for Reset.
type Bags struct {
	arrivals
	waiting  Waiting
	guard    Guard
	walkCost Cost                              // of a second
	byRide   []entryID                         // where a ride's arrival is
	taken    entryID                           // the entries before this one have had their stated times offered
	round    struct{ first, end route.RideID } // the rides of those who wait
	refused  stopSet
	recalled []recalled // scratch
}

type recalled struct {
	from *Arrival
	walk model.Seconds
}

// Reset starts a search in which a second on foot has a cost. One that is not in rounds has neither a Waiting nor a Guard.
func (c *Bags) Reset(s Settings, waiting Waiting, guard Guard, walkCost Cost) {
	c.reset(s, s.direction())
	c.waiting, c.guard, c.walkCost, c.taken = waiting, guard, walkCost, 0
	c.refused.reset(len(c.traits))
}

// Alight records an arrival at a Recorded stop, unless one that the rules treat alike was no worse. It reports whether it has.
func (c *Bags) Alight(a Arrival) bool {
	n := c.named(c.off, a.End)
	if c.dominated(&a, n.party) {
		return false
	}
	if missing := int(a.Ride) + 1 - len(c.byRide); missing > 0 {
		c.byRide = slices.Grow(c.byRide, missing)[:a.Ride+1]
	}
	c.byRide[a.Ride] = entryID(len(c.entries))
	e := c.add(a.Ride, a.End, a.Time, n)
	e.Walk, e.Cost = a.Walk, a.Cost
	return true
}

func (c *Bags) after(ride route.RideID) *Arrival { return &c.entries[c.byRide[ride]].Arrival }

// Bytes returns the memory that grows with the search.
func (c *Bags) Bytes() int { return scratch.Bytes(c.entries) + scratch.Bytes(c.byRide) }

// EndRound follows the round of some rides. Their arrivals wait wherever a stated time is as quick as the walk,
// and at the stops that have refused someone.
func (c *Bags) EndRound(first, end route.RideID) error {
	c.round.first, c.round.end = first, end
	if int(c.taken) == len(c.entries) {
		return nil
	}
	for ; int(c.taken) < len(c.entries); c.taken++ {
		if a := &c.entries[c.taken].Arrival; c.At(a.Stop).Has(StatesTime) {
			c.offerStated(a)
		}
		if err := c.guard.Step(); err != nil {
			return err
		}
	}
	for _, stop := range c.refused.stops {
		c.recall(stop)
	}
	return c.guard.Check()
}

func (c *Bags) offerStated(a *Arrival) {
	for stop, stated := range c.stated(a) {
		late, _ := c.waiting.Limits(stop)
		if a.Time+model.Seconds(stated) >= late {
			continue
		}
		if gap := c.gap(a, stop, stated, late); gap.Time <= gap.Walk+c.settings.Change {
			c.waiting.Wait(stop, a, gap)
		}
	}
}

// Board returns the walk so far of a label, after a ride, that gets on a run at a position: the one that it hoped for,
// another if a rule says so, or model.Never if it is refused. It may let more labels wait at the stop.
func (c *Bags) Board(open *route.Route, run, position int, after route.RideID, hoped model.Seconds) model.Seconds {
	stop := open.Calls[position].Stop()
	if after == route.NoRide || !c.At(stop).Has(Constrained) || !c.concerns(c.after(after), stop) {
		return hoped
	}
	a, b := c.after(after), c.settings.boarding(open, run, position, c.round.end)
	if gap := c.gap(a, stop, c.decide(a, &b), b.Latest); a.Time+gap.Time <= b.Latest {
		return a.Walk + gap.Walk
	}
	if !c.refused.has(stop) && a.Time+c.gap(a, stop, index.Usual, b.Latest).Time <= b.Latest {
		c.refused.add(stop)
		c.recall(stop)
	}
	return model.Never
}

// BoardFrom is Board for the runs from one on, up to a limit and to those that are late. It yields each that the label
// may get on, with its walk, until that is no more than it hoped.
func (c *Bags) BoardFrom(open *route.Route, run, limit, position int, late model.Seconds, after route.RideID, hoped model.Seconds) iter.Seq2[int, model.Seconds] {
	return func(yield func(int, model.Seconds) bool) {
		for ; run < limit && open.Time(open.On(run), position) < late; run++ {
			walk := c.Board(open, run, position, after, hoped)
			if walk < model.Never && !yield(run, walk) || walk <= hoped {
				return
			}
		}
	}
}

// concerns reports whether some rule leads from an arrival to a stop, for whichever vehicle there.
func (c *Bags) concerns(a *Arrival, stop model.StopID) bool {
	for rule := range c.rules.At(c.off.RuleSide, a.Stop, a.Who) {
		if c.rules.Covers(rule.Site, stop) {
			return true
		}
	}
	return false
}

// recall lets all arrivals of the last round wait at a stop that could walk there, as if no bag had held them up.
// Those that no rule concerns still dominate each other.
func (c *Bags) recall(stop model.StopID) {
	if err := c.guard.Check(); err != nil {
		return // the search's next step returns it
	}
	late, reach := c.waiting.Limits(stop)
	wait := func(r recalled) { c.waiting.Wait(stop, r.from, Gap{r.walk + c.settings.Change, r.walk}) }
	c.recalled = c.recalled[:0]
	c.walkers(&Boarding{End: End{Stop: stop}, Latest: late, Before: c.round.end}, reach, func(a *Arrival, walk model.Seconds) bool {
		switch r := (recalled{a, walk}); {
		case a.Ride < c.round.first || a.Walk+walk >= reach:
		case c.concerns(a, stop):
			wait(r)
		case !slices.ContainsFunc(c.recalled, func(other recalled) bool { return c.covers(other, r) }):
			c.recalled = slices.DeleteFunc(c.recalled, func(other recalled) bool { return c.covers(r, other) })
			c.recalled = append(c.recalled, r)
		}
		return false
	})
	for _, r := range c.recalled {
		wait(r)
	}
}

func (c *Bags) covers(a, b recalled) bool {
	more := b.walk - a.walk
	return a.from.Time <= b.from.Time+more && a.from.Walk <= b.from.Walk+more && a.from.Cost <= b.from.Cost+c.walkCost*Cost(more)
}

// The rest serves a search in order of time, to which a walk costs nothing.

// Stated yields the times that the rules state from the end of a ride, and the stops that they lead to.
func (c *Bags) Stated(ride route.RideID) iter.Seq2[model.StopID, index.Constraint] {
	return c.stated(c.after(ride))
}

// Cheapest returns the arrival of least cost below a limit that may make a boarding, or nil.
// Without rules that would be the end of the hoped ride, which may be route.NoRide.
func (c *Bags) Cheapest(b *Boarding, hoped route.RideID, limit Cost) (best *Arrival) {
	offer := func(a *Arrival) bool {
		if a.Cost < limit {
			best, limit = a, a.Cost
		}
		return false
	}
	c.concerned(b, func(a *Arrival) bool { return a.Cost < limit && c.fitsByRule(a, b) && offer(a) })
	switch {
	case hoped == route.NoRide || c.after(hoped).Cost >= limit:
	case c.decide(c.after(hoped), b) == index.Usual:
		offer(c.after(hoped))
	default:
		c.onFoot(b, offer)
	}
	return best
}
