package hubs

import (
	"cmp"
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
		l.gather(promotionRoom)
		l.gather(promotionRoom)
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
	hints := slices.Repeat([]int32{unranked}, len(batch))
	err := j.each(len(batch), func(t, i int) {
		p, v := promoters[t], batch[i]
		if rank := p.hint(v, hintSide); rank < p.rank[v] {
			hints[i] = rank
		}
	})
	p := promoters[0]
	for i := 0; i < len(batch) && err == nil; i++ {
		if v := batch[i]; hints[i] < p.rank[v] {
			err = p.try(j, v, hints[i])
		}
	}
	return err
}

// highestRank bounds the rise of v, and with it the size of the search.
func (l *labeling) highestRank(v model.VertexID) int32 {
	label := l.labels[out][v]
	return max(l.rank[v]/maxRise, l.rank[label[max(len(label)-1-maxClimb, 0)].To])
}

// A promoter works out how the labels change if one vertex rises above some of its hubs.
type promoter struct {
	*labeling
	vertex  model.VertexID
	highest int32            // the best rank that it is offered
	hubs    []model.VertexID // those that it may pass, the nearest in rank first
	regions [2]*region       // by side
	growth  [2][]int64       // by side and hub, the weight of the entries that come, less those that go, if it is passed
}

func newPromoter(l *labeling) *promoter {
	n := len(l.vertices)
	return &promoter{labeling: l, regions: [2]*region{newRegion(l, out), newRegion(l, in)}, growth: [2][]int64{make([]int64, n), make([]int64, n)}}
}

// hint returns the best rank for v by the labels of one side.
func (p *promoter) hint(v model.VertexID, s side) int32 {
	if p.offer(v, p.highestRank(v)) {
		p.count(s)
	}
	return p.bestRank()
}

// try moves v to its best rank, no higher than highest. The sides share nothing that is written, so each has a thread.
func (p *promoter) try(j *job, v model.VertexID, highest int32) error {
	if !p.offer(v, highest) {
		return nil
	}
	sides := sides(p.symmetric)
	if err := j.each(len(sides), func(_, i int) { p.count(sides[i]) }); err != nil {
		return err
	}
	rank, old := p.bestRank(), p.rank[v]
	if rank == old {
		return nil
	}
	err := j.each(len(sides), func(_, i int) { p.mend(sides[i], rank) })
	copy(p.order[rank+1:], p.order[rank:old])
	p.order[rank] = v
	for r := rank; r <= old; r++ {
		p.rank[p.order[r]] = r
	}
	return err
}

// offer turns to v and the ranks from highest to its own. It reports whether a hub of v holds one of them.
func (p *promoter) offer(v model.VertexID, highest int32) bool {
	p.vertex, p.highest, p.hubs = v, highest, p.hubs[:0]
	for s, r := range p.regions {
		label := p.labels[s][v]
		r.rootLabel.load(label)
		for _, entry := range p.tail(label[:len(label)-1], highest) {
			p.hubs = append(p.hubs, entry.To)
			p.growth[out][entry.To], p.growth[in][entry.To] = 0, 0
		}
	}
	slices.SortFunc(p.hubs, func(a, b model.VertexID) int { return cmp.Compare(p.rank[b], p.rank[a]) })
	p.hubs = slices.Compact(p.hubs)
	return len(p.hubs) > 0
}

// count sets the growth of one side. A label gains the vertex once that passes the most important hub between
// the two. It loses each passed hub to which the vertex is on the way.
func (p *promoter) count(s side) {
	labels, back, growth := p.labels[s.opposite()], p.regions[s.opposite()].rootLabel, p.growth[s]
	for _, x := range p.regions[s].flood(p.vertex, p.highest) {
		weight := int64(p.weight[x.vertex])
		growth[p.order[x.top]] += weight
		for _, entry := range labels[x.vertex][x.first:x.end] {
			if displaces(back, x, entry) {
				growth[entry.To] -= weight
			}
		}
	}
}

// displaces reports whether the vertex with the label rising is on a shortest path between x and one of its other hubs.
func displaces(rising *timeTable, x member, entry model.Arc) bool {
	return rising.at[entry.To]+x.time <= entry.Time && entry.To != x.vertex
}

// bestRank returns the rank at which the labels that were counted weigh least.
func (p *promoter) bestRank() int32 {
	best, least, total := p.rank[p.vertex], int64(-minGain), int64(0)
	for _, hub := range p.hubs {
		if total += p.growth[out][hub] + p.growth[in][hub]; total < least {
			best, least = p.rank[hub], total
		}
	}
	return best
}

// mend changes the labels that count found on one side to those that they are when the vertex has a new rank.
func (p *promoter) mend(s side, rank int32) {
	labels, back := p.labels[s.opposite()], p.regions[s.opposite()].rootLabel
	for _, x := range p.regions[s].members {
		if x.vertex != p.vertex && x.top < rank {
			continue
		}
		label, end := labels[x.vertex], int(x.end)
		passed := p.tail(label[:end], rank)
		place := end - len(passed)
		kept := slices.DeleteFunc(passed, func(entry model.Arc) bool { return entry.To == p.vertex || displaces(back, x, entry) })
		label = slices.Delete(label, place+len(kept), end)
		labels[x.vertex] = slices.Insert(label, place, model.Arc{To: p.vertex, Time: x.time})
	}
}
