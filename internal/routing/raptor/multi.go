package raptor

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// result is a journey, by its label at the target.
type result struct {
	mcLabel
	rides int
}

// Multi is HLmcRaptor: it finds the Pareto set over arrival, number of rides and walking time.
// Like Search, it keeps its memory and serves one goroutine.
//
// It finds the set in passes (passes.go), each of which is the paper's algorithm within bounds.
type Multi struct {
	q       *search.Query
	fastest *Fastest // of that query, or of the one that it retraces
	rivals  rivals
	ceiling ceiling

	results      []result      // of the passes that have ended
	floor        model.Seconds // they hold all journeys that end before this
	least        model.Seconds // no journey with a ride that is still to be found walks less
	fewest, most int           // the rides of the journeys that a pass looks for

	whole               corridor // that of the passes without a limit of their own
	surveyor            surveyor
	anyTime, inCorridor legwork
	unknown             toCome // all 0, for a pass without legwork

	own    Fastest
	rounds rounds
	finish []model.Seconds // scratch
}

// Run adds the Pareto set to journeys, in order of rides and then of walk.
func (m *Multi) Run(ctx context.Context, q *search.Query, journeys *search.Journeys) error {
	f := &m.own
	if err := f.Run(ctx, q); err != nil || f.elapsed() == q.Limit {
		return err
	}
	m.reset(q, f, f.rivals)
	for _, find := range [...]func(*Multi, context.Context) error{(*Multi).findEarly, (*Multi).findDirect, (*Multi).findChanges, (*Multi).findRest} {
		if err := find(m, ctx); err != nil {
			return err
		}
	}
	m.report(journeys)
	return nil
}

// Retrace is Run for a query in the other direction than f's, whose limit reaches back no further than f's time.
// It needs no HLRaptor of its own, since f knows how soon one can be anywhere.
func (m *Multi) Retrace(ctx context.Context, f *Fastest, q *search.Query, journeys *search.Journeys) error {
	m.reset(q, f, append(m.own.rivals[:0], noRival(q)))
	m.whole.retrace(q, f)
	if err := m.pass(ctx, &m.whole, nil); err != nil {
		return err
	}
	m.report(journeys)
	return nil
}

func (m *Multi) reset(q *search.Query, f *Fastest, known rivals) {
	m.q, m.fastest, m.rivals, m.ceiling = q, f, known, ceiling{margin: math.Inf(1), cost: math.Inf(1)}
	m.floor, m.least, m.fewest, m.most = 0, f.ends(), 0, q.MaxRides
	m.unknown.resize(q)
	m.surveyor.reset(f)
	m.results, m.rounds.steps = m.results[:0], m.rounds.steps[:0]
}

// nearbyBack returns the short walks for a search from the other end.
func (m *Multi) nearbyBack() *nearby { return m.rounds.nearbies.going(m.q, !m.q.Backward) }

// pass finds the journeys in a corridor that no earlier pass has found or beaten. It may go without legwork.
func (m *Multi) pass(ctx context.Context, within *corridor, w *legwork) error {
	q, r := m.q, &m.rounds
	r.reset(q, within, m.fastest.prepaid(q))
	m.tighten(0, w)
	if m.fewest == 0 {
		r.arrive(mcLabel{q.Direct, q.Direct, noRide})
		r.collect(0)
	}
	m.tighten(1, w)
	r.walkFromOrigin()
	for rides := 1; rides <= m.most && r.markImproved(); rides++ {
		r.ride()
		r.collect(rides)
		m.tighten(rides+1, w) // whoever walks to a stop rides again
		if err := r.walk(ctx); err != nil {
			return err
		}
	}
	m.results = append(m.results, r.results...)
	return nil
}

// tighten rules out what is beaten whenever a journey has at least so many rides.
func (m *Multi) tighten(rides int, w *legwork) {
	r := &m.rounds
	rival, _ := m.rivals.with(max(rides, m.fewest))
	r.deadlines.add(rival.time+1, rival.walk)
	for _, known := range m.results {
		if known.time >= m.floor && known.rides <= max(rides, m.fewest) {
			r.target.add(0, known.mcLabel)
			r.deadlines.add(known.time, known.walk)
		}
	}
	for _, found := range r.results {
		m.ceiling.lower(found.mcLabel, found.rides)
	}
	r.reach, r.nextReach = m.reach(rides), m.reach(rides+1)
	if r.toCome, r.nextToCome = m.unknown, m.unknown; w != nil {
		more := m.most - max(rides, 1)
		r.toCome, r.nextToCome = w.with(more+1), w.with(more)
	}
	m.ceiling.prune(r, rides)
}

// reach returns the walk from which a journey with at least so many rides is beaten. Here and above,
// ties with HLRaptor's journeys stay: the passes have yet to find them.
func (m *Multi) reach(rides int) model.Seconds {
	if rides = max(rides, m.fewest); rides > m.most {
		return 0
	}
	_, mostWalk := m.rivals.with(rides)
	return min(mostWalk+1, m.leastWalk(rides), m.ceiling.reach(rides))
}

// leastWalk returns the least walk of the results with at most so many rides that no journey to be found can precede, or model.Never.
func (m *Multi) leastWalk(rides int) model.Seconds {
	least := model.Never
	for _, r := range m.results {
		if r.rides <= rides && r.time <= m.floor {
			least = min(least, r.walk)
		}
	}
	return least
}

func (m *Multi) report(journeys *search.Journeys) {
	slices.SortFunc(m.results, func(a, b result) int { return cmp.Or(cmp.Compare(a.rides, b.rides), cmp.Compare(a.walk, b.walk)) })
	for _, r := range m.results {
		for id := r.last; id != noRide; id = m.rounds.steps[id].previous {
			journeys.Items = append(journeys.Items, m.rounds.steps[id].ride())
		}
		m.q.Close(journeys)
	}
}
