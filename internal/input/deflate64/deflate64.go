// Package deflate64 reads method 9 of zip archives, which Windows uses for large files.
//
// It is the DEFLATE of RFC 1951 with three changes: the window is 64 KiB, the distance codes 30 and 31
// reach into it, and the length code 285 has 16 extra bits.
package deflate64

import (
	"bufio"
	"errors"
	"io"
)

// Method is the number of the method in a zip archive.
const Method = 9

const (
	window       = 1 << 16
	longestMatch = 3 + 1<<16 - 1
	// batch is how much is decoded ahead of the caller.
	batch = 4 * window

	endOfBlock, longMatch = 256, 285
)

var errDamaged = errors.New("the Deflate64 data are damaged")

type reader struct {
	bitReader
	out  []byte // the window, and then what the caller has yet to read
	read int

	// decode continues the current block, and reports whether it has ended. It is nil between blocks.
	decode              func() bool
	final               bool
	literals, distances code
}

// NewReader returns the content of a compressed stream. Closing it does nothing.
func NewReader(source io.Reader) io.ReadCloser {
	return io.NopCloser(&reader{
		bitReader: bitReader{source: bufio.NewReader(source)},
		out:       make([]byte, 0, window+batch+longestMatch),
	})
}

func (r *reader) Read(p []byte) (int, error) {
	for r.read == len(r.out) && r.err == nil {
		r.advance()
	}
	if r.err != nil {
		return 0, r.err
	}
	n := copy(p, r.out[r.read:])
	r.read += n
	return n, nil
}

// advance decodes the header of a block, or some of its content.
func (r *reader) advance() {
	if len(r.out) >= window+batch {
		r.out, r.read = append(r.out[:0], r.out[len(r.out)-window:]...), window
	}
	switch {
	case r.decode != nil:
		if r.decode() {
			r.decode = nil
		}
	case r.final:
		r.fail(io.EOF)
	default:
		r.beginBlock()
	}
}

func (r *reader) beginBlock() {
	const stored, fixed, dynamic = 0, 1, 2
	r.final, r.decode = r.take(1) == 1, r.decodeSymbols
	switch r.take(2) {
	case stored:
		r.decode = r.copyStored
	case fixed:
		r.setCodes(fixedLengths[:fixedLiterals], fixedLengths[fixedLiterals:])
	case dynamic:
		r.readCodes()
	default:
		r.fail(errDamaged)
	}
}

func (r *reader) copyStored() bool {
	r.take(r.count % 8)
	length := r.take(16)
	if r.take(16) != length^0xffff {
		r.fail(errDamaged)
	}
	for ; length > 0 && r.err == nil; length-- {
		r.out = append(r.out, byte(r.take(8)))
	}
	return true
}

func (r *reader) decodeSymbols() bool {
	for len(r.out) < window+batch && r.err == nil {
		switch symbol := r.symbol(&r.literals); {
		case symbol < endOfBlock:
			r.out = append(r.out, byte(symbol))
		case symbol == endOfBlock:
			return true
		case symbol < longMatch:
			r.repeat(3 + r.extend(symbol-endOfBlock-1, 4))
		case symbol == longMatch:
			r.repeat(3 + r.take(16))
		default:
			r.fail(errDamaged)
		}
	}
	return false
}

// extend reads the extra bits of a length or a distance, and returns how far it exceeds the least.
// After the first two groups of symbols, each group has one extra bit more.
func (r *reader) extend(symbol, group int) int {
	if symbol < 2*group {
		return symbol
	}
	extra := symbol/group - 1
	return (group+symbol%group)<<extra + r.take(extra)
}

// repeat reads a distance, and appends length bytes from that far back.
func (r *reader) repeat(length int) {
	from := len(r.out) - 1 - r.extend(r.symbol(&r.distances), 2)
	if from < 0 {
		r.fail(errDamaged)
		return
	}
	for end := len(r.out) + length; len(r.out) < end; {
		r.out = append(r.out, r.out[from:min(len(r.out), from+end-len(r.out))]...)
	}
}
