package streets

import (
	"encoding/binary"
	"math/bits"

	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const pointSize = 8

func readPoint(b []byte) geo.Point {
	both := binary.LittleEndian.Uint64(b)
	return geo.Point{Lat: int32(both), Lon: int32(both >> 32)}
}

func appendPoint(b []byte, p geo.Point) []byte {
	return binary.LittleEndian.AppendUint64(b, uint64(uint32(p.Lat))|uint64(uint32(p.Lon))<<32)
}

func (g *Graph) offsets() narrow.Ints { return g.Points[pointSize:] }

// Point returns the position of a vertex, or geo.Nowhere if it has none.
func (g *Graph) Point(v model.VertexID) geo.Point {
	if !g.HasGeometry() {
		return geo.Nowhere
	}
	corner, offsets := readPoint(g.Points), g.offsets()
	north := offsets.At(2 * int(v))
	if north == 0 {
		return geo.Nowhere
	}
	return geo.Point{Lat: corner.Lat + int32(north), Lon: corner.Lon + int32(offsets.At(2*int(v)+1))}
}

// AppendShape appends the points of an edge, from its From to its To. An end without a position
// is geo.Nowhere. A graph without geometry appends nothing.
func (g *Graph) AppendShape(dst []geo.Point, e model.EdgeID) []geo.Point {
	if !g.HasGeometry() {
		return dst
	}
	s := g.segments(e, g.deltas(e))
	dst = append(dst, s.b)
	for s.next() {
		dst = append(dst, s.b)
	}
	return dst
}

// block is the part of Shapes that describes some consecutive edges.
type block []byte

// blockFrom returns the rest of e's block, from e on.
func (g *Graph) blockFrom(e model.EdgeID) block {
	start, end := g.BlockEnds.Span(int(e) / fanOut)
	b, skip := block(g.Shapes[start:end]), e%fanOut
	// Most sizes are one byte.
	at := 0
	for ; skip > 0 && at < len(b) && b[at] < 0x80; skip-- {
		at += 1 + int(b[at])
	}
	for b = b[min(at, len(b)):]; skip > 0; skip-- {
		_, b = b.cut()
	}
	return b
}

// cut splits off the deltas of the first edge. Damage leaves it and the edges after it straight.
func (b block) cut() (deltas []byte, rest block) {
	size, n := binary.Uvarint(b)
	if n <= 0 || size > uint64(len(b)-n) {
		return nil, nil
	}
	return b[n:][:size], b[n:][size:]
}

func (g *Graph) deltas(e model.EdgeID) []byte {
	deltas, _ := g.blockFrom(e).cut()
	return deltas
}

// segments steps along an edge without allocating.
type segments struct {
	a, b   geo.Point // the current segment; at first, b is the edge's From
	last   geo.Point
	deltas []byte
	done   bool
}

func (g *Graph) segments(e model.EdgeID, deltas []byte) segments {
	return segments{b: g.Point(g.tail(arc(2 * e))), last: g.Point(g.head(arc(2 * e))), deltas: deltas}
}

func (s *segments) next() bool {
	s.a = s.b
	// Nearly all steps fit in a word, from which they are read without a branch on their lengths.
	if len(s.deltas) > 0 && cap(s.deltas) >= 8 {
		word := binary.LittleEndian.Uint64(s.deltas[:8])
		north, n := shortVarint(uint32(word))
		east, m := shortVarint(uint32(word >> (n % 64)))
		if size := (n + m) / 8; (n|m)%8 == 0 && size <= uint(len(s.deltas)) {
			s.b, s.deltas = geo.Point{Lat: s.a.Lat + north, Lon: s.a.Lon + east}, s.deltas[size:]
			return true
		}
	}
	if north, n := binary.Varint(s.deltas); n > 0 {
		if east, m := binary.Varint(s.deltas[n:]); m > 0 {
			s.b, s.deltas = geo.Point{Lat: s.a.Lat + int32(north), Lon: s.a.Lon + int32(east)}, s.deltas[n+m:]
			return true
		}
	}
	more := !s.done
	s.b, s.done = s.last, true
	return more
}

// shortVarint reads a zigzag varint from the low bytes of a word. Its size is in bits, and is 33 if it goes on past the word.
func shortVarint(word uint32) (value int32, size uint) {
	ends := ^word & 0x80808080
	word &= ends ^ (ends - 1)
	u := word&0x7f | word>>1&(0x7f<<7) | word>>2&(0x7f<<14) | word>>3&(0x7f<<21)
	return int32(u>>1) ^ -int32(u&1), uint(bits.TrailingZeros32(ends)) + 1
}

// known reports whether both ends of the segment have a position.
func (s *segments) known() bool { return s.a != geo.Nowhere && s.b != geo.Nowhere }
