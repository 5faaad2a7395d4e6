//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func testEights(b *Boarding, set []uint64, first, end int) {
	if cpu.X86.HasAVX2 {
		testEightsAVX2(b, set, first, end)
	} else {
		b.testEach(set, first, end)
	}
}

//go:noescape
func testEightsAVX2(b *Boarding, set []uint64, first, end int)
