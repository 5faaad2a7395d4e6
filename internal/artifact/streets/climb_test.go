package streets

import "testing"

func TestSmallBumpsAreNoClimb(t *testing.T) {
	for want, changes := range map[[2]float64][]float64{
		{0, 0}: {4, -6, 8, -6}, {3, 0}: {1, -1, 3}, {40, 0}: {20, -8, 28}, {48, 12}: {20, -6, -6, 28}, {20, 2}: {20, -2}, {0, 18}: {-12, 2, -8},
	} {
		var a altimeter
		for _, metres := range changes {
			a.move(metres)
		}
		if a.count(); [2]float64{a.ascent, a.descent} != want {
			t.Errorf("%v: got %+v, want %v", changes, a, want)
		}
	}
}
