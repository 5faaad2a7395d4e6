package csa

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// outcome is an arrival at the destination above a number of rides, so that the fewest rides break a tie.
type outcome int64

const (
	oneRide   outcome = 1
	noOutcome         = outcome(3*model.Never) << 32
)

func outcomeOf(arrival model.Seconds, rides outcome) outcome { return outcome(arrival)<<32 + rides }

func (o outcome) arrival() model.Seconds { return model.Seconds(o >> 32) }

// entry is a journey from a hub to the destination.
type entry struct {
	outcome   outcome
	departure model.Seconds
	leg       route.RideID // its first
	later     int32        // the next entry of its bag
}

// bags holds Pareto sets over departure and outcome, as linked lists from the earliest departure.
// The scan runs backward in time, so it reads and inserts near their heads.
type bags struct {
	heads   []int32
	least   []outcome // per bag: that of its head, which is its best
	entries []entry   // entry 0 ends every list: it leaves last and never arrives
}

func (b *bags) reset(n int) {
	b.heads, b.least = scratch.Fill(b.heads, n, 0), scratch.Fill(b.least, n, noOutcome)
	b.entries = append(b.entries[:0], entry{outcome: noOutcome, departure: 3 * model.Never})
}

// from returns a bag's best journey for someone who is there at a time.
func (b *bags) from(bag index.HubID, time model.Seconds) *entry {
	e := &b.entries[b.heads[bag]]
	for e.departure < time {
		e = &b.entries[e.later]
	}
	return e
}

// insert adds a journey in place of those that it dominates, unless it is dominated itself.
func (b *bags) insert(bag index.HubID, departure model.Seconds, o outcome, leg route.RideID) {
	if b.least[bag] <= o && b.from(bag, departure).outcome <= o {
		return
	}
	b.least[bag] = min(b.least[bag], o)
	b.entries = append(b.entries, entry{outcome: o, departure: departure, leg: leg})
	link := &b.heads[bag]
	for b.entries[*link].outcome < o {
		link = &b.entries[*link].later
	}
	later := *link
	for b.entries[later].departure <= departure {
		later = b.entries[later].later
	}
	*link = int32(len(b.entries) - 1)
	b.entries[*link].later = later
}
