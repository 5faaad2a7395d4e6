package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// The paper's HLmcRaptor fills the whole network with labels, since a journey may be late if it walks little or rides
// seldom. These passes divide the Pareto set so that none is free in more than one of time, rides and walk.

const (
	// fewRides is how many rides legwork tells apart.
	fewRides = rungs - 1
	// shortWalk is the avoidable walk below which a pass for the early journeys saves less than it costs.
	shortWalk model.Seconds = 300
	// lastSteps is the avoidable walk below which it pays to ask legwork whether it can be avoided at all.
	lastSteps model.Seconds = 100
)

// findEarly finds the journeys that are nearly the fastest. Their corridor is narrow, and all later ones must walk less.
func (m *Multi) findEarly(ctx context.Context) error {
	best := m.fastest.elapsed()
	limit := best + best/6 + 1
	if limit >= m.q.Limit || m.reach(fewRides) <= m.fastest.ends()+shortWalk {
		return nil
	}
	m.rounds.legwork.none(m.q)
	return m.passBefore(ctx, limit)
}

// findFewRides finds those with few rides, however late. Few places lead to the target in so few, with so little walk.
func (m *Multi) findFewRides(ctx context.Context) error {
	m.most = min(m.q.MaxRides, fewRides)
	m.rounds.legwork.compute(m.q, m.reach)
	m.rounds.corridor.open(m.q)
	err := m.pass(ctx)
	m.fewest, m.most = m.most+1, m.q.MaxRides
	return err
}

// findRest widens the corridor until it has held a journey that walks as little as any can.
func (m *Multi) findRest(ctx context.Context) error {
	q, r := m.q, &m.rounds
	least, measured := m.fastest.ends(), false
	if m.reach(m.fewest) <= least {
		return nil
	}
	r.legwork.none(q)
	for fruitless := false; m.reach(m.most) > least; {
		reach := m.reach(m.most)
		limit := m.nextLimit(least + (reach-least)/2)
		if limit >= q.Limit {
			break
		}
		if !measured && fruitless && reach < least+lastSteps {
			least, measured = r.legwork.compute(q, m.reach), true
			continue
		}
		if err := m.passBefore(ctx, limit); err != nil {
			return err
		}
		fruitless = m.reach(m.most) == reach
	}
	if m.reach(m.fewest) <= least {
		return nil
	}
	if !measured {
		r.legwork.compute(q, m.reach)
	}
	r.corridor.open(q)
	return m.pass(ctx)
}

// nextLimit doubles the corridor, but stops at a journey that is known to walk no more than so much.
func (m *Multi) nextLimit(walk model.Seconds) model.Seconds {
	best := m.fastest.elapsed()
	limit := 2*max(m.floor, best) - best/2 + 1
	for _, r := range m.results {
		if r.walk <= walk && r.time > m.floor {
			limit = min(limit, r.time)
		}
	}
	return limit
}

// passBefore is a pass in the corridor of a limit. That leaves out the last walks that are too long,
// and under a ceiling lets the long ones end the earlier.
func (m *Multi) passBefore(ctx context.Context, limit model.Seconds) error {
	f := m.fastest
	_, finish := m.q.Ends()
	first := f.ends() - f.prepaid(m.q)
	reach := m.reach(1) - first
	m.finish = search.Fill(m.finish, len(finish), model.Never)
	for stop, walk := range finish {
		if walk < reach {
			m.finish[stop] = walk + max(limit-m.ceiling.deadline(first+walk, 0), 0)
		}
	}
	if err := m.rounds.corridor.compute(ctx, f, limit, m.finish, m.reach(2)-f.ends()); err != nil {
		return err
	}
	err := m.pass(ctx)
	m.floor = limit
	return err
}
