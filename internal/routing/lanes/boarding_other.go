//go:build !amd64 || purego

package lanes

// NEON cannot gather, so arm64 comes here too.
func testEights(b *Boarding, set []uint64, first, end int) { b.testEach(set, first, end) }
