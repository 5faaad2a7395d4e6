package streets

import (
	"encoding/binary"
	"math"
)

// rank orders the children of a box by their squared distance. Floats that are not negative order as their bits do,
// and the last bits make way for the child's number.
type rank uint64

func rankOf(squared float64, child int) rank {
	return rank(math.Float64bits(squared))&^(fanOut-1) | rank(child)
}

func (r rank) child() int                  { return int(r % fanOut) }
func (r rank) within(squared float64) bool { return r <= rankOf(squared, fanOut-1) }

// ranking holds the children that are near enough to be searched. Which these are, and which comes next,
// no processor could predict, so its loops have no branches.
type ranking struct {
	ranks [fanOut]rank
	count uint
}

// add keeps a child if it is within a squared distance.
func (k *ranking) add(r rank, squared float64) {
	k.ranks[k.count%fanOut] = r
	k.count += uint((r - rankOf(squared, fanOut-1) - 1) >> 63)
}

// pop removes the nearest child. There must be one.
//
//go:noinline
func (k *ranking) pop() rank {
	k.count--
	nearest, others := k.ranks[k.count], k.ranks[:k.count]
	for i, other := range others {
		nearest, others[i] = min(nearest, other), max(nearest, other)
	}
	return nearest
}

// gap returns how far x lies outside a range.
func gap(x, low, high int64) float64 { return float64(max(low-x, x-high, 0)) }

// addBoxes ranks some stored boxes.
func (k *ranking) addBoxes(r *ruler, boxes []byte, within float64) {
	if !r.isPlain() {
		for child := range len(boxes) / boxSize {
			k.add(rankOf(r.toBox(readBox(boxes[child*boxSize:])), child), within)
		}
		return
	}
	east, north := r.plane.Scale()
	lat, lon := int64(r.origin.Lat), int64(r.origin.Lon)
	for at := 0; at <= len(boxes)-boxSize; at += boxSize {
		b := (*[boxSize]byte)(boxes[at : at+boxSize : at+boxSize])
		side := func(i int) int64 { return int64(int32(binary.LittleEndian.Uint32(b[4*i:]))) }
		x, y := gap(lon, side(1), side(3))*east, gap(lat, side(0), side(2))*north
		k.add(rankOf(x*x+y*y, int(uint(at)/boxSize)), within)
	}
}

// addCells ranks some edges of a block by the cells that they span in its box.
func (k *ranking) addCells(r *ruler, block box, cells []byte, within float64) {
	east, north := r.plane.Scale()
	lat, lon := int64(r.origin.Lat)-int64(block.low.Lat), int64(r.origin.Lon)-int64(block.low.Lon)
	height, width := block.cell()
	for at := 0; at < len(cells)-1; at += cellsSize {
		rows, columns := cells[at], cells[at+1]
		x := gap(lon, int64(columns%gridSide)*width, int64(columns/gridSide+1)*width) * east
		y := gap(lat, int64(rows%gridSide)*height, int64(rows/gridSide+1)*height) * north
		k.add(rankOf(x*x+y*y, int(uint(at)/cellsSize)), within)
	}
}
