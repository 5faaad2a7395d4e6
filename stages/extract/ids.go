package extract

import (
	"context"
	"math/bits"
	"slices"
)

// idSet is a set of OSM ids.
type idSet struct {
	ids    []int64 // ascending
	cursor int     // where the last search ended
}

// find returns the place of an id. Files and ways mostly name nodes in ascending order,
// so it looks beside the last answer before it searches.
func (s *idSet) find(id int64) (int, bool) {
	for i := max(s.cursor, 1); i < min(s.cursor+2, len(s.ids)); i++ {
		if s.ids[i-1] < id && id <= s.ids[i] {
			s.cursor = i
			return i, s.ids[i] == id
		}
	}
	var found bool
	s.cursor, found = slices.BinarySearch(s.ids, id)
	return s.cursor, found
}

func (s *idSet) has(id int64) bool {
	_, found := s.find(id)
	return found
}

// distinct returns the different ids.
// It is a radix sort, which unlike slices.Sort can be interrupted.
func distinct(ctx context.Context, ids []int64) (idSet, error) {
	if len(ids) == 0 {
		return idSet{}, nil
	}
	const digitBits = 12
	lowest := slices.Min(ids)
	from, to := slices.Clone(ids), make([]int64, len(ids))
	for shift, width := 0, bits.Len64(uint64(slices.Max(ids)-lowest)); shift < width; shift += digitBits {
		if err := ctx.Err(); err != nil {
			return idSet{}, err
		}
		digit := func(id int64) uint64 { return uint64(id-lowest) >> shift % (1 << digitBits) }
		var next [1<<digitBits + 1]int
		for _, id := range from {
			next[digit(id)+1]++
		}
		for d := range 1 << digitBits {
			next[d+1] += next[d]
		}
		for _, id := range from {
			to[next[digit(id)]] = id
			next[digit(id)]++
		}
		from, to = to, from
	}
	return idSet{ids: slices.Compact(from)}, nil
}
