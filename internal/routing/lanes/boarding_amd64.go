//go:build !purego

package lanes

import "golang.org/x/sys/cpu"

func testEights(b *Boarding, first, end int) {
	if cpu.X86.HasAVX2 {
		testEightsAVX2(b, first, end)
	} else {
		b.testEach(first, end)
	}
}

//go:noescape
func testEightsAVX2(b *Boarding, first, end int)
