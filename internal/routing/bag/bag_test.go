package bag

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func TestAStoreHoldsWhatSeparateListsWould(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var s Store[int]
	for _, bags := range []int{3, 70, 10} {
		s.Reset(bags)
		want := make([][]int, bags)
		for label := range 500 {
			bag := r.IntN(bags)
			kept := len(want[bag])
			if r.IntN(20) == 0 {
				kept = r.IntN(kept + 1)
			}
			s.Open(int32(bag))[kept] = label
			s.Close(int32(bag), kept+1)
			want[bag] = append(want[bag][:kept], label)
		}
		for bag := range want {
			if got := s.At(int32(bag)); !slices.Equal(got, want[bag]) || s.Changed.Has(bag) != (len(got) > 0) {
				t.Fatalf("bag %d of %d holds %v, want %v", bag, bags, got, want[bag])
			}
		}
	}
}

func TestLabelsWaitByStopWhateverTheirOrder(t *testing.T) {
	var w Waiting[string]
	for range 2 {
		w.Reset(4)
		w.Add(3, "a")
		w.Add(1, "b")
		w.Add(3, "c")
		w.Add(3, "d")
		if !slices.Equal(w.Stops, []model.StopID{3, 1}) || !slices.Equal(w.At(3), []string{"a", "c", "d"}) || w.Len(1) != 1 || w.Len(0) != 0 {
			t.Errorf("at the stops %v wait %v and %v", w.Stops, w.At(3), w.At(1))
		}
	}
}

func TestStopsThatTakeTurnsNeedMemoryInProportionToTheirLabels(t *testing.T) {
	const labels, bytesEach = 2000, 4
	var w Waiting[int32]
	w.Reset(2)
	for l := range int32(labels) {
		w.Add(model.StopID(l%2), l)
	}
	if w.Len(1) != labels/2 || w.At(1)[labels/2-1] != labels-1 || w.Bytes() > 8*labels*bytesEach {
		t.Errorf("%d labels wait at a stop, and all take %d bytes", w.Len(1), w.Bytes())
	}
}
