// Package prefetch asks the processor for memory that a search is about to read. A large city's labels
// do not fit its cache, and the next few lists to be read are known in advance.
package prefetch

import (
	"unsafe"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Ahead is how many lists in advance to ask for one.
const Ahead = 4

// List starts to fetch the beginning of list i.
func List[T any](l *model.Lists[T], i int) {
	if start := l.Start(i); start < len(l.Items) {
		lines(unsafe.Pointer(&l.Items[start]))
	}
}
