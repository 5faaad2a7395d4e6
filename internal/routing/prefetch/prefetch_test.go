package prefetch

import (
	"slices"
	"testing"
)

// The assembly looks past the end of a list, and at the address of an empty one. That must neither fault nor write.
func TestAnyListMayBeFetched(t *testing.T) {
	list := []int32{1, 2, 3}
	for _, part := range [][]int32{nil, list[:0], list[3:], list[2:], list} {
		List(part)
	}
	if !slices.Equal(list, []int32{1, 2, 3}) {
		t.Errorf("the list has become %v", list)
	}
}
