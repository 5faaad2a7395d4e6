package streets

import "testing"

func TestSmallBumpsAreNoClimb(t *testing.T) {
	for want, changes := range map[[2]float64][]float64{
		{0, 0}: {2, -3, 4, -3}, {3, 0}: {1, -1, 3}, {20, 0}: {10, -4, 14}, {24, 6}: {10, -3, -3, 14}, {10, 2}: {10, -2}, {0, 9}: {-6, 1, -4},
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
