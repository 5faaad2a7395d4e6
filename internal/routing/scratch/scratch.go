// Package scratch reuses the memory of slices, so that a warm search allocates nothing but its answer.
package scratch

import "unsafe"

// Empty returns an empty slice with room for n, in the memory of old if that is large enough.
func Empty[T any](old []T, n int) []T {
	if cap(old) < n {
		return make([]T, 0, n)
	}
	return old[:0]
}

// Sized returns a slice of n items, in the memory of old if that is large enough. The items are left as they were.
func Sized[T any](old []T, n int) []T { return Empty(old, n)[:n] }

// Fill returns n copies of a value, in the memory of old if that is large enough.
func Fill[T any](old []T, n int, value T) []T {
	s := Sized(old, n)
	if n > 0 {
		s[0] = value
	}
	// Doubling copies use the widest stores that the machine has. The cap keeps their source in the cache.
	for done := 1; done < n; {
		done += copy(s[done:], s[:min(done, 2048)])
	}
	return s
}

// Bytes returns the memory that the items of a slice take.
func Bytes[T any](s []T) int {
	var item T
	return len(s) * int(unsafe.Sizeof(item))
}
