package render

import (
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

func TestAnUnknownTimeIsNotShownAsOnTime(t *testing.T) {
	for want, p := range map[string]transit.Prediction{
		"live: on time": {},
		"live: no data": {DepartureUnknown: true, ArrivalUnknown: true},
		"live: no data for the departure, arrives on time": {DepartureUnknown: true},
		"live: leaves 4 min late, no data for the arrival": {Delay: 4 * time.Minute, ArrivalUnknown: true},
	} {
		if got := forecast(transit.Leg{Live: &p}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		if hasDelay := predictionOf(&p).Delay != nil; hasDelay == p.DepartureUnknown {
			t.Errorf("%s: the JSON has delay_seconds: %t", want, hasDelay)
		}
	}
}
