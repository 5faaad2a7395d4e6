package deflate64

import (
	"bufio"
	"bytes"
	"io"
	"math/bits"
	"slices"
)

const (
	longestCode = 15
	// Codes of up to quickBits bits are looked up in one step.
	quickBits     = 10
	fixedLiterals = 288
)

// fixedLengths is the lengths of the fixed codes, for literals and then for distances (RFC 1951, 3.2.6).
var fixedLengths = slices.Concat(times(144, 8), times(112, 9), times(24, 7), times(8, 8), times(32, 5))

func times(n int, length byte) []byte { return bytes.Repeat([]byte{length}, n) }

// bitReader remembers its first error.
type bitReader struct {
	source *bufio.Reader
	bits   uint64 // the next one is the lowest
	count  int
	err    error
}

func (b *bitReader) fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// peek returns the next n bits, of which there are at most 16, with zeros beyond the end.
func (b *bitReader) peek(n int) int {
	for b.count < n {
		next, err := b.source.ReadByte()
		if err != nil {
			if err != io.EOF {
				b.fail(err)
			}
			break
		}
		b.bits, b.count = b.bits|uint64(next)<<b.count, b.count+8
	}
	return int(b.bits & (1<<n - 1))
}

func (b *bitReader) take(n int) int {
	value := b.peek(n)
	if b.count < n {
		b.fail(io.ErrUnexpectedEOF)
		return 0
	}
	b.bits, b.count = b.bits>>n, b.count-n
	return value
}

// code is a canonical Huffman code.
type code struct {
	quick   [1 << quickBits]struct{ symbol, length uint16 } // by the next bits; of length 0 for a longer code
	symbols [longestCode + 1][]uint16                       // by the length of their codes
}

// set makes the code in which each symbol has the given length. It reports whether there is room for them all.
func (c *code) set(lengths []byte) bool {
	clear(c.quick[:])
	for length := range c.symbols {
		c.symbols[length] = c.symbols[length][:0]
	}
	for symbol, length := range lengths {
		c.symbols[length] = append(c.symbols[length], uint16(symbol))
	}
	word := 0
	for length := 1; length <= longestCode; length, word = length+1, 2*word {
		for _, symbol := range c.symbols[length] {
			if word >= 1<<length {
				return false
			}
			for i := int(bits.Reverse16(uint16(word)) >> (16 - length)); length <= quickBits && i < len(c.quick); i += 1 << length {
				c.quick[i].symbol, c.quick[i].length = symbol, uint16(length)
			}
			word++
		}
	}
	return true
}

func (b *bitReader) symbol(c *code) int {
	if entry := c.quick[b.peek(quickBits)]; entry.length > 0 {
		b.take(int(entry.length))
		return int(entry.symbol)
	}
	rank := 0 // among the words of this length
	for _, symbols := range c.symbols[1:] {
		if rank = 2*rank + b.take(1); rank < len(symbols) {
			return int(symbols[rank])
		}
		rank -= len(symbols)
	}
	b.fail(errDamaged)
	return 0
}

func (r *reader) setCodes(literals, distances []byte) {
	if !r.literals.set(literals) || !r.distances.set(distances) {
		r.fail(errDamaged)
	}
}

// readCodes reads the codes of a dynamic block, whose lengths are coded themselves (RFC 1951, 3.2.7).
func (r *reader) readCodes() {
	const previous, fewZeros, manyZeros = 16, 17, 18
	order := [...]int{previous, fewZeros, manyZeros, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}
	literals, distances, stated := 257+r.take(5), 1+r.take(5), 4+r.take(4)
	var lengthLengths [len(order)]byte
	for _, symbol := range order[:stated] {
		lengthLengths[symbol] = byte(r.take(3))
	}
	r.setCodes(lengthLengths[:], nil)
	var lengths []byte
	for len(lengths) < literals+distances && r.err == nil {
		switch symbol := r.symbol(&r.literals); {
		case symbol < previous:
			lengths = append(lengths, byte(symbol))
		case symbol == fewZeros:
			lengths = append(lengths, times(3+r.take(3), 0)...)
		case symbol == manyZeros:
			lengths = append(lengths, times(11+r.take(7), 0)...)
		case len(lengths) > 0:
			lengths = append(lengths, times(3+r.take(2), lengths[len(lengths)-1])...)
		default:
			r.fail(errDamaged)
		}
	}
	if len(lengths) != literals+distances {
		r.fail(errDamaged)
		return
	}
	r.setCodes(lengths[:literals], lengths[literals:])
}
