package raptor

import (
	"context"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// surveyor makes the corridors of a query, by searches from the other end. Each is for a later limit than the last, and for
// no longer walks. Their clock starts at the query's own limit, so that one scout can go on from what another has reached.
type surveyor struct {
	lastRuns

	fastest *Fastest
	back    search.Query
	needed  []model.Seconds // per stop: the time for getting off there, on that clock
	scouted bool            // whether the last corridor was a scout's
	search  Search
	walkers []hublist.Entry // scratch
}

func (s *surveyor) reset(f *Fastest) { s.fastest, s.scouted = f, false }

// corridorOf returns that of the journeys that end before a limit. Their last walks start at finish,
// on its own clock, and those between two rides take less than reach.
func (s *surveyor) corridorOf(ctx context.Context, limit model.Seconds, finish []model.Seconds, reach model.Seconds, near *nearby) (_ *corridor, err error) {
	back := s.turn(finish)
	if !s.scouted {
		s.start(back)
		s.needed = search.Fill(s.needed, len(finish), model.Never)
	}
	s.mark(finish, back.SlackOn())
	if s.scouted = reach <= nearbyRadius; s.scouted {
		err = s.scout(ctx, near, reach)
	} else {
		err = s.survey(ctx, reach)
	}
	s.limit, s.off = limit, search.Reserve(s.off, len(finish))[:len(finish)]
	subtract(s.off, back.Limit, s.needed)
	return &s.corridor, err
}

//go:noinline
func subtract(left []model.Seconds, from model.Seconds, times []model.Seconds) {
	for i, time := range times[:len(left)] {
		left[i] = from - time
	}
}

// turn returns the query for all departures from which one is in time for some last walks.
func (s *surveyor) turn(finish []model.Seconds) *search.Query {
	q, back := &s.fastest.query, &s.back
	*back = *q
	back.Backward, back.Margin, back.RideOnly = !q.Backward, q.Limit, true
	if back.Backward {
		back.At, back.Egress = q.At+q.Limit-1, finish
	} else {
		back.At, back.Access = q.At-q.Limit+1, finish
	}
	back.ToGo().Stop, back.ToGo().Fixed = s.fastest.earliest(), q.Limit
	return back
}

// survey is scout for any reach: HLRaptor finds the times, and one more scan of the routes the vehicles.
func (s *surveyor) survey(ctx context.Context, reach model.Seconds) error {
	if err := s.search.Run(ctx, &s.back); err != nil {
		return err
	}
	s.needed = append(s.needed[:0], s.search.Earliest()...)
	s.mark(s.needed, 0)
	s.scanRoutes()
	s.reachHubs(&s.fastest.query, reach)
	return nil
}

// reachHubs finds the times at the hubs, from those at the stops where one may board.
func (s *surveyor) reachHubs(q *search.Query, reach model.Seconds) {
	hubs, labels := search.Fill(s.hub, q.Labels.Hubs(), 0), q.Labeling().In.Hubs
	for stop := range s.served.All() {
		latest := s.on[stop] - q.SlackOn()
		if !q.Backward {
			latest -= q.ChangeAt(model.StopID(stop))
		}
		label := labels.At(stop)
		for i := 0; i < len(label) && label[i].Time < reach; i++ {
			hubs[label[i].ID] = max(hubs[label[i].ID], latest-label[i].Time)
		}
	}
	s.hub = hubs
}
