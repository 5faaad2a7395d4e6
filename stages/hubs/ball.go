package hubs

import "github.com/hubwalk/hubwalk/internal/base/model"

// ballSize bounds the vertices that a witness search reaches: its last step may begin just within its effort.
const ballSize = 2*witnessArcs + 1

// A ball is the state of a witness search. It holds a dozen or two of vertices, and whether an arc improves one is
// unpredictable. So it has no heap, and its loops have no branch: they always write, and count the write if it is wanted.
type ball struct {
	at                 []model.Seconds          // by vertex; model.Never if not reached, and -1 if it is to be avoided
	reached            [ballSize]model.VertexID // a vertex is here again each time that it improves
	waiting            [ballSize]uint64         // a time, then a vertex; in no order
	nReached, nWaiting int
}

func newBall(n int) *ball { return &ball{at: unreached(n)} }

// avoid closes vertices to all later searches.
func (b *ball) avoid(vertices []model.VertexID) {
	b.clear()
	for _, v := range vertices {
		b.at[v] = -1
	}
}

func (b *ball) clear() {
	for _, v := range b.reached[:b.nReached] {
		b.at[v] = model.Never
	}
	b.nReached, b.nWaiting = 0, 0
}

func (b *ball) start(v model.VertexID) {
	b.clear()
	b.at[v], b.reached[0], b.waiting[0] = 0, v, uint64(v)
	b.nReached, b.nWaiting = 1, 1
}

// nearest settles and returns the next vertex. The time is model.Never if none is left.
func (b *ball) nearest() (model.VertexID, model.Seconds) {
	for b.nWaiting > 0 {
		b.nWaiting--
		waiting, least := b.waiting[:b.nWaiting], b.waiting[b.nWaiting]
		for i, key := range waiting {
			waiting[i], least = max(key, least), min(key, least)
		}
		if v, time := model.VertexID(uint32(least)), model.Seconds(least>>32); time == b.at[v] {
			return v, time
		}
	}
	return 0, model.Never
}

// relax follows the links of a vertex that is settled at time, as far as limit.
func (b *ball) relax(links []link, time, limit model.Seconds) {
	at, n := b.at, b.nWaiting
	for _, k := range links {
		arrival := time + k.out
		b.waiting[n] = uint64(arrival)<<32 | uint64(k.to)
		n += below(arrival, min(at[k.to], limit+1))
	}
	for _, key := range b.waiting[b.nWaiting:n] {
		v := model.VertexID(uint32(key))
		at[v], b.reached[b.nReached] = model.Seconds(key>>32), v
		b.nReached++
	}
	b.nWaiting = n
}

// below is 1 if a < b, and otherwise 0.
func below(a, b model.Seconds) int { return int(uint32(a-b) >> 31) }
