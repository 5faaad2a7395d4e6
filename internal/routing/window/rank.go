package window

import (
	"iter"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Ranked yields, in order, the targets that some departure may reach, with the travel times of some ranks among those
// of the departures. Ranks count from 1. A time past the limit is model.Never. The list is valid until the next.
func (s *Search) Ranked(ranks []int) iter.Seq2[TargetID, []model.Seconds] {
	return func(yield func(TargetID, []model.Seconds) bool) {
		s.ranked, s.travel = scratch.Sized(s.ranked, len(ranks)), scratch.Fill(s.travel, s.targets.width, model.Never)
		for _, target := range s.targets.places {
			s.reached.Add(int(target))
		}
		for target := range s.reached.All() {
			i := int(s.targets.rowOf[target] - 1)
			slowest := travelTimes(s.travel[:s.q.Departures], s.targets.row(i), s.q.Horizon)
			for j, rank := range ranks {
				s.ranked[j] = s.ofRank(rank, s.targets.least[i], slowest)
			}
			if !yield(TargetID(target), s.ranked) {
				return
			}
		}
	}
}

// travelTimes turns a row of arrivals into the travel time of each departure, and returns the longest.
//
//go:noinline
func travelTimes(travel, row []model.Seconds, horizon model.Seconds) (slowest model.Seconds) {
	row, arrival := row[:len(travel)], model.Never
	for departure := len(travel) - 1; departure >= 0; departure-- {
		arrival = min(arrival, row[departure])
		time := arrival - delay(departure)
		if arrival >= horizon {
			time = model.Never
		}
		travel[departure], slowest = time, max(slowest, time)
	}
	return slowest
}

// ofRank returns the travel time of a rank, given bounds on all of them. Bisecting is quicker than sorting.
func (s *Search) ofRank(rank int, low, high model.Seconds) model.Seconds {
	if high >= s.q.Limit {
		if high = s.q.Limit - 1; s.countUpTo(s.travel, high) < rank {
			return model.Never
		}
	}
	for low < high {
		middle := low + (high-low)/2
		// Which half it is cannot be predicted, so neither bound is set by a branch.
		tooFew := model.Seconds(s.countUpTo(s.travel, middle)-rank) >> 31
		low, high = low+(middle+1-low)&tooFew, middle+(high-middle)&tooFew
	}
	return low
}
