package raptor

import (
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/journey"
	"github.com/hubwalk/hubwalk/internal/routing/lowerbound"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Bound returns the elapsed time of the best journey so far, or else the time that one has to beat.
func (s *Search) Bound() model.Seconds { return s.fastest }

// Times returns the elapsed time at each stop. It is exact if, with the stop's lower bound, it is below Bound.
func (s *Search) Times() []model.Seconds { return s.best }

// Reached returns Times in the memory of old, as lower bounds for another search. Where a rule states a time,
// nobody can board less than the change time after them.
func (s *Search) Reached(old []model.Seconds) lowerbound.Reached {
	times := append(old[:0], s.best...)
	s.rules.Earliest(times)
	return lowerbound.Reached{Times: times, Bound: s.fastest, Least: s.bounds.Stop}
}

// Step is for journey.Record.
func (s *Search) Step(id route.RideID) journey.Step {
	k := len(s.rounds) - 1
	for s.rounds[k].first > id {
		k--
	}
	return journey.Step{Ride: s.rides[id].Ride, Seat: s.rides[id].seat, Logged: s.rounds[k].logged, Before: s.rounds[k].first}
}

// Journeys adds the Pareto set to journeys, in order of rides.
func (s *Search) Journeys(journeys *search.Journeys) error {
	if s.r.Walkable() {
		journeys.Add()
	}
	return s.reconstruct(s.results, journeys)
}

// Fastest adds only the last of those journeys, if there is one.
func (s *Search) Fastest(journeys *search.Journeys) error {
	if len(s.results) == 0 {
		return s.Journeys(journeys)
	}
	return s.reconstruct(s.results[len(s.results)-1:], journeys)
}

func (s *Search) reconstruct(results []route.RideID, journeys *search.Journeys) error {
	for _, last := range results {
		if err := s.tracer.Reconstruct(s.r, journey.Record{Steps: s, Hubs: &s.hubs, Rules: &s.rules.Times}, last, journeys); err != nil {
			return err
		}
	}
	return nil
}
