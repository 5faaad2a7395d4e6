package graph

import "github.com/hubwalk/hubwalk/internal/base/model"

// Queue is a min-heap of vertices by time, then by id. Times are not negative.
// It has no decrease-key: push the vertex again, and skip the stale entry when it comes out.
type Queue []uint64

// Push adds a vertex.
func (q *Queue) Push(v model.VertexID, time model.Seconds) {
	key := uint64(time)<<32 | uint64(v)
	h := append(*q, key)
	i := len(h) - 1
	for ; i > 0 && h[(i-1)/2] > key; i = (i - 1) / 2 {
		h[i] = h[(i-1)/2]
	}
	h[i], *q = key, h
}

// Pop removes the earliest vertex. The queue must not be empty.
func (q *Queue) Pop() (model.VertexID, model.Seconds) {
	h := *q
	n := len(h) - 1
	top, key, i := h[0], h[n], 0
	// The last key stays in place as a right sibling, which saves a test per level.
	for child := 1; child < n; child = 2*i + 1 {
		right := 0
		if h[child+1] < h[child] {
			right = 1
		}
		child += right
		if h[child] >= key {
			break
		}
		h[i], i = h[child], child
	}
	h[i], *q = key, h[:n]
	return model.VertexID(uint32(top)), model.Seconds(top >> 32)
}

// earliest returns the time that Pop would.
func (q *Queue) earliest() model.Seconds { return model.Seconds((*q)[0] >> 32) }
