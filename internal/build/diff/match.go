package diff

// gone is the heir of a stop or a line that the new artifact lacks.
const gone = -1

// match returns, for each old item, the index of the new one that it has become.
// Ids may change from night to night, so it tries several keys, the surest first, on what is still unmatched.
func match[T any, K comparable](old, next []T, keys ...func(T) K) (heirs []int) {
	heirs = make([]int, len(old))
	for i := range heirs {
		heirs[i] = gone
	}
	for _, key := range keys {
		free := map[K][]int{}
		for _, j := range unmatched(heirs, len(next)) {
			free[key(next[j])] = append(free[key(next[j])], j)
		}
		for i, item := range old {
			if k := key(item); heirs[i] == gone && len(free[k]) > 0 {
				heirs[i], free[k] = free[k][0], free[k][1:]
			}
		}
	}
	return heirs
}

// unmatched returns those of so many new items that are nobody's heir.
func unmatched(heirs []int, items int) (left []int) {
	taken := make([]bool, items)
	for _, j := range heirs {
		if j != gone {
			taken[j] = true
		}
	}
	for j := range taken {
		if !taken[j] {
			left = append(left, j)
		}
	}
	return left
}
