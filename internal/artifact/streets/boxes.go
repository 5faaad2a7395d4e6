package streets

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	boxSize   = 2 * pointSize
	cellsSize = 2
	// gridSide is the number of rows, and of columns, into which the box of a block is divided.
	gridSide = 16
)

// box is the south-west and north-east corners of a range of positions.
type box struct{ low, high geo.Point }

var emptyBox = box{
	low:  geo.Point{Lat: math.MaxInt32, Lon: math.MaxInt32},
	high: geo.Point{Lat: math.MinInt32, Lon: math.MinInt32},
}

func (b box) empty() bool { return b.low.Lat > b.high.Lat }

func (b box) union(c box) box {
	return box{
		low:  geo.Point{Lat: min(b.low.Lat, c.low.Lat), Lon: min(b.low.Lon, c.low.Lon)},
		high: geo.Point{Lat: max(b.high.Lat, c.high.Lat), Lon: max(b.high.Lon, c.high.Lon)},
	}
}

// with returns b grown to hold p, if that is a position.
func (b box) with(p geo.Point) box {
	if p == geo.Nowhere {
		return b
	}
	return b.union(box{p, p})
}

// segmentBox bounds the segment that takes the short way from a to b.
func segmentBox(a, b geo.Point) box {
	bounds := box{a, a}.union(box{b, b})
	if int64(bounds.high.Lon)-int64(bounds.low.Lon) > geo.HalfTurn {
		bounds.low.Lon, bounds.high.Lon = -geo.HalfTurn, geo.HalfTurn
	}
	return bounds
}

// nearestMeridian returns the longitude within b that is nearest to lon, either way round the Earth.
func (b box) nearestMeridian(lon int32) int32 {
	west, east := int64(b.low.Lon)-int64(lon), int64(lon)-int64(b.high.Lon)
	switch {
	case west <= 0 && east <= 0:
		return lon
	case west > 0 && west <= east+2*geo.HalfTurn, east > west+2*geo.HalfTurn:
		return b.low.Lon
	}
	return b.high.Lon
}

func readBox(b []byte) box { return box{readPoint(b), readPoint(b[pointSize:])} }

func (g *Graph) box(i int) box { return readBox(g.Boxes[i*boxSize:]) }

// cell returns the size of a cell of b's grid.
func (b box) cell() (height, width int64) {
	return int64(uint32(b.high.Lat-b.low.Lat)/gridSide + 1), int64(uint32(b.high.Lon-b.low.Lon)/gridSide + 1)
}

// appendCells appends the rows and the columns of b's grid that bound a part of it.
func (b box) appendCells(dst []byte, part box) []byte {
	if part.empty() {
		return append(dst, 0, 0)
	}
	height, width := b.cell()
	between := func(start, low, high int32, size int64) uint8 {
		return uint8(uint32(low-start)/uint32(size) + uint32(high-start)/uint32(size)*gridSide)
	}
	return append(dst, between(b.low.Lat, part.low.Lat, part.high.Lat, height), between(b.low.Lon, part.low.Lon, part.high.Lon, width))
}

// indexed returns the number of edges in the index.
func (g *Graph) indexed() int { return int(g.GroupEnds.At(int(model.IslandEdge))) }

// levels says where in Boxes each level of the index starts, and where the last one ends.
type levels struct {
	count  int
	starts [32/fanOutBits + 1]int
}

func (l levels) boxes() int { return l.starts[l.count] }

func (g *Graph) levels() levels {
	var l levels
	for n := blocks(g.indexed()); n > 0; n = blocks(n) {
		l.starts[l.count+1] = l.starts[l.count] + n
		l.count++
		if n == 1 {
			break
		}
	}
	return l
}

// packBoxes builds the index from the shapes as they are stored.
func (g *Graph) packBoxes() {
	l := g.levels()
	g.Boxes, g.Cells = make([]byte, 0, boxSize*l.boxes()), make([]byte, 0, cellsSize*g.indexed())
	for level := range l.count {
		for i := range l.starts[level+1] - l.starts[level] {
			bounds := emptyBox
			if level == 0 {
				bounds = g.packBlock(i)
			} else {
				first := l.starts[level-1] + i*fanOut
				for child := first; child < min(first+fanOut, l.starts[level]); child++ {
					bounds = bounds.union(g.box(child))
				}
			}
			g.Boxes = appendPoint(appendPoint(g.Boxes, bounds.low), bounds.high)
		}
	}
}

// packBlock appends the cells of a block's edges, and returns its box.
func (g *Graph) packBlock(i int) box {
	first, bounds := model.EdgeID(i*fanOut), emptyBox
	var room [fanOut]box
	parts, rest := room[:min(fanOut, g.indexed()-int(first))], g.blockFrom(first)
	for j := range parts {
		var deltas []byte
		deltas, rest = rest.cut()
		parts[j] = emptyBox
		for s := g.segments(first+model.EdgeID(j), deltas); s.next(); {
			if s.known() {
				parts[j] = parts[j].union(segmentBox(s.a, s.b))
			}
		}
		bounds = bounds.union(parts[j])
	}
	for _, part := range parts {
		g.Cells = bounds.appendCells(g.Cells, part)
	}
	return bounds
}
