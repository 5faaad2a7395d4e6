package grouping

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Pool stores each distinct list once. Most trips repeat the calls or the running times of another.
// The zero value is an empty pool.
type Pool[T ~int32 | ~uint32 | ~uint8] struct {
	Lists  model.Lists[T]
	byHash map[uint64]int32
}

// Add returns the index of a list in Lists, copying it there if it is new.
func (p *Pool[T]) Add(list []T) int32 {
	if p.byHash == nil {
		p.byHash = map[uint64]int32{}
	}
	const offset, prime = 14695981039346656037, 1099511628211 // FNV-1a, a word at a time
	hash := uint64(offset)
	for _, item := range list {
		hash = (hash ^ uint64(item)) * prime
	}
	for ; ; hash++ {
		index, taken := p.byHash[hash]
		if !taken {
			index = int32(p.Lists.Len())
			p.byHash[hash] = index
			p.Lists.Add(list...)
			return index
		}
		if slices.Equal(p.Lists.At(int(index)), list) {
			return index
		}
	}
}
