package snap

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// sampleMetres is the longest distance between two heights along a way.
	sampleMetres = 50
	// maxSlope keeps a cliff beside a street, or a fault of the raster, from closing it.
	maxSlope = 0.35
	// unpavedShare is the part of its speed that a bicycle keeps on an unpaved way.
	unpavedShare = 2.0 / 3
	// unevenSeconds is the most by which a node inside an edge may be mistimed, since searches take an edge at an even pace.
	unevenSeconds = 10
)

// effort is what some part of a street takes, in metres.
type effort struct {
	length          float64
	forward, back   float64 // the walks on the flat that take as long
	ascent, descent float64
}

// addEffort adds the step from a node to its neighbour.
func (t *tracer) addEffort(sum *effort, from model.NodeID, s side) {
	start, end := t.point(from), t.point(s.to)
	metres := geo.Distance(start, end)
	if t.heights == nil {
		t.addSlope(sum, s, metres, math.NaN())
		return
	}
	samples := 1.0
	if s.traits&offGround == 0 {
		samples = max(math.Ceil(metres/sampleMetres), 1)
	}
	height := float64(t.heights[from])
	for i := 1.0; i <= samples; i++ {
		next := float64(t.heights[s.to])
		if i < samples {
			next = t.Heights.At(geo.Between(start, end, i/samples))
		}
		t.addSlope(sum, s, metres/samples, next-height)
		height = next
	}
}

// addSlope adds some metres of a step that rise evenly. An unknown rise, NaN, is flat.
func (t *tracer) addSlope(sum *effort, s side, metres, rise float64) {
	slope := 0.0
	if t.out.Metres += metres; !math.IsNaN(rise) && metres > 0 {
		t.out.MetresWithHeights += metres
		slope = min(max(rise/metres, -maxSlope), maxSlope)
	}
	sum.length += metres
	sum.forward += metres * t.pace(s.riding, slope)
	sum.back += metres * t.pace(s.riding.Reversed(), -slope)
	sum.ascent += metres * max(slope, 0)
	sum.descent += metres * max(-slope, 0)
}

// pace returns how many times as long as a walk on the flat it takes to go forward along a way.
func (b *builder) pace(riding model.Riding, slope float64) float64 {
	onFoot := tobler(slope)
	if !b.rides || riding&model.RideForward == 0 {
		return onFoot
	}
	speed := float64(b.CyclingSpeed)
	if riding&model.Unpaved != 0 {
		speed *= unpavedShare
	}
	return min(float64(b.Speed)/speed*cycling(slope), onFoot)
}

// tobler is Tobler's hiking function, as the time on a slope over that on the flat. Walks are quickest 5% downhill.
func tobler(slope float64) float64 {
	if slope == 0 {
		return 1
	}
	return math.Exp(3.5 * (math.Abs(slope+0.05) - 0.05))
}

// cycling is the same for a bicycle, whose rider brakes on the way down.
func cycling(slope float64) float64 {
	if slope > 0 {
		return 1 + 20*slope
	}
	return 1 / min(1-10*slope, 1.5)
}

// evenUntil returns a bend up to which a chain is within unevenSeconds of an even pace, both ways. If the whole is not,
// it tries again up to the bend that is furthest off.
func (t *tracer) evenUntil(chain []bend) int {
	first, last := &chain[0].sum, &chain[len(chain)-1].sum
	worst, most := 0, t.Speed.Metres(unevenSeconds)
	for i := 1; i < len(chain)-1; i++ {
		sum := &chain[i].sum
		share := (sum.length - first.length) / (last.length - first.length)
		off := func(start, here, end float64) float64 { return math.Abs(here - start - share*(end-start)) }
		if metres := max(off(first.forward, sum.forward, last.forward), off(first.back, sum.back, last.back)); metres > most {
			worst, most = i, metres
		}
	}
	if worst == 0 {
		return len(chain) - 1
	}
	return t.evenUntil(chain[:worst+1])
}
