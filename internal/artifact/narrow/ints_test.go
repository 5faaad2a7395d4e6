package narrow

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestPackKeepsValuesOfEveryWidth(t *testing.T) {
	for width := 1; width <= 32; width++ {
		largest := uint32(1<<width - 1)
		values := append(rapid.SliceOf(rapid.Uint32Max(largest)).Example(width), largest, 0)
		p := Pack(values)
		if !p.Holds(len(values), int(largest)+1) || p.Holds(len(values), int(largest)) {
			t.Fatalf("width %d: Holds does not see the largest value", width)
		}
		for i, want := range values {
			if got := p.At(i); got != want {
				t.Fatalf("width %d: value %d is %d, want %d", width, i, got, want)
			}
			for end := i; end <= len(values); end++ {
				if got := p.Read(make([]uint32, end%7), i, end); !slices.Equal(got, values[i:end]) {
					t.Fatalf("width %d: values %d to %d are %d, want %d", width, i, end, got, values[i:end])
				}
			}
		}
	}
}

func TestHoldsSeesEveryValue(t *testing.T) {
	values := make([]uint32, 2*chunk+1)
	for i := range values {
		values[i] = 5
		if Pack(values).Holds(len(values), 5) {
			t.Fatalf("value %d passes", i)
		}
		values[i] = 4
	}
}

func TestLayout(t *testing.T) {
	want := Ints{3, 0, 0, 0, 3, 0b10_001_101, 0b1, 0, 0, 0, 0, 0, 0, 0, 0}
	if got := Pack([]int32{5, 1, 6}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMalformedArraysAreNotValid(t *testing.T) {
	good := Pack([]int32{5, 1, 6})
	for name, p := range map[string]Ints{
		"nil": nil, "cut": good[:len(good)-1], "long": append(slices.Clone(good), 0),
		"no width": {9, 9, 9, 9, 0, 0, 0, 0, 0, 0, 0, 0, 0}, "too wide": {0, 0, 0, 0, 33, 0, 0, 0, 0, 0, 0, 0, 0},
	} {
		if p.Valid() {
			t.Errorf("%s is valid", name)
		}
	}
}

func TestEndsOfLists(t *testing.T) {
	ends := Pack([]int32{2, 2, 5})
	if start, end := ends.Span(2); start != 2 || end != 5 {
		t.Errorf("list 2 is %d to %d", start, end)
	}
	if !ends.Divides(3, 5) || ends.Divides(3, 6) || ends.Divides(2, 5) || Pack([]int32{3, 2, 5}).Divides(3, 5) {
		t.Error("Divides accepts the wrong ends")
	}
}
