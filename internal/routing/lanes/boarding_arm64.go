//go:build !purego

package lanes

//go:noescape
func testEights(b *Boarding, first, end int)
