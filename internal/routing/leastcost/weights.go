package leastcost

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
)

// Cost is in billionths of a second, so that sums are exact and all processors agree.
type Cost = constraints.Cost

// Second is the cost of a second.
const Second Cost = 1e9

// Unbounded is a ceiling that rules out nothing. One can add to it.
const Unbounded Cost = math.MaxInt64 / 4

// Weights say what a traveller minds besides the time of arrival.
type Weights struct {
	Travel, Walk Cost // of a second under way, and of one on foot, on top of the second itself
	Change       Cost
}

// NewWeights converts penalties. One of 0 becomes too small to matter, but breaks ties: for fewer changes,
// and then for less walk and a later departure.
func NewWeights(travel, walk float64, change model.Seconds) Weights {
	scaled := func(penalty float64) Cost { return max(Cost(math.Round(penalty*float64(Second))), 1) }
	return Weights{scaled(travel), scaled(walk), max(Cost(change)*Second, Second/1000)}
}

// Cost returns that of a journey that starts and ends after some time has elapsed.
func (w Weights) Cost(start, end, walk model.Seconds, boardings int) Cost {
	return Cost(end)*Second + w.Travel*Cost(end-start) + w.Walk*Cost(walk) + w.Change*Cost(max(boardings-1, 0))
}
