package transit

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/window"
)

// Area is the part of the map that can be reached within some time.
type Area struct {
	Within   time.Duration
	Polygons []Polygon
}

// Polygon is a closed outer ring, anticlockwise, followed by its holes, as in GeoJSON.
type Polygon [][]Position

// MaxAreas is the most times that one call of Areas takes.
const MaxAreas = 32

// Areas returns an isochrone: for each of up to 32 times, the streets reached by then, with a small margin.
// It reads the query as Targets.TravelTimes does, so with ArriveBy they are the streets from which one reaches its To.
// Areas of more than 2.5 million points in all are refused as invalid.
func (n *Network) Areas(ctx context.Context, q Query, within []time.Duration) ([]Area, error) {
	areas, err := n.WindowAreas(ctx, q, Window{}, within)
	if err != nil {
		return nil, err
	}
	return areas[0], nil
}

// WindowAreas returns Areas for each percentile of a window. That of percentile p holds what lies in the areas of at
// least p in 100 of the window's departures.
func (n *Network) WindowAreas(ctx context.Context, q Query, w Window, within []time.Duration) (areas [][]Area, err error) {
	switch {
	case !n.info.HasStreets:
		return nil, invalid("this network has no map of the streets, so it has no areas")
	case len(within) == 0 || len(within) > MaxAreas:
		return nil, invalid("give from 1 to %d times for areas, not %d", MaxAreas, len(within))
	}
	w, err = n.checkSweep(q, w)
	if err := cmp.Or(checkDuration("time of an area", slices.Min(within)), checkDuration("time of an area", slices.Max(within)), err); err != nil {
		return nil, err
	}
	err = n.withSweep(ctx, q, w, floor(slices.Max(within))+1, func(s *searcher) error {
		if err := s.sweep.search.ToStops(ctx, s.sweep.question); err != nil {
			return err
		}
		areas, err = s.drawAreas(ctx, w, within)
		return err
	})
	if errors.Is(err, streets.ErrTooLarge) {
		return nil, invalid("the areas have more than the limit of %d points in all: ask for fewer or shorter times", streets.MaxAreaPoints)
	}
	return areas, err
}

func (s *searcher) drawAreas(ctx context.Context, w Window, within []time.Duration) ([][]Area, error) {
	reach := streets.Reach{Backward: s.backward, Departures: w.departures(), Horizon: s.sweep.question.Horizon, Ranks: w.ranks()}
	for _, d := range within {
		reach.Limits = append(reach.Limits, min(floor(d), s.limit-1))
	}
	for i := range s.sweep.means {
		reach.Spreads = append(reach.Spreads, s.spread(&s.sweep.means[i], s.sweep.profiles[i]))
	}
	shapes, err := reach.Areas(ctx)
	if err != nil {
		return nil, err
	}
	areas := make([][]Area, len(shapes))
	for percentile, ofLimits := range shapes {
		for i, polygons := range ofLimits {
			areas[percentile] = append(areas[percentile], Area{Within: within[i], Polygons: export(polygons)})
		}
	}
	return areas, nil
}

// spread lists where and when one sets out along the streets by a means: all the way, or for the last leg.
func (s *searcher) spread(m *window.Means, p *streetProfile) streets.Spread {
	q, atStop := &s.sweep.question, func(stop model.StopID) streets.Anchor { return streets.AtVertex(p.walking.StopVertex[stop]) }
	spread := streets.Spread{Walker: s.planners[p.walking].Streets(), Pace: m.Labels.Pace}
	if from := m.Origin; from != nil {
		anchors := []streets.Anchor{from.Point}
		if !from.IsPoint() {
			anchors = anchors[:0]
		}
		for _, stop := range from.Stops {
			anchors = append(anchors, atStop(stop))
		}
		for departure := range q.Departures {
			for _, at := range anchors {
				spread.Seeds = append(spread.Seeds, streets.Seed{At: at, Time: model.Seconds(60 * departure), Departure: departure, Most: q.MostDirect})
			}
		}
	}
	if !m.Last || q.MostLast < m.Park {
		return spread
	}
	for a := range s.sweep.search.Arrivals() {
		spread.Seeds = append(spread.Seeds, streets.Seed{At: atStop(a.Stop), Time: a.Time + m.Park, Departure: a.Departure, Most: q.MostLast - m.Park})
	}
	return spread
}

func export(polygons []streets.Polygon) []Polygon {
	exported := make([]Polygon, len(polygons))
	for i, polygon := range polygons {
		for _, ring := range polygon {
			positions := make([]Position, len(ring))
			for j, p := range ring {
				positions[j] = position(p)
			}
			exported[i] = append(exported[i], positions)
		}
	}
	return exported
}
