package streets

import (
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	cellMetres = 50
	// maxCells bounds each side of a raster, and so its memory.
	maxCells = 2048
	// dotsPerCell puts the dots of a line closer together than the least margin around one.
	dotsPerCell = 3
)

// extent bounds some positions. Its longitudes count east from the antimeridian, and go on past it.
type extent struct {
	started                  bool
	first                    geo.Point
	south, north, west, east int64
}

// easting takes the short way from the first position, so that its neighbours stay together.
func (e *extent) easting(p geo.Point) int64 {
	return shortWay(int64(e.first.Lon)-geo.HalfTurn) + shortWay(int64(p.Lon)-int64(e.first.Lon))
}

func shortWay(units int64) int64 { return (units+5*geo.HalfTurn)%(2*geo.HalfTurn) - geo.HalfTurn }

func (e *extent) add(points []geo.Point) {
	if !e.started {
		*e = extent{true, points[0], math.MaxInt64, math.MinInt64, math.MaxInt64, math.MinInt64}
	}
	for _, p := range points {
		e.south, e.north = min(e.south, int64(p.Lat)), max(e.north, int64(p.Lat))
		e.west, e.east = min(e.west, e.easting(p)), max(e.east, e.easting(p))
	}
}

// axis divides latitudes or eastings into cells, such that 0 lies between two of them.
type axis struct {
	half  int64 // half the size of a cell
	first int64 // the centre of cell 0
	cells int
}

func newAxis(low, high int64, size float64) axis {
	half := int64(math.Ceil(size / 2))
	// A spare cell at each end takes the margin.
	before := int64(math.Floor(float64(low)/float64(2*half))) - 1
	return axis{half: half, first: (2*before + 1) * half, cells: int(high/(2*half)-before) + 3}
}

// place returns a position in cells from the centre of the first.
func (a axis) place(units int64) float64 { return float64(units-a.first) / float64(2*a.half) }

// raster holds the earliest time at which a walker passes near the centre of each cell.
type raster struct {
	bounds extent
	x, y   axis
	times  []model.Seconds
	metres []float64 // scratch: how far along a line each of its points is
}

// newRaster returns one with about so many cells a side at most.
func newRaster(bounds extent, side float64) *raster {
	height := cellMetres / (geo.EarthRadius * geo.Radians(1))
	width := height / max(math.Cos(geo.Radians(int32((bounds.south+bounds.north)/2))), 1e-3)
	scale := max(1, float64(bounds.north-bounds.south)/height/side, float64(bounds.east-bounds.west)/width/side)
	x, y := newAxis(bounds.west, bounds.east, width*scale), newAxis(bounds.south, bounds.north, height*scale)
	return &raster{bounds: bounds, x: x, y: y, times: slices.Repeat([]model.Seconds{model.Never}, x.cells*y.cells)}
}

func (r *raster) place(p geo.Point) (x, y float64) {
	return r.x.place(r.bounds.easting(p)), r.y.place(int64(p.Lat))
}

func (r *raster) draw(l line) {
	r.metres = append(r.metres[:0], 0)
	for i, p := range l.points[1:] {
		r.metres = append(r.metres, r.metres[i]+geo.Distance(l.points[i], p))
	}
	pace := float64(l.time) / r.metres[len(r.metres)-1]
	x, y := r.place(l.points[0])
	r.dot(x, y, l.start)
	for i, p := range l.points[1:] {
		nextX, nextY := r.place(p)
		dx, dy, metres := nextX-x, nextY-y, r.metres[i+1]-r.metres[i]
		dots := math.Ceil(dotsPerCell * math.Sqrt(dx*dx+dy*dy))
		for n := 1.0; n <= dots; n++ {
			along := n / dots
			r.dot(x+along*dx, y+along*dy, l.start+round(pace*(r.metres[i]+along*metres)))
		}
		x, y = nextX, nextY
	}
}

// dot marks the four centres around a place. The square between them is then inside the outline.
func (r *raster) dot(x, y float64, time model.Seconds) {
	i := int(y)*r.x.cells + int(x)
	for _, cell := range [...]int{i, i + 1, i + r.x.cells, i + r.x.cells + 1} {
		r.times[cell] = min(r.times[cell], time)
	}
}

func (r *raster) clear() {
	for cell := range r.times {
		r.times[cell] = model.Never
	}
}

// count adds 1 for each cell that is reached by a time. The counts may be nil at first.
func (r *raster) count(counts []uint16, latest model.Seconds) []uint16 {
	if counts == nil {
		counts = make([]uint16, len(r.times))
	}
	for cell, time := range r.times {
		counts[cell] += uint16(uint32(time-latest-1) >> 31)
	}
	return counts
}

// polygons traces some cells, on each side of the antimeridian by itself.
func (r *raster) polygons(holds func(cell int) bool) []Polygon {
	cut := min(max(int(math.Ceil(r.x.place(0))), 0), r.x.cells)
	return append(r.trace(holds, 0, cut, geo.HalfTurn), r.trace(holds, cut, r.x.cells, -geo.HalfTurn)...)
}

// trace outlines the columns from first to end, to which the antimeridian is the given longitude.
func (r *raster) trace(holds func(cell int) bool, first, end int, antimeridian int64) (polygons []Polygon) {
	reached := func(x, y int) bool { return holds(y*r.x.cells + first + x) }
	for _, outline := range contours(end-first, r.y.cells, reached) {
		polygon := make(Polygon, len(outline))
		for i, ring := range outline {
			polygon[i] = make([]geo.Point, len(ring))
			for j, p := range ring {
				lat, lon := r.y.first+int64(p.y)*r.y.half, antimeridian+r.x.first+int64(2*first+p.x)*r.x.half
				polygon[i][j] = geo.Point{Lat: clamp(lat, geo.HalfTurn/2), Lon: clamp(lon, geo.HalfTurn)}
			}
		}
		polygons = append(polygons, polygon)
	}
	return polygons
}

func clamp(units, limit int64) int32 { return int32(min(max(units, -limit), limit)) }
