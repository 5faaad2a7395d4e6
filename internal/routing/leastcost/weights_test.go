package leastcost

import "testing"

func TestTheCostIsThatOfTheManual(t *testing.T) {
	// It leaves after 10 minutes and arrives after 40, with 3 on foot and two changes.
	if got, want := NewWeights(0.5, 1, 300).Cost(600, 2400, 180, 3), (2400+900+180+600)*Second; got != want {
		t.Errorf("got %d, want %d", got, want)
	}
}

func TestPenaltiesOfZeroOnlyBreakTies(t *testing.T) {
	w := NewWeights(0, 0, 0)
	inOrder := []Cost{
		w.Cost(600, 2400, 0, 1),
		w.Cost(0, 2400, 0, 1),    // leaves earlier
		w.Cost(0, 2400, 2000, 1), // walks more
		w.Cost(600, 2400, 0, 2),  // changes
		w.Cost(0, 2400, 2000, 9),
		w.Cost(2401, 2401, 0, 1), // arrives a second later
	}
	for i, cost := range inOrder[1:] {
		if cost <= inOrder[i] {
			t.Errorf("journey %d costs no more than the one before", i+1)
		}
	}
}
