package table

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Names numbers distinct texts from 0, in order of first appearance. The zero value has none.
type Names struct {
	List    []string
	numbers map[string]int32
}

// Find returns the number of a name, if it has one.
func (n *Names) Find(name []byte) (int32, bool) {
	number, ok := n.numbers[string(name)]
	return number, ok
}

// Add returns the number of a name, and whether the name is new.
func (n *Names) Add(name []byte) (number int32, isNew bool) {
	if number, ok := n.Find(name); ok {
		return number, false
	}
	if n.numbers == nil {
		n.numbers = map[string]int32{}
	}
	number = int32(len(n.List))
	n.List = append(n.List, string(name))
	n.numbers[n.List[number]] = number
	return number, true
}

// chunkSize is the number of rows in a chunk. Chunks spare a large table the copies of a growing slice.
const chunkSize = 1 << 14

// Groups collects rows under numbered keys. It is smallest when the rows of a key come together.
// The zero value has no rows.
type Groups[T any] struct {
	chunks [][]T
	spans  []span
}

// span is adjacent rows of one key and one chunk.
type span struct {
	key, chunk int32
	start, end uint16
}

// Add stores a row.
func (g *Groups[T]) Add(key int32, row T) {
	last := len(g.chunks) - 1
	if last < 0 || len(g.chunks[last]) == chunkSize {
		// The first chunk grows from nothing, for the sake of small tables.
		g.chunks = append(g.chunks, make([]T, 0, min(len(g.chunks), 1)*chunkSize))
		last++
	}
	if at := uint16(len(g.chunks[last])); at == 0 || g.spans[len(g.spans)-1].key != key {
		g.spans = append(g.spans, span{key, int32(last), at, at})
	}
	g.chunks[last] = append(g.chunks[last], row)
	g.spans[len(g.spans)-1].end++
}

// All yields each key below keys with its rows, in the order in which they were added.
// The slice is a copy, which the next key reuses.
func (g *Groups[T]) All(keys int) iter.Seq2[int, []T] {
	return func(yield func(int, []T) bool) {
		byKey := model.Group(keys, func(add func(int, int32)) {
			for i, s := range g.spans {
				add(int(s.key), int32(i))
			}
		})
		var rows []T
		for key := range keys {
			rows = rows[:0]
			for _, i := range byKey.At(key) {
				s := g.spans[i]
				rows = append(rows, g.chunks[s.chunk][s.start:s.end]...)
			}
			if !yield(key, rows) {
				return
			}
		}
	}
}
