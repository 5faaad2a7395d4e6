package streets

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// MaxAreaPoints bounds the rings of all the areas of one call together, and so their memory.
	MaxAreaPoints = 2_500_000
	// maxCounts bounds the cells of a window's raster times its limits.
	maxCounts = 32 << 20

	minute model.Seconds = 60
)

// ErrTooLarge means that some areas have more than MaxAreaPoints.
var ErrTooLarge = errors.New("the areas are too large")

// Seed is a place from which one may go on along the streets, and when. Times count from the first departure.
type Seed struct {
	At   Anchor
	Time model.Seconds // no earlier than its departure
	// Departure is the last that gets there by then.
	Departure int
	// Most is for how long one may go on, or model.Never.
	Most model.Seconds
}

// Pace turns the times of a graph into a traveller's.
type Pace interface {
	Time(model.Seconds) model.Seconds
	// Within returns the longest time of the graph that Time turns into no more than the one given.
	Within(model.Seconds) model.Seconds
}

// Spread is the seeds on one graph.
type Spread struct {
	Walker *Walker
	Pace   Pace
	Seeds  []Seed
}

// Reach is a question for areas: what is reached from any seed of some spreads, by departures a minute apart.
type Reach struct {
	Spreads []Spread
	// Backward has the seeds be reached from the areas, with time running the other way.
	Backward   bool
	Departures int
	// Limits run from each departure, and are inclusive. Horizon bounds the times of all alike, and is not.
	Limits  []model.Seconds
	Horizon model.Seconds
	// Ranks say how many departures must reach a place.
	Ranks []int
}

// Polygon is a counterclockwise outline followed by its clockwise holes, as RFC 7946 has it.
// The last point of each ring repeats its first.
type Polygon [][]geo.Point

// Areas returns the area of each rank and limit: the vertices and the parts of edges, with a margin of one or two cells
// of a grid. Cells are about 50 m wide, or more where the whole is over 100 km across, or 50 km for a window with many
// limits. The area of a limit lies within that of any later one, and is cut at the antimeridian. Stated transfers are
// walked but not drawn, since they follow no street.
func (r *Reach) Areas(ctx context.Context) ([][][]Polygon, error) {
	d := drawing{Reach: r, areas: make([][][]Polygon, len(r.Ranks))}
	for rank := range d.areas {
		d.areas[rank] = make([][]Polygon, len(r.Limits))
	}
	if err := d.survey(ctx); err != nil || d.raster == nil {
		return d.areas, err
	}
	// Where a leg is limited, how far it leads depends on the limit of the whole, so each of those has its own flood.
	together := len(r.Limits)
	if d.limited {
		together = 1
	}
	for first := 0; first < len(r.Limits); first += together {
		if err := d.draw(ctx, first, r.Limits[first:][:together]); err != nil {
			return nil, err
		}
	}
	return d.areas, nil
}

// drawing is the work on the areas of a Reach.
type drawing struct {
	*Reach
	floods  []*flood
	limited bool // whether the Most of some seed matters
	raster  *raster
	areas   [][][]Polygon
	points  int
}

func delay(departure int) model.Seconds { return model.Seconds(departure) * minute }

func longest(limits []model.Seconds) model.Seconds { return min(slices.Max(limits), model.Never-1) }

// survey makes a raster around all that any departure reaches, if that is anything. It floods as if all left at once.
func (d *drawing) survey(ctx context.Context) error {
	limit, side, margin := longest(d.Limits), float64(maxCells), model.Seconds(0)
	if d.Departures > 1 {
		side = min(side, math.Sqrt(maxCounts/float64(len(d.Limits))))
		margin = minute // a pace rounds the times of each departure in another way
	}
	var bounds extent
	for _, spread := range d.Spreads {
		f := newFlood(spread, d.Backward)
		for _, s := range spread.Seeds {
			d.limited = d.limited || s.Most < limit
			f.seed(s.At, max(s.Time-delay(s.Departure), limit-s.Most))
		}
		if err := f.run(ctx, min(limit+margin, model.Never-1)); err != nil {
			return err
		}
		if err := f.eachLine(ctx, func(l line) { bounds.add(l.points) }); err != nil {
			return err
		}
		d.floods = append(d.floods, f)
	}
	if bounds.started {
		d.raster = newRaster(bounds, side)
	}
	return nil
}

// draw makes the areas of some limits in a row. It takes the departures from the last to the first. Whoever leaves
// earlier can wait, so each floods and draws only what it reaches sooner than the one before.
func (d *drawing) draw(ctx context.Context, first int, limits []model.Seconds) error {
	surveyed := d.Departures == 1 && !d.limited // the floods are then those of the survey
	if !surveyed {
		d.raster.clear()
		for _, f := range d.floods {
			f.reset()
		}
	}
	counts := make([][]uint16, len(limits)) // per cell: the later departures that reach it
	for departure := d.Departures - 1; departure >= 0; departure-- {
		for i, f := range d.floods {
			if !surveyed {
				if err := d.flood(ctx, f, d.Spreads[i].Seeds, departure, longest(limits)); err != nil {
					return err
				}
			}
			if err := f.eachLine(ctx, d.raster.draw); err != nil {
				return err
			}
		}
		for i := 0; departure > 0 && i < len(limits); i++ {
			counts[i] = d.raster.count(counts[i], d.latest(departure, limits[i]))
		}
	}
	for i, limit := range limits {
		if err := d.trace(ctx, first+i, counts[i], d.latest(0, limit)); err != nil {
			return err
		}
	}
	return nil
}

// latest returns the last time that is within a limit for a departure.
func (d *drawing) latest(departure int, limit model.Seconds) model.Seconds {
	return min(delay(departure)+limit, d.Horizon-1)
}

// flood goes on to a departure. Someone who may go on only for a while is taken to set out no sooner than that before the end.
func (d *drawing) flood(ctx context.Context, f *flood, seeds []Seed, departure int, limit model.Seconds) error {
	latest := d.latest(departure, limit)
	f.next()
	for _, s := range seeds {
		if s.Departure == departure || s.Departure > departure && s.Most < limit {
			f.seed(s.At, max(s.Time, latest-s.Most))
		}
	}
	return f.run(ctx, latest)
}

// trace outlines the areas of one limit, once the raster has the times of the first departure.
func (d *drawing) trace(ctx context.Context, limit int, counts []uint16, latest model.Seconds) error {
	for i, rank := range d.Ranks {
		if err := ctx.Err(); err != nil {
			return err
		}
		d.areas[i][limit] = d.raster.polygons(func(cell int) bool {
			count := 0
			if d.raster.times[cell] <= latest {
				count = 1
			}
			return count >= rank || counts != nil && count+int(counts[cell]) >= rank
		})
		d.points += countPoints(d.areas[i][limit])
		if d.points > MaxAreaPoints {
			return ErrTooLarge
		}
	}
	return nil
}

func countPoints(polygons []Polygon) (points int) {
	for _, polygon := range polygons {
		for _, ring := range polygon {
			points += len(ring)
		}
	}
	return points
}
