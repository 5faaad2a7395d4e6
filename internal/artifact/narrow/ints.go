// Package narrow holds compact arrays that are read in place, from the mapped artifact.
package narrow

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

const (
	headerSize = 5
	// padding lets At read 8 bytes wherever a value starts.
	padding = 8
	// chunk is how many values a check reads at a time.
	chunk = 510
)

// Ints is an array of unsigned integers, each as narrow as the largest allows:
//
//	count uint32 | width uint8, 1 to 32 | count*width bits, low bits first | 8 bytes of padding
type Ints []byte

// Integer is any type of 32 bits that Ints can hold.
type Integer interface{ ~int32 | ~uint32 }

// Pack returns values, which must not be negative, as Ints.
func Pack[T Integer](values []T) Ints {
	all := uint32(1)
	for _, v := range values {
		all |= uint32(v)
	}
	width := bits.Len32(all)
	p := make(Ints, size(len(values), width))
	binary.LittleEndian.PutUint32(p, uint32(len(values)))
	p[4] = byte(width)
	// The bits of the unfinished byte stay in a register: reading them back would wait for the write.
	var pending uint64
	for i, v := range values {
		used := i * width % 8
		pending |= uint64(uint32(v)) << used
		binary.LittleEndian.PutUint64(p[headerSize+i*width/8:], pending)
		pending >>= (used + width) &^ 7
	}
	return p
}

func size(count, width int) int { return headerSize + (count*width+7)/8 + padding }

// Valid reports whether the bytes are a whole array. Stored arrays must pass it before any other use.
func (p Ints) Valid() bool {
	return len(p) >= headerSize && p[4] >= 1 && p[4] <= 32 && len(p) == size(p.Len(), int(p[4]))
}

// Len returns the number of values.
func (p Ints) Len() int { return int(binary.LittleEndian.Uint32(p)) }

// At returns value i.
func (p Ints) At(i int) uint32 {
	width := uint(p[4]) & 63
	bit := uint(i) * width
	at := headerSize + bit/8
	return uint32(binary.LittleEndian.Uint64(p[at:at+8:at+8]) >> (bit % 8) & (1<<width - 1))
}

// Address returns the byte in which value i starts, or would, for fetching it ahead of time.
func (p Ints) Address(i int) *byte { return &p[headerSize+uint(i)*uint(p[4])/8] }

// Read returns the values from start to end, in the memory of old.
func (p Ints) Read(old []uint32, start, end int) []uint32 {
	if cap(old) < end-start+2 {
		old = make([]uint32, 2*(end-start+2))
	}
	values, width := old[:end-start+2], uint(p[4])&63
	if 3*width > 64-7 {
		for i := range end - start {
			values[i] = p.At(start + i)
		}
	} else {
		readThrees(values, p, uint(start)*width+8*headerSize, width)
	}
	return values[:end-start]
}

// readThrees fills all but the last two of values, and perhaps those, from a word for every three.
//
//go:noinline
func readThrees(values []uint32, p []byte, bit, width uint) {
	width %= 32
	mask := uint32(1)<<width - 1
	for i := 0; i < len(values)-2; i, bit = i+3, bit+3*width {
		word := binary.LittleEndian.Uint64(p[bit/8:bit/8+8:bit/8+8]) >> (bit % 8)
		values[i], values[i+1], values[i+2] = uint32(word)&mask, uint32(word>>width)&mask, uint32(word>>width>>width)&mask
	}
}

// Span reads the array as the ends of consecutive lists, and returns the bounds of list i.
func (p Ints) Span(i int) (start, end int) {
	if i > 0 {
		start = int(p.At(i - 1))
	}
	return start, int(p.At(i))
}

// Holds reports whether the array is valid and has n values, all below limit.
func (p Ints) Holds(n, limit int) bool {
	if !p.Valid() || p.Len() != n {
		return false
	}
	var room [chunk + 2]uint32
	for start := 0; start < n; start += chunk {
		if int(slices.Max(p.Read(room[:], start, min(start+chunk, n)))) >= limit {
			return false
		}
	}
	return true
}

// Divides reports whether the array is valid and holds the ends of n lists with total items in all.
func (p Ints) Divides(n, total int) bool {
	if !p.Valid() || p.Len() != n {
		return false
	}
	last := uint32(0)
	for i := range n {
		end := p.At(i)
		if end < last {
			return false
		}
		last = end
	}
	return int(last) == total
}
