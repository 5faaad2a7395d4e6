package search

import "github.com/hubwalk/hubwalk/internal/base/model"

// Penalties say what a traveller minds besides the time of arrival.
type Penalties struct {
	Walk   float64 // the cost of a second on foot, on top of the second itself
	Change model.Seconds
}

// Cost returns the cost of a journey, in seconds.
func (p Penalties) Cost(elapsed, walk model.Seconds, boardings int) float64 {
	// The conversion forbids a fused multiply-add, so that all processors round alike.
	return float64(elapsed) + float64(p.Walk*float64(walk)) + float64(p.Change)*float64(max(boardings-1, 0))
}
