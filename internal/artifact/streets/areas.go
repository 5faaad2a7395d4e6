package streets

import (
	"context"
	"errors"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// checkEvery is the number of vertices or lines between two looks at the context.
	checkEvery = 256
	// MaxAreaPoints bounds the rings of all the areas of one call together, and so their memory.
	MaxAreaPoints = 2_500_000
)

// ErrTooLarge means that some areas have more than MaxAreaPoints.
var ErrTooLarge = errors.New("the areas are too large")

// Seed is a place from which one may walk on, and when.
type Seed struct {
	At   Anchor
	Time model.Seconds // not negative
}

// Polygon is a counterclockwise outline followed by its clockwise holes, as RFC 7946 has it.
// The last point of each ring repeats its first.
type Polygon [][]geo.Point

// Areas returns, for each limit, the area that is reached by then from any of the seeds: the vertices and
// the parts of edges, with a margin of one or two cells of a grid. Cells are about 50 m wide, or more where
// the whole is over 100 km across. The area of a limit lies within that of any later one, and is cut
// at the antimeridian. Stated transfers are walked but not drawn, since they follow no street.
func (w *Walker) Areas(ctx context.Context, seeds []Seed, limits []model.Seconds) ([][]Polygon, error) {
	areas := make([][]Polygon, len(limits))
	if len(limits) == 0 || !w.g.HasGeometry() {
		return areas, nil
	}
	latest := min(slices.Max(limits), model.Never-1)
	seeds = slices.DeleteFunc(slices.Clone(seeds), func(s Seed) bool { return s.Time > latest })
	if err := w.flood(ctx, seeds, latest); err != nil {
		return nil, err
	}
	var bounds extent
	if err := w.eachLine(ctx, seeds, latest, func(l line) { bounds.add(l.points) }); err != nil {
		return nil, err
	}
	if !bounds.started {
		return areas, nil
	}
	r := newRaster(bounds)
	if err := w.eachLine(ctx, seeds, latest, r.draw); err != nil {
		return nil, err
	}
	points := 0
	for i, limit := range limits {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		areas[i] = r.polygons(min(limit, latest))
		if points += countPoints(areas[i]); points > MaxAreaPoints {
			return nil, ErrTooLarge
		}
	}
	return areas, nil
}

func countPoints(polygons []Polygon) (points int) {
	for _, polygon := range polygons {
		for _, ring := range polygon {
			points += len(ring)
		}
	}
	return points
}

// flood is Dijkstra's algorithm from all the seeds at once.
func (w *Walker) flood(ctx context.Context, seeds []Seed, latest model.Seconds) error {
	w.reset(nil)
	for _, s := range seeds {
		w.start(s.At, s.Time)
	}
	for n := 0; n%checkEvery != 0 || ctx.Err() == nil; n++ {
		if _, more := w.settle(latest); !more {
			break
		}
	}
	return ctx.Err()
}

// line is some positions that are walked at an even pace.
type line struct {
	points      []geo.Point
	start, time model.Seconds
}

// eachLine visits every line on which the flood has set out. Its points are valid only during the visit.
func (w *Walker) eachLine(ctx context.Context, seeds []Seed, latest model.Seconds, visit func(line)) error {
	visitKnown := func(points []geo.Point, start, time model.Seconds) {
		if w.shape = points; start <= latest && !slices.Contains(points, geo.Nowhere) {
			visit(line{points, start, time})
		}
	}
	for _, s := range seeds {
		if a := s.At; a.onEdge {
			visitKnown(append(w.shape[:0], a.point, a.foot), s.Time, a.access)
			for side, end := range a.ends {
				visitKnown(slices.Delete(w.g.appendExit(w.shape[:0], a, arc(side)), 0, 1), s.Time+a.access, end.Time)
			}
		}
	}
	firstTransfer := w.g.firstTransfer()
	for n, l := range w.labels {
		if n%checkEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		visitKnown(append(w.shape[:0], w.g.Point(l.vertex)), l.time, 0)
		for i, end := w.g.ArcEnds.Span(int(l.vertex)); i < end; i++ {
			a := arc(w.g.Arcs.At(i))
			if a.edge() < firstTransfer {
				visitKnown(w.g.appendArc(w.shape[:0], a), l.time, w.g.time(a))
			}
			if head := w.g.head(a); w.isClosed(head) { // the flood gives it no label
				visitKnown(append(w.shape[:0], w.g.Point(head)), l.time+w.g.time(a), 0)
			}
		}
	}
	return nil
}
