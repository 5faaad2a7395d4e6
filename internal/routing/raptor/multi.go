package raptor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// shortWalk is the avoidable walk below which another pass saves less than it costs.
const shortWalk model.Seconds = 300

// result is a journey, by its label at the target.
type result struct {
	mcLabel
	rides int
}

// Multi is HLmcRaptor: it finds the Pareto set over arrival, number of rides and walking time.
// Like Search, it keeps its memory and serves one goroutine.
//
// It finds the set in passes, by arrival. The early journeys lie in a narrow corridor. A later one has
// to walk less than all the early ones with no more rides. So no pass is free in both time and walk.
type Multi struct {
	fastest fastest
	rounds  rounds
	results []result // of the passes that have ended
	ceiling ceiling
}

// Run adds the Pareto set to journeys, in order of rides and then of walk.
func (m *Multi) Run(ctx context.Context, q *search.Query, journeys *search.Journeys) error {
	best, err := m.start(ctx, q)
	if err != nil || best == q.Limit {
		return err
	}
	enough := shortest(q.Access) + shortWalk + shortest(q.Egress)
	for limit := best + best/4 + 1; limit < q.Limit && m.leastWalk(math.MaxInt) > enough; limit = 2*limit - best/2 {
		if err := m.rounds.corridor.compute(ctx, q, limit, m.reach(2), &m.fastest.search); err != nil {
			return err
		}
		if err := m.pass(ctx, q, limit); err != nil {
			return err
		}
	}
	m.rounds.corridor.open(q)
	if err := m.pass(ctx, q, q.Limit); err != nil {
		return err
	}
	m.report(q, journeys)
	return nil
}

// start returns the elapsed time of the fastest journey, or the query's limit.
func (m *Multi) start(ctx context.Context, q *search.Query) (model.Seconds, error) {
	m.results, m.rounds.steps = m.results[:0], m.rounds.steps[:0]
	m.ceiling = ceiling{margin: math.Inf(1), cost: math.Inf(1)}
	return m.fastest.compute(ctx, q)
}

// pass finds the journeys that end before a limit, and that no earlier pass has found or beaten.
func (m *Multi) pass(ctx context.Context, q *search.Query, limit model.Seconds) error {
	r := &m.rounds
	r.reset(q, limit)
	m.tighten(0)
	r.arrive(mcLabel{q.Direct, q.Direct, noRide})
	r.collect(0)
	m.tighten(1)
	r.walkFromOrigin()
	for rides := 1; rides <= q.MaxRides && r.markImproved(); rides++ {
		r.ride()
		r.collect(rides)
		m.tighten(rides + 1) // whoever walks to a stop rides again
		if err := r.walk(ctx); err != nil {
			return err
		}
	}
	m.results = append(m.results, r.results...)
	return nil
}

// tighten rules out what is beaten whenever a journey has at least so many rides.
func (m *Multi) tighten(rides int) {
	rival, _ := m.fastest.with(rides)
	m.rounds.deadlines.add(rival.time+1, rival.walk)
	m.rounds.reach, m.rounds.nextReach = m.reach(rides), m.reach(rides+1)
	for _, r := range m.rounds.results {
		m.ceiling.lower(r.mcLabel, r.rides)
	}
	m.ceiling.prune(&m.rounds, rides)
}

// reach returns the walk from which a journey with at least so many rides is beaten. Here and above,
// ties with HLRaptor's journeys stay: the passes have yet to find them.
func (m *Multi) reach(rides int) model.Seconds {
	_, mostWalk := m.fastest.with(rides)
	return min(mostWalk+1, m.leastWalk(rides))
}

// leastWalk returns the least walk of the results with at most so many rides, or model.Never.
func (m *Multi) leastWalk(rides int) model.Seconds {
	least := model.Never
	for _, r := range m.results {
		if r.rides <= rides {
			least = min(least, r.walk)
		}
	}
	return least
}

func (m *Multi) report(q *search.Query, journeys *search.Journeys) {
	slices.SortFunc(m.results, func(a, b result) int { return cmp.Or(cmp.Compare(a.rides, b.rides), cmp.Compare(a.walk, b.walk)) })
	for _, r := range m.results {
		for id := r.last; id != noRide; id = m.rounds.steps[id].previous {
			journeys.Items = append(journeys.Items, m.rounds.steps[id].ride)
		}
		q.Close(journeys)
	}
}
