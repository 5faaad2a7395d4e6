package batch

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is every Nth item of a run, starting with the Kth. The zero value is all of them.
type Shard struct {
	before, between int // the items that are passed over: K-1 and N-1
}

// UnmarshalText reads K/N.
func (s *Shard) UnmarshalText(text []byte) error {
	first, every, _ := strings.Cut(string(text), "/")
	k, errK := strconv.Atoi(first)
	n, errN := strconv.Atoi(every)
	if errK != nil || errN != nil || k < 1 || k > n {
		return fmt.Errorf("%q is not a shard: write K/N with K from 1 to N, as in 1/8", text)
	}
	*s = Shard{k - 1, n - 1}
	return nil
}

// Count returns how many of some items belong to the shard.
func (s Shard) Count(items int) int {
	if items <= s.before {
		return 0
	}
	return (items-s.before-1)/(s.between+1) + 1
}

// item returns the number, among all items, of the shard's ith.
func (s Shard) item(i int) int { return s.before + i*(s.between+1) }

// within narrows a supply of items to those of a shard.
func within[T any](s Shard, next func() (T, bool)) func() (T, bool) {
	skip := s.before
	return func() (item T, ok bool) {
		for item, ok = next(); ok && skip > 0; skip-- {
			item, ok = next()
		}
		skip = s.between
		return item, ok
	}
}
