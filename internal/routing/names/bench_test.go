package names

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// BenchmarkMatches types the starts of names among 40,000 that are made up of words that hardly repeat.
func BenchmarkMatches(b *testing.B) {
	const consonants = "bcdfghklmnprstvz"
	r := rand.New(rand.NewPCG(1, 1))
	names := make([]string, 40_000)
	for i := range names {
		var name strings.Builder
		for range 1 + r.IntN(3) {
			for range 2 + r.IntN(3) {
				fmt.Fprintf(&name, "%c%c", consonants[r.IntN(len(consonants))], vowels[r.IntN(len(vowels))])
			}
			name.WriteByte(' ')
		}
		names[i] = name.String()
	}
	x, _ := town(names...)
	for b.Loop() {
		name := names[r.IntN(len(names))]
		x.Matches(name[:1+r.IntN(len(name))])
	}
}
