package model

// Lists is many short lists in one array: list i is Items[Ends[i-1]:Ends[i]].
// The zero value has no lists.
type Lists[T any] struct {
	Ends  []uint32
	Items []T
}

// Len returns the number of lists.
func (l *Lists[T]) Len() int { return len(l.Ends) }

// Start returns where list i begins in Items.
func (l *Lists[T]) Start(i int) int {
	if i == 0 {
		return 0
	}
	return int(l.Ends[i-1])
}

// At returns list i, without copying it.
func (l *Lists[T]) At(i int) []T { return l.Items[l.Start(i):l.Ends[i]] }

// Add appends one list.
func (l *Lists[T]) Add(items ...T) {
	l.Items = append(l.Items, items...)
	l.Ends = append(l.Ends, uint32(len(l.Items)))
}

// Reset removes all lists and keeps their memory.
func (l *Lists[T]) Reset() { l.Ends, l.Items = l.Ends[:0], l.Items[:0] }

// Valid reports whether there are n lists that cover Items in order. Stored lists must pass it before use.
func (l *Lists[T]) Valid(n int) bool {
	last := uint32(0)
	for _, end := range l.Ends {
		if end < last {
			return false
		}
		last = end
	}
	return len(l.Ends) == n && int(last) == len(l.Items)
}

// Group sorts items into n lists, keeping their order. It calls each twice, to count and then to fill.
func Group[T any](n int, each func(add func(list int, item T))) Lists[T] {
	next, total := make([]uint32, n), uint32(0)
	each(func(list int, _ T) { next[list]++ })
	for i, count := range next {
		next[i], total = total, total+count
	}
	items := make([]T, total)
	each(func(list int, item T) {
		items[next[list]] = item
		next[list]++
	})
	return Lists[T]{Ends: next, Items: items}
}
