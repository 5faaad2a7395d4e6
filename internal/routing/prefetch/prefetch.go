// Package prefetch asks the processor for memory that a search is about to read. A large city's labels
// do not fit its cache, and the next few lists to be read are known in advance.
package prefetch

import (
	"unsafe"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Ahead is how many lists in advance to ask for one.
const Ahead = 4

// Lines starts to fetch the 256 bytes from a value on.
func Lines[T any](first *T) { lines(unsafe.Pointer(first)) }

// Label starts to fetch the first 64 hubs of a stop's label.
func Label(labels *model.Lists[index.Hub], stop model.StopID) {
	label := labels.At(int(stop))
	for i := 0; i < min(len(label), 64); i += 32 {
		Lines(&label[i])
	}
}
