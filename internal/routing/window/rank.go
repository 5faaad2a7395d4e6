package window

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Ranked yields, in order, the targets that some departure may reach, with the travel times of some ranks among those
// of the departures. Ranks count from 1. A time past the limit is model.Never. The list is valid until the next.
func (s *Search) Ranked(ranks []int) iter.Seq2[TargetID, []model.Seconds] {
	return func(yield func(TargetID, []model.Seconds) bool) {
		s.ranked = scratch.Sized(s.ranked, len(ranks))
		for _, target := range s.targets.places[1:] {
			s.reached.Add(int(target))
		}
		for target := range s.reached.All() {
			row := s.targets.row(int(s.targets.rowOf[target]))
			if s.q.Horizon < model.Never {
				cutAt(row, s.q.Horizon)
			}
			low, high := toTravelTimes(row[:s.q.Departures])
			for i, rank := range ranks {
				s.ranked[i] = s.rows.ofRank(row, rank, low, min(high, s.q.Limit))
				if s.ranked[i] == s.q.Limit {
					s.ranked[i] = model.Never
				}
			}
			if !yield(TargetID(target), s.ranked) {
				return
			}
		}
	}
}

func cutAt(row []model.Seconds, horizon model.Seconds) {
	for departure, time := range row {
		if time >= horizon {
			row[departure] = model.Never
		}
	}
}

// toTravelTimes turns a row of arrivals into the travel time of each departure. It returns bounds on those.
//
//go:noinline
func toTravelTimes(row []model.Seconds) (low, high model.Seconds) {
	last := len(row) - 1
	arrival, high := model.Never, row[last]
	for departure, delay := last, delay(last); departure >= 0; departure, delay = departure-1, delay-index.Minute {
		arrival = min(arrival, row[departure])
		row[departure] = arrival - delay
	}
	return max(arrival-delay(last), 0), high
}
