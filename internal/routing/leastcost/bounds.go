package leastcost

import (
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/pruning"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// bounds says whether a label can still become a journey below the ceiling.
//
// A label's cost has its arrival, its walk, and a change for each of its rides. What is missing is the rides and the
// walk to come, and the gain for leaving late. Nobody leaves later than the label's time, less the least time that it
// takes to get there. What is left below the ceiling even so is the label's room.
type bounds struct {
	Weights
	end       model.Seconds // the last arrival, from which the search's clock runs back
	first     model.Seconds // the first arrival
	leastAway model.Seconds // the least time from a departure to the last arrival
	ceiling   Cost
	margin    Cost
	ridesLeft int // for the labels that wait or walk. A passenger is on the first of those.

	earliest  [][]model.Seconds // by rides and stop, on the request's clock
	least     search.Bounds     // from the origin
	firstWalk model.Seconds     // the shortest
	lastWalk  model.Seconds     // the longest
	mostWalk  model.Seconds     // besides the first
	spare     Cost              // the room of a label with no cost at the origin, at time 0
}

// reset reports whether any journey can meet a goal.
func (b *bounds) reset(r *search.Request, forward *pruning.Earliest, static search.Bounds, goal Goal) (possible bool) {
	*b = bounds{
		Weights: goal.Weights, margin: goal.Margin, ridesLeft: goal.MaxRides, end: -1,
		earliest: forward.Stops, least: static, firstWalk: forward.FirstWalk, mostWalk: r.MaxWalk - forward.FirstWalk,
	}
	soonest := forward.Target
	soonest = soonest[:min(len(soonest), goal.MaxRides+1)]
	b.earliest = b.earliest[:len(soonest)]
	b.first = soonest[len(soonest)-1]

	// The last walk is under way and on foot, and ends no sooner than the fastest journey.
	spare := goal.Ceiling - Second*Cost(b.first) - b.Walk*Cost(b.firstWalk)
	b.lastWalk = model.Seconds(min(spare/(b.Travel+b.Walk), Cost(min(b.mostWalk, r.Limit-1))))

	_, lastWalks := r.Ends()
	fixed := Unbounded // the least that the time under way and the first and last walks cost
	for stop, walk := range lastWalks {
		if walk <= b.lastWalk {
			fixed = min(fixed, b.Travel*Cost(walk+static.Stop[stop].Seconds())+b.Walk*Cost(walk+b.firstWalk))
		}
	}
	for rides := max(len(soonest)-1, 1); rides > 0; rides-- {
		room := goal.Ceiling - b.Change*Cost(rides-1)
		byPeriod := (room - b.Walk*Cost(b.firstWalk+forward.LastWalk) + b.Travel*Cost(forward.Until)) / (Second + b.Travel)
		end := model.Seconds(min((room-fixed)/Second, byPeriod, Cost(min(goal.Last, r.Limit-1))))
		if room >= fixed && end >= soonest[min(rides, len(soonest)-1)] {
			b.end = end
		}
	}
	b.leastAway = b.end - forward.Until
	if !r.Switches.Use(tuning.RoundBounds) {
		b.earliest = b.earliest[len(b.earliest)-1:]
	}
	b.setCeiling(goal.Ceiling)
	return b.end >= 0 && b.mostWalk >= 0
}

func (b *bounds) setCeiling(ceiling Cost) {
	// The first ride is no change.
	b.ceiling, b.spare = ceiling, ceiling+b.Change-b.Walk*Cost(b.firstWalk)+b.Travel*Cost(b.end)
}

// lower takes note of a journey.
func (b *bounds) lower(cost Cost) { b.setCeiling(min(b.ceiling, cost+b.margin)) }

func (b *bounds) room(least landmark.Least, time model.Seconds, cost Cost) Cost {
	return b.spare - cost - b.Travel*Cost(max(time+least.Seconds(), b.leastAway))
}

// fewestRides returns how many rides, from one on, it takes at least to be at a stop by a time. There must be a way.
func (b *bounds) fewestRides(stop model.StopID, time model.Seconds) int {
	rides := 1
	for rides < len(b.earliest)-1 && b.earliest[rides][stop]+time > b.end {
		rides++
	}
	return rides
}

// reaches reports whether anyone can be at a stop by a time, with at most so many rides.
func (b *bounds) reaches(stop model.StopID, time model.Seconds, rides int) bool {
	return b.earliest[min(rides, len(b.earliest)-1)][stop]+time <= b.end
}

// mayRide reports whether a label at a stop can be completed with one or more further rides.
func (b *bounds) mayRide(stop model.StopID, l label) bool { return b.mayRideUpTo(b.ridesLeft, stop, l) }

// mayChange is mayRide for a passenger who gets off.
func (b *bounds) mayChange(stop model.StopID, l label) bool {
	return b.mayRideUpTo(b.ridesLeft-1, stop, l)
}

func (b *bounds) mayRideUpTo(rides int, stop model.StopID, l label) bool {
	room := b.room(b.least.Stop[stop], l.time, l.cost)
	return room >= b.Change && l.walk <= b.mostWalk && rides > 0 && b.reaches(stop, l.time, int(min(room/b.Change, Cost(rides))))
}

// mayStay reports whether a passenger who is at a stop can be completed, by getting on there or before.
// Where vehicles do not let anyone off, the times of the stop say nothing of who is aboard.
func (b *bounds) mayStay(stop model.StopID, time model.Seconds, cost Cost, halts bool) bool {
	room := b.room(b.least.Stop[stop], time, cost)
	return room >= 0 && time <= b.end && (!halts || b.reaches(stop, time, int(min(1+room/b.Change, Cost(b.ridesLeft)))))
}

// reach returns the walk from which a label that mayRide cannot be completed.
func (b *bounds) reach(stop model.StopID, l label) model.Seconds {
	room := b.room(b.least.Stop[stop], l.time, l.cost) - b.Change*Cost(b.fewestRides(stop, l.time))
	return model.Seconds(min(room/b.Walk, Cost(min(b.mostWalk-l.walk, b.end-l.time)))) + 1
}

// limits returns the time and the walk from which no label at a stop mayRide.
func (b *bounds) limits(stop model.StopID) (time, walk model.Seconds) {
	return b.end - b.earliest[len(b.earliest)-1][stop] + 1, model.Seconds(min(b.ceiling/b.Walk, Cost(b.mostWalk))) + 1
}
