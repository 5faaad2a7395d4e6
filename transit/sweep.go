package transit

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// A window is searched as range RAPTOR does it, from the last departure to the first. Whoever leaves earlier can wait,
// so each search keeps the times of the one before and only looks for better ones.
// All times count from the first departure.

// gain says that from some departure back, a place is reached by some time.
type gain struct {
	departure int32
	time      model.Seconds
}

// gains records how the times at stops, or at hubs, fall during a sweep. Few fall in any one minute.
type gains struct {
	known  []model.Seconds // per place: its last time recorded
	newest []int32         // per place: its last entry of the log, counted from 1
	log    []loggedGain
}

type loggedGain struct {
	gain
	older int32
}

func (g *gains) reset(places int) {
	g.known, g.newest, g.log = scratch.Fill(g.known, places, model.Never), scratch.Fill(g.newest, places, 0), g.log[:0]
}

// record notes the times that have fallen, at the places that are wanted.
func (g *gains) record(departure int, times []model.Seconds, wanted []int32) {
	for _, place := range wanted {
		if time := times[place]; time < g.known[place] {
			g.log = append(g.log, loggedGain{gain{int32(departure), time}, g.newest[place]})
			g.known[place], g.newest[place] = time, int32(len(g.log))
		}
	}
}

// apply lowers the arrival of each departure at which a place gained, for a target that is a walk further on.
func (g *gains) apply(arrivals []model.Seconds, place int32, walk model.Seconds) {
	for i := g.newest[place]; i > 0; {
		entry := &g.log[i-1]
		arrivals[entry.departure], i = min(arrivals[entry.departure], entry.time+walk), entry.older
	}
}

// sweep is the record of a window's searches.
type sweep struct {
	atStop, atHub gains
	walked        []model.Seconds // per stop: the time from which last walks have been tried
}

// sweepBack records the departures of a window, given a search from the last of them.
func (s *searcher) sweepBack(ctx context.Context, g *goals, departures int, atStop []model.Seconds) error {
	w := &s.sweep
	w.atStop.reset(s.info.Stops)
	s.resetHubs()
	w.atHub.reset(len(s.hubs.Time))
	for departure := departures - 1; ; departure-- {
		w.atStop.record(departure, atStop, g.stops)
		if len(g.hubs) > 0 {
			s.walkToHubs()
			w.atHub.record(departure, s.hubs.Time, g.hubs)
		}
		if departure == 0 {
			return nil
		}
		if err := s.leaveEarlier(ctx); err != nil {
			return err
		}
		atStop = s.reached.Times()
	}
}

func (s *searcher) leaveEarlier(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.postpone(-minute)
	if s.request.MaxRides < search.AnyRides { // the times that are kept do not say how many rides they took
		_, err := s.engines.ToAllStops(ctx, &s.request)
		return err
	}
	return s.reached.Again(ctx, &s.request)
}

// postpone moves the departure, by lengthening the first walks.
func (s *searcher) postpone(delay model.Seconds) {
	for stop, walk := range s.request.Access {
		if walk < model.Never {
			s.request.Access[stop] = walk + delay
		}
	}
}

// arrivalsAt sets the arrival at a target of each departure that gains on the next, and model.Never for the others.
// It leaves out walking all the way to a point.
func (w *sweep) arrivalsAt(arrivals []model.Seconds, to *access.End) {
	scratch.Fill(arrivals, len(arrivals), model.Never)
	for _, stop := range to.Stops {
		w.atStop.apply(arrivals, int32(stop), 0)
	}
	for _, hub := range to.Hubs() {
		w.atHub.apply(arrivals, int32(hub.ID), hub.Time)
	}
}
