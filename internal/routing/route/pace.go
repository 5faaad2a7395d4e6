package route

import (
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// These guesses read no run's times. They take all runs of the open route to keep its usual pace.

// BestAlighting guesses where to get off, for some walks from the stops. It also returns how long after a run's start
// that walk ends, which is about model.Never if there is none.
func (r *Route) BestAlighting(walks []model.Seconds) (best int, end model.Seconds) {
	return r.least(walks, r.Step, r.NoOff, r.End)
}

// BestBoarding guesses where to catch the earliest run before a position, for some times at the stops. It also returns
// when that run starts, which is about model.Never if there is none.
func (r *Route) BestBoarding(times []model.Seconds, before int) (best int, start model.Seconds) {
	return r.least(times, -r.Step, r.NoOn, before)
}

// least returns the open position before an end that has the least sum of its stop's time and its pace, with a sign.
func (r *Route) least(times []model.Seconds, sign int, closed index.Call, end int) (best int, sum model.Seconds) {
	calls, pace := r.Calls, r.timetable.Guide.Pace[r.Base:][:len(r.Calls)]
	sum = model.Never
	for position, step := r.First(), r.Step; position != end; position += step {
		if call := calls[position]; call&closed == 0 {
			if here := times[call.Stop()] + model.Seconds(sign)*pace[position]; here < sum {
				best, sum = position, here
			}
		}
	}
	return best, sum
}
