package oracle

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// path returns a leg's points, and an error unless it is as long as it says and was asked for.
func path(leg transit.Leg, options *transit.Options) (points []geo.Point, err error) {
	metres := 0.0
	for i, p := range leg.Path {
		if points = append(points, pointOf(p)); i > 0 {
			metres += geo.Distance(points[i-1], points[i])
		}
	}
	if math.Abs(metres-leg.Distance) > 0.01 {
		return nil, fmt.Errorf("its path is %.2f m long, and its distance %.2f m", metres, leg.Distance)
	}
	if !options.Paths && len(points) > 0 {
		return nil, errors.New("it has a path that was not asked for")
	}
	return slices.Compact(points), nil
}

func (o *Oracle) checkRidePath(leg transit.Leg, calls []model.Call, options *transit.Options) error {
	got, err := path(leg, options)
	if err != nil || !options.Paths {
		return err
	}
	var want []geo.Point
	for _, call := range calls {
		if p := o.Timetable.Places.Stops[call.Stop].Point; p != geo.Nowhere {
			want = append(want, p)
		}
	}
	if want = slices.Compact(want); len(want) > 1 && !slices.Equal(got, want) {
		return fmt.Errorf("its path is %v, and its stops are at %v", got, want)
	}
	return nil
}

// checkWalkPath holds a path to its ends and its time. A stated transfer or a rule has a time but no length, so
// the time is only checked where the streets are known to give it.
func (o *Oracle) checkWalkPath(leg transit.Leg, options *transit.Options) error {
	points, err := path(leg, options)
	if err != nil || !options.Paths || !leg.From.HasPosition || !leg.To.HasPosition {
		return err
	}
	if len(points) == 0 || points[0] != pointOf(leg.From.Position) || points[len(points)-1] != pointOf(leg.To.Position) {
		return fmt.Errorf("its path %v does not join %s and %s", leg.Path, leg.From.Position, leg.To.Position)
	}
	from, to, time := o.end(leg.From), o.end(leg.To), seconds(leg.Arrival.Sub(leg.Departure))
	if o.Retimed || leg.Mode != transit.ModeWalk || options.WalkSpeed != 0 || time != o.footpaths.between(from, to) || time != o.walking.between(from, to) {
		return nil
	}
	// Each edge is rounded once, and so is each of a point's two parts.
	if walked := o.Footpaths.Speed.Seconds(leg.Distance); math.Abs(walked-float64(time)) > 0.5*float64(len(leg.Path))+1 {
		return fmt.Errorf("its path takes %.1f s", walked)
	}
	return nil
}
