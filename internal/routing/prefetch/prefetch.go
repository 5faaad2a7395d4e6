// Package prefetch asks the processor for memory that a search is about to read. A large city's labels
// do not fit its cache, and the next few lists to be read are known in advance.
package prefetch

import "unsafe"

// Pair starts to fetch the 128 bytes from each of two values on.
func Pair[T, U any](a *T, b *U) { pair(unsafe.Pointer(a), unsafe.Pointer(b)) }

// Ahead is how many lists in advance to ask for one.
const Ahead = 8

// List starts to fetch a short list, from its start and from its middle.
func List[T any](list []T) { Pair(unsafe.SliceData(list), unsafe.SliceData(list[len(list)/2:])) }
