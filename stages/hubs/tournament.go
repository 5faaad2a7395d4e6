package hubs

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// A tournament finds the vertex of the highest score while scores change. Its second half holds a key for each
// vertex, and place i of the first half holds the greater of places 2i and 2i+1.
type tournament []uint64

func newTournament(n int) tournament { return make(tournament, 2*n) }

// set gives v a score, which is not negative: such floats order as their bits do.
func (t tournament) set(v model.VertexID, score float32) {
	t.replay(v, uint64(math.Float32bits(score)+1)<<32|uint64(v))
}

// pop removes and returns the winner.
func (t tournament) pop() model.VertexID {
	v := model.VertexID(uint32(t[1]))
	t.replay(v, 0)
	return v
}

func (t tournament) replay(v model.VertexID, key uint64) {
	for i := len(t)/2 + int(v); i > 0 && t[i] != key; i /= 2 {
		t[i] = key
		key = max(key, t[i^1])
	}
}
