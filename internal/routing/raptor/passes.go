package raptor

import (
	"context"
	"math"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// The paper's HLmcRaptor fills the whole network with labels, since a journey may be late if it walks little or rides
// seldom. These passes divide the Pareto set so that none is free in more than one of time, rides and walk: each finds
// either the journeys before a later limit, or those with one more ride. Which comes next changes only the speed.

const (
	// fewRides is up to how many rides a pass by rides is cheaper than a corridor, and someRides the same for short walks.
	fewRides, someRides = 3, 5
	// ridesApart is how many numbers of rides the legwork of such passes tells apart.
	ridesApart = 8
	// shortWalk is an avoidable walk that leaves few choices.
	shortWalk model.Seconds = 300
	// lastSteps is the avoidable walk below which it pays to ask legwork whether it can be avoided at all.
	lastSteps model.Seconds = 100
)

// findEarly finds the journeys that are nearly the fastest. Their corridor is narrow, and all later ones must walk less.
func (m *Multi) findEarly(ctx context.Context) error {
	best := m.fastest.elapsed()
	limit := best + best/7 + 1
	if limit >= m.q.Limit || m.reach(fewRides) <= m.fastest.ends()+shortWalk {
		return nil
	}
	return m.passBefore(ctx, limit)
}

// findDirect finds those without a change, however late.
func (m *Multi) findDirect(ctx context.Context) error {
	m.whole.open(m.q)
	m.anyTime.start(m.fastest, ridesApart, m.nearbyBack())
	return m.passWith(ctx, 1)
}

// findChanges widens the corridor, or allows one more ride, until a journey walks as little as any can or no time is left.
func (m *Multi) findChanges(ctx context.Context) (err error) {
	measured := false
	for fruitless := false; err == nil && m.reach(m.most) > m.least; {
		reach := m.reach(m.most)
		avoidable := reach - m.least
		switch limit, known := m.nextLimit(reach - avoidable/8); {
		case limit >= m.q.Limit:
			return nil
		case !known && (m.fewest <= fewRides || m.fewest <= someRides && avoidable < shortWalk):
			err = m.passWith(ctx, m.fewest)
		case !measured && fruitless && avoidable < lastSteps:
			m.least, measured = m.leastWith(m.most), true
		default:
			err = m.passBefore(ctx, limit)
			fruitless = m.reach(m.most) == reach
		}
	}
	return err
}

// findRest goes ride by ride for as long as more rides must walk less, and then finds all that is left.
func (m *Multi) findRest(ctx context.Context) (err error) {
	for err == nil && m.reach(m.fewest) > m.least {
		if m.reach(m.fewest) == m.reach(m.most) {
			return m.passWith(ctx, m.most)
		}
		err = m.passWith(ctx, m.fewest)
	}
	return err
}

// nextLimit doubles the corridor, but stops at a journey that is known to walk no more than so much.
func (m *Multi) nextLimit(walk model.Seconds) (limit model.Seconds, known bool) {
	limit = 2*max(m.floor, m.fastest.elapsed()) + 1
	for _, r := range m.results {
		if r.walk <= walk && r.time > m.floor && r.time <= limit {
			limit, known = r.time, true
		}
	}
	return limit, known
}

// passWith is a pass for the journeys of at most so many rides, however late. Few places lead to the target in so few,
// with so little walk.
func (m *Multi) passWith(ctx context.Context, most int) (err error) {
	all := m.most
	m.most = min(most, all)
	if least := m.leastWith(m.most); m.fewest == 0 || least < m.reach(1) {
		err = m.pass(ctx, &m.whole, &m.anyTime)
	}
	m.fewest, m.most = min(m.most, math.MaxInt-1)+1, all
	return err
}

// leastWith returns a lower bound on the walk of the wanted journeys with at most so many rides.
func (m *Multi) leastWith(rides int) model.Seconds {
	m.anyTime.extend(rides, &m.whole, m.reach(1))
	return m.anyTime.least()
}

// passBefore is a pass in the corridor of a limit.
func (m *Multi) passBefore(ctx context.Context, limit model.Seconds) error {
	f, between := m.fastest, m.reach(2)-m.fastest.ends()
	c, err := m.surveyor.corridorOf(ctx, limit, m.lastWalks(limit), between, m.nearbyBack())
	if err != nil {
		return err
	}
	var w *legwork
	if m.floor > 0 && between > nearbyRadius { // the corridor is wide, and knows nothing of the walk
		w = &m.inCorridor
		w.start(f, 1, m.nearbyBack())
		w.extend(m.most, c, m.reach(1))
	}
	err = m.pass(ctx, c, w)
	m.floor = limit
	return err
}

// lastWalks returns how long before the query's limit one must set out from each stop to end before an earlier one.
// It leaves out the walks that are too long, and under a ceiling lets the long ones end the earlier.
func (m *Multi) lastWalks(limit model.Seconds) []model.Seconds {
	_, finish := m.q.Ends()
	first := m.fastest.ends() - m.fastest.prepaid(m.q)
	m.finish = search.Fill(m.finish, len(finish), model.Never)
	for stop := range below(finish, m.reach(1)-first) {
		walk := finish[stop]
		m.finish[stop] = walk + m.q.Limit - min(limit, m.ceiling.deadline(first+walk, 0))
	}
	return m.finish
}
