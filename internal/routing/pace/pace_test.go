package pace

import (
	"math"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func TestTimesAreRoundedUpAndWithinUndoesThat(t *testing.T) {
	for _, speed := range []geo.Speed{2, 3.3, 4, 4.001, 7} {
		p := New(4, speed)
		if p.Scales() != (speed != 4) || p.Slower() != (speed < 4) || p.Time(model.Never) != model.Never {
			t.Errorf("%v km/h: scales %t, slower %t, and never is %d", speed, p.Scales(), p.Slower(), p.Time(model.Never))
		}
		for time := range model.Seconds(5000) {
			if late := float64(p.Time(time)) - float64(time)*4/float64(speed); math.Abs(late-0.5) > 0.5+1e-9 {
				t.Fatalf("%v km/h: %d s become %d", speed, time, p.Time(time))
			}
			if own := p.Within(time); p.Time(own) > time || p.Time(own+1) <= time {
				t.Fatalf("%v km/h: within %d s one walks %d s of the graph", speed, time, own)
			}
		}
	}
}
