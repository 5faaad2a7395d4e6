// Package mcraptor is HLmcRaptor, of the paper's section 3. It finds the Pareto set over arrival, number of rides and
// walking time. Package reference has it without any speed-up.
//
// The algorithm is the bags (bags.go) and the rounds (rounds.go), with their two phases (ride.go, walk.go). They run
// within whatever bounds they are given, or within none. passes.go gets bounds for them from package pruning.
package mcraptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/tuning"
	"github.com/hubwalk/hubwalk/internal/routing/bag"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/pruning"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
)

// result is a journey, by its label at the target.
type result struct {
	label
	rides int
}

// limits say which labels a round may drop, besides those that a bag dominates.
type limits struct {
	times *pruning.TimeBounds
	// No journey is wanted that walks as much as reach with the next ride, or nextReach with one more.
	reach, nextReach model.Seconds
	// walks and nextWalks bound the walk from those rides on.
	walks, nextWalks pruning.WalkBounds
}

// rounds is HLmcRaptor proper.
type rounds struct {
	r      *search.Request
	labels index.Labeling
	finish []model.Seconds
	least  search.Bounds
	// prepaid is the shortest last walk. It counts in the walk of every label from the start, so that target pruning sees it.
	prepaid model.Seconds
	limits

	stops, hubs, target bags
	deadlines           deadlines
	rides               bag.Rides
	first               route.RideID // this round's first ride
	results             []result

	waiting bag.Waiting[label] // with the time at which they are ready to board
	queue   route.Queue
	route   route.Route
	aboard  []passenger
	walkers []walker
	nearby  *transfer.Nearby // nil if all walks go by the hubs

	rules   constraints.Bags
	singles constraints.SingleRuns
	guard   search.Guard
}

// reset starts a search within some bounds on time. It keeps the rides.
func (m *rounds) reset(r *search.Request, times *pruning.TimeBounds) {
	_, m.finish = r.Ends()
	m.r, m.labels, m.times, m.first = r, r.Labeling(), times, route.NoRide
	m.results, m.walkers = m.results[:0], m.walkers[:0]
	m.stops.Reset(len(m.finish))
	m.hubs.Reset(m.labels.Hubs())
	m.target.Reset(1)
	scratch.Fill(m.deadlines[:], len(m.deadlines), times.Limit)
	r.Orient(&m.route)
	m.queue.Reset(r.Timetable, m.route.Step)
	m.rules.Reset(r.Constraints(), m, &m.guard, 0)
	m.singles.Reset(&m.rules)
}

// run finds the journeys of up to most rides. Before it makes labels that have at least some number of rides,
// it has tighten set the limits for those.
func (m *rounds) run(ctx context.Context, walkAllowed bool, most int, tighten func(rides int)) error {
	m.guard = m.r.Guard(ctx, m)
	tighten(0)
	if walkAllowed {
		m.arrive(label{m.r.Direct, m.r.Direct, route.NoRide})
		m.collect(0)
	}
	tighten(1)
	m.walkFromOrigin()
	for rides := 1; rides <= most; rides++ {
		if err := m.markImproved(); err != nil {
			return err
		}
		if len(m.waiting.Stops) == 0 {
			break
		}
		if rides == 1 && m.r.EndsApart {
			m.stops.Reset(len(m.finish)) // the first walks dominate no ride
		}
		if err := m.ride(); err != nil {
			return err
		}
		m.collect(rides)
		tighten(rides + 1) // whoever walks to a stop rides again
		if err := m.walk(); err != nil {
			return err
		}
		m.r.Switches.Count(tuning.Rounds, 1)
	}
	return nil
}

// Bytes is for search.Guard.
func (m *rounds) Bytes() int {
	return m.stops.Bytes() + m.hubs.Bytes() + m.waiting.Bytes() + m.rides.Bytes() + m.rules.Bytes() + scratch.Bytes(m.walkers)
}

// improvesTarget is target pruning: it reports whether a label may improve the target's bag.
func (m *rounds) improvesTarget(time, walk model.Seconds) bool {
	return walk < m.reach && time < m.deadlines.after(walk)
}

// mayImproveTarget is improvesTarget for someone at a stop who has a ride and some walk to come.
func (m *rounds) mayImproveTarget(stop model.StopID, time, walk model.Seconds, toCome landmark.Least) bool {
	return m.improvesTarget(time+m.least.Stop[stop].Seconds(), walk+toCome.Seconds())
}

// mayBoard reports whether a label at a stop is worth keeping for the next ride.
func (m *rounds) mayBoard(stop model.StopID, l label) bool {
	return l.time < m.times.On[stop] && m.mayImproveTarget(stop, l.time, l.walk, m.walks.On[stop])
}

// arrive offers a label to the target's bag, and reports whether that has taken it.
func (m *rounds) arrive(l label) bool {
	if !m.improvesTarget(l.time, l.walk) {
		return false
	}
	if added := m.target.add(0, l); !added {
		return false
	}
	m.deadlines.add(l.time, l.walk)
	return true
}

// collect notes the journeys that the round has brought to the target.
func (m *rounds) collect(rides int) {
	for _, l := range m.target.since(m.first) {
		m.results = append(m.results, result{l, rides})
	}
}

// markImproved lets the labels of the round that has ended wait for the next.
func (m *rounds) markImproved() error {
	m.waiting.Reset(len(m.finish))
	made := 0
	for at, l := range m.stops.since(m.first) {
		stop := model.StopID(at)
		l.time += m.r.SlackOn()
		if l.last != route.NoRide {
			l.time += m.r.ChangeOn(stop)
		}
		if m.mayBoard(stop, l) {
			m.waiting.Add(stop, l)
		}
		made++
	}
	clear(m.stops.Changed)
	m.r.Switches.Count(tuning.Labels, made)
	return m.rules.EndRound(m.first, m.rides.Next())
}

// Limits is for constraints.Waiting.
func (m *rounds) Limits(stop model.StopID) (time, walk model.Seconds) {
	return min(m.times.On[stop], m.deadlines.after(0)), m.reach
}

// Wait is for constraints.Waiting.
func (m *rounds) Wait(stop model.StopID, from *constraints.Arrival, change constraints.Gap) {
	if l := (label{from.Time + change.Time + m.r.SlackOn(), from.Walk + change.Walk, from.Ride}); m.mayBoard(stop, l) {
		m.waiting.Add(stop, l)
	}
}
