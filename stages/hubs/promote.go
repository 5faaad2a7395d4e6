package hubs

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// promote improves the greedy order by local search: each vertex in turn moves up to the rank, a little above its
// own, at which the labels are smallest. The counts are exact, so this mends both the noise of the sample and the
// short sight of the greedy choice.
func promote(j *job, l *labeling) error {
	promoters := perThread(j, func() *promoter { return newPromoter(l) })
	n := len(l.order)
	for pass := range promotionPasses {
		hintSide := sides(l.symmetric)[pass%len(sides(l.symmetric))]
		for first := 0; first < n; {
			// Neighbours on the map read the same labels, so they are best tried one after another.
			batch := slices.Sorted(slices.Values(l.order[first:min(n, first+batchSize(first))]))
			if err := promoteBatch(j, promoters, batch, hintSide); err != nil {
				return err
			}
			first += len(batch)
			j.report(promoting, pass*n+first, promotionPasses*n)
		}
	}
	return nil
}

// promoteBatch looks for moves on all threads and on one side, which is enough for a hint. Most vertices have none.
// The others are then counted again in full, one at a time, since each move changes the labels.
func promoteBatch(j *job, promoters []*promoter, batch []model.VertexID, hintSide side) error {
	hints := slices.Repeat([]int{unranked}, len(batch))
	err := j.each(len(batch), func(t, i int) {
		p, v := promoters[t], batch[i]
		if rank := p.bestRank(v, p.highestRank(v), hintSide); rank < p.rank[v] {
			hints[i] = rank
		}
	})
	p := promoters[0]
	for i := 0; i < len(batch) && err == nil; i++ {
		if v := batch[i]; hints[i] < p.rank[v] {
			p.move(v, p.bestRank(v, hints[i], sides(p.symmetric)...))
			err = j.ctx.Err()
		}
	}
	return err
}

// highestRank bounds the rise of v, and with it the size of the search.
func (l *labeling) highestRank(v model.VertexID) int {
	label := l.labels[out][v]
	return max(l.rank[v]/maxRise, l.rank[label[max(len(label)-1-maxClimb, 0)].To])
}

// A promoter works out how the labels change if one vertex rises above some of its hubs.
type promoter struct {
	*labeling
	searches [2]*prunedSearch // by side
	passed   [2]*timeTable    // by side, the hubs of the vertex that it may pass
	growth   []int64          // by hub, the weight of the entries that come, less those that go, if it is passed
	hubs     []model.VertexID
}

func newPromoter(l *labeling) *promoter {
	n := len(l.vertices)
	return &promoter{
		labeling: l,
		searches: [2]*prunedSearch{newPrunedSearch(l), newPrunedSearch(l)},
		passed:   [2]*timeTable{newTimeTable(n), newTimeTable(n)},
		growth:   make([]int64, n),
	}
}

// bestRank returns the rank for v, from highest to its own, at which the labels of the counted sides weigh least.
func (p *promoter) bestRank(v model.VertexID, highest int, counted ...side) int {
	p.hubs = p.hubs[:0]
	for s, passed := range p.passed {
		_, rest := p.split(p.labels[s][v], highest)
		passed.load(rest)
		p.hubs = append(p.hubs, passed.set...)
	}
	slices.SortFunc(p.hubs, func(a, b model.VertexID) int { return p.rank[b] - p.rank[a] })
	p.hubs = slices.Compact(p.hubs)
	if len(p.hubs) == 1 {
		return p.rank[v]
	}
	for _, hub := range p.hubs {
		p.growth[hub] = 0
	}
	for _, s := range counted {
		for _, visit := range p.searches[s].run(v, s, highest) {
			p.count(v, visit, s)
		}
	}
	best, least, total := p.rank[v], int64(-minGain), int64(0)
	for _, hub := range p.hubs[1:] {
		if total += p.growth[hub]; total < least {
			best, least = p.rank[hub], total
		}
	}
	return best
}

// count adds one label's changes to growth. The label gains v once v passes the most important
// hub between the two. It loses each passed hub to which v is on the way.
func (p *promoter) count(v model.VertexID, x visit, s side) {
	weight := int64(p.weight[x.vertex])
	gained := false
	for _, entry := range p.labels[s.opposite()][x.vertex][x.tried:] {
		if p.rank[entry.To] > p.rank[v] {
			break
		}
		if !gained && p.passed[s].at[entry.To]+entry.Time <= x.time {
			p.growth[entry.To] += weight
			gained = true
		}
		if p.displaces(x, s, entry) {
			p.growth[entry.To] -= weight
		}
	}
}

// displaces reports whether the rising vertex is on a shortest path between x and one of its other hubs.
func (p *promoter) displaces(x visit, s side, entry model.Arc) bool {
	return p.passed[s.opposite()].at[entry.To]+x.time <= entry.Time && entry.To != x.vertex
}

// move gives v the rank that bestRank has just returned for all sides, and mends the labels.
func (p *promoter) move(v model.VertexID, rank int) {
	old := p.rank[v]
	if rank == old {
		return
	}
	for _, s := range sides(p.symmetric) {
		labels := p.labels[s.opposite()]
		for _, x := range p.searches[s].visits {
			before, rest := p.split(labels[x.vertex], rank)
			if x.vertex != v && p.passed[s].covers(before, x.time) {
				continue
			}
			rest = slices.DeleteFunc(rest, func(entry model.Arc) bool { return entry.To == v || p.displaces(x, s, entry) })
			labels[x.vertex] = slices.Insert(labels[x.vertex][:len(before)+len(rest)], len(before), model.Arc{To: v, Time: x.time})
		}
	}
	copy(p.order[rank+1:], p.order[rank:old])
	p.order[rank] = v
	for r := rank; r <= old; r++ {
		p.rank[p.order[r]] = r
	}
}
