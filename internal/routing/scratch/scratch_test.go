package scratch

import (
	"slices"
	"testing"
)

func TestFillReusesMemoryThatIsLargeEnough(t *testing.T) {
	var s []int32
	for value, n := range []int{0, 1, 7, 5000, 2049, 3} {
		old := s
		s = Fill(old, n, int32(value))
		if !slices.Equal(s, slices.Repeat([]int32{int32(value)}, n)) || Bytes(s) != 4*n {
			t.Errorf("%d items are not all %d", n, value)
		}
		if 0 < n && n <= cap(old) && &s[0] != &old[0] {
			t.Errorf("%d items have new memory, though there was room for %d", n, cap(old))
		}
	}
}
