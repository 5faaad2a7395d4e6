//go:build !(amd64 || arm64) || purego

package lanes

func testEights(b *Boarding, first, end int) { b.testEach(first, end) }
