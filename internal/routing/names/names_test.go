package names

import (
	"slices"
	"testing"
)

func TestSearch(t *testing.T) {
	places := [][2]string{{"A1", "Place de l'Étoile"}, {"B2", "Étoile"}, {"C3", "Pettenkoferstraße"}, {"D4", "Etoile Nord"}, {"E5", ""}, {"S", "Etoile Nord"}}
	x := New(len(places), 5, func(i int) Entry { return Entry{ID: places[i][0], Name: places[i][1], Station: -1} })
	for text, want := range map[string][]int{
		"etoile":             {1, 5, 3, 0},
		"nord  ÉTOILE":       {5, 3},
		"pettenkoferstrasse": {2},
		"petenkoferstrase":   {2},
		"etoille":            {1, 5, 0, 3},
		"e5":                 {4},
		"nothing like it":    nil,
		"?!":                 nil,
		"":                   {0, 1, 2, 3, 4, 5},
	} {
		if got := x.Search(text); !slices.Equal(got, want) {
			t.Errorf("%q finds %v, want %v", text, got, want)
		}
	}
	if got := x.Named("place de l’etoile"); len(got) != 1 || !slices.Equal(got[0], Place{0}) {
		t.Errorf("the whole name finds %v", got)
	}
	if got := x.Named(""); got != nil {
		t.Errorf("no name finds %v", got)
	}
}
