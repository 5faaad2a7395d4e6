package transit

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// lastWalks returns when one may set off from each stop along the streets, after a search to all stops.
func (s *searcher) lastWalks() []model.Seconds {
	if s.engine.Walks {
		s.setOff = scratch.Fill(s.setOff, s.info.Stops, model.Never)
	} else {
		s.setOff = s.reached.LastWalks(s.setOff)[:s.info.Stops]
	}
	for _, stop := range s.from.Stops {
		s.setOff[stop] = min(s.setOff[stop], s.request.Access[stop])
	}
	return s.setOff
}

func (s *searcher) resetHubs() {
	s.hubs.Reset(s.profile.walking.Unrestricted, nil, &s.network.Switches)
	s.sweep.walked = scratch.Fill(s.sweep.walked, s.info.Stops, model.Never)
}

// walkToHubs is the first hop of a last walk to any point, from the stops whose time has fallen since resetHubs.
func (s *searcher) walkToHubs() {
	for stop, elapsed := range s.lastWalks() {
		if elapsed < s.sweep.walked[stop] {
			s.hubs.RelaxToHubs(s.profile.walking.Unrestricted.Out.Hubs.At(stop), elapsed, s.request.Limit, 0)
			s.sweep.walked[stop] = elapsed
		}
	}
}

func (s *searcher) arrival(to *access.End, atStop []model.Seconds) model.Seconds {
	if to.IsPoint() {
		return min(s.planner.Direct(&s.from, to, s.restricted), index.Meet(to.Hubs(), s.hubs.Time))
	}
	best := model.Never
	for _, stop := range to.Stops {
		best = min(best, atStop[stop])
	}
	return best
}

// reachAll searches without a target, for less than limit seconds, and gives use the elapsed time at each stop.
// The departure is a delay after the query's time, from which the times still count.
func (n *Network) reachAll(ctx context.Context, q Query, delay, limit model.Seconds, use func(*searcher, []model.Seconds) error) error {
	if q.ArriveBy || q.Algorithm.IsProfile() {
		return invalid("a search to all places leaves at one time: it takes no profile and cannot arrive by a time")
	}
	if q.Algorithm == CSA || q.Algorithm == McRaptor || q.Algorithm == Plan {
		q.Algorithm = Raptor // which does the work, and so decides which limits are taken
	}
	return n.withDelay(ctx, q, delay, func(s *searcher) (err error) {
		s.limit = min(s.limit, limit)
		s.prepare(model.Never)
		s.request.Access = s.planner.Access(s.request.Access, &s.from, s.restricted, s.limit)
		s.postpone(delay)
		s.request.Limit += delay
		if s.engine.Walks {
			return use(s, s.request.Access)
		}
		s.request.Egress = scratch.Fill(s.request.Egress, len(s.request.Access), model.Never)
		if s.reached, err = s.engines.ToAllStops(ctx, &s.request); err != nil {
			return err
		}
		return use(s, s.reached.Times())
	})
}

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
// It reads the query as Targets.Arrivals does. Areas of more than 2.5 million points in all are refused as invalid.
func (n *Network) Areas(ctx context.Context, q Query, within []time.Duration) (areas []Area, err error) {
	switch {
	case !n.info.HasStreets:
		return nil, invalid("this network has no map of the streets, so it has no areas")
	case len(within) == 0 || len(within) > MaxAreas:
		return nil, invalid("give from 1 to %d times for areas, not %d", MaxAreas, len(within))
	}
	if err := cmp.Or(checkDuration("time of an area", slices.Min(within)), checkDuration("time of an area", slices.Max(within))); err != nil {
		return nil, err
	}
	err = n.reachAll(ctx, q, 0, floor(slices.Max(within))+1, func(s *searcher, _ []model.Seconds) error {
		limits := make([]model.Seconds, len(within))
		for i, d := range within {
			limits[i] = min(floor(d), s.limit-1)
		}
		shapes, err := s.planner.Streets().Areas(ctx, s.seeds(), limits)
		if errors.Is(err, streets.ErrTooLarge) {
			return invalid("the areas have more than the limit of %d points in all: ask for fewer or shorter times", streets.MaxAreaPoints)
		}
		for i, polygons := range shapes {
			areas = append(areas, Area{Within: within[i], Polygons: export(polygons)})
		}
		return err
	})
	return areas, err
}

func (s *searcher) seeds() (seeds []streets.Seed) {
	if s.from.IsPoint() {
		seeds = append(seeds, streets.Seed{At: s.from.Point})
	}
	for stop, elapsed := range s.lastWalks() {
		if elapsed < s.limit {
			seeds = append(seeds, streets.Seed{At: streets.AtVertex(s.index.Walking.StopVertex[stop]), Time: elapsed})
		}
	}
	return seeds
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
