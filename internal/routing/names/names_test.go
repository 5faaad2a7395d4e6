package names

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

func TestSearch(t *testing.T) {
	places := [][2]string{{"A1", "Place de l'Étoile"}, {"B2", "Étoile"}, {"C3", "Pettenkoferstraße"}, {"D4", "Etoile Nord"}, {"E5", ""}, {"S", "Etoile Nord"}}
	x := New(len(places), 5, func(i int) Entry { return Entry{ID: places[i][0], Name: places[i][1], Station: -1} })
	for text, want := range map[string][]int{
		"etoile":             {1, 5, 3, 0},
		"nord  ÉTOILE":       {5, 3},
		"pettenkoferstrasse": {2},
		"petenkoferstrase":   {2},
		"etoille":            {1, 5, 3, 0},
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

// town indexes names, each with its traffic after a bar, if it has any.
func town(names ...string) (*Index, func([]int) string) {
	x := New(len(names), len(names), func(i int) Entry {
		name, traffic, _ := strings.Cut(names[i], "|")
		return Entry{ID: fmt.Sprint("id", i), Code: fmt.Sprint(40400 + i), Name: name, Station: -1, Point: geo.Nowhere, Traffic: len(traffic)}
	})
	return x, func(found []int) string {
		var list []string
		for _, i := range found {
			name, _, _ := strings.Cut(names[i], "|")
			list = append(list, name)
		}
		return strings.Join(list, "; ")
	}
}

func TestWordsMatchInEveryForm(t *testing.T) {
	x, text := town("HOSP. S. JOÃO", "Tannau Hbf", "Eschen Hauptbahnhof", "Times Sq-42 St", "420 St", "AV. ALIADOS", "Avenida Brasil",
		"Market East|+", "Market West Side|+++", "Market|+", "Lindenstr.", "S. Pedro", "Sta Rita", "Ocean Parkway")
	for typed, want := range map[string]string{
		"hospital são joão":    "HOSP. S. JOÃO",
		"tannau hauptbahnhof":  "Tannau Hbf",
		"eschen hbf":           "Eschen Hauptbahnhof",
		"hauptbahnhof":         "Eschen Hauptbahnhof; Tannau Hbf",
		"times square":         "Times Sq-42 St",
		"42nd street":          "Times Sq-42 St",
		"av. brasil":           "Avenida Brasil",
		"ocean pkwy":           "Ocean Parkway",
		"Lindenstraße":         "Lindenstr.",
		"santa rita":           "Sta Rita",
		"Avenida dos Aliados":  "AV. ALIADOS",
		"old tannau cathedral": "Tannau Hbf",
		"makret west":          "Market West Side",
		"market":               "Market; Market West Side; Market East",
		"mark":                 "Market; Market West Side; Market East",
		"40405":                "AV. ALIADOS",
		"sofia":                "", // an initial alone is no match
		"são simão":            "",
		"tannau hbf2":          "Tannau Hbf",
		"mat":                  "", // no contraction of "Market"
		"the old one":          "",
	} {
		if got := text(x.Search(typed)); got != want {
			t.Errorf("%q finds %q, want %q", typed, got, want)
		}
	}
}

func TestOnlyClearAbbreviationsMakeTheSameName(t *testing.T) {
	x, text := town("HOSP. S. JOÃO", "Tannau Hbf", "Eschen Hauptbahnhof", "Lindenstr.", "Stade", "Bad Ost", "S. Maria", "Sta. Maria")
	for typed, want := range map[string]string{
		"hospital são joão": "HOSP. S. JOÃO", "tannau hauptbahnhof": "Tannau Hbf", "eschen hbf": "Eschen Hauptbahnhof", "lindenstraße": "Lindenstr.",
		"santa maria": "S. Maria; Sta. Maria", "st": "", "stad": "", "baden ost": "", "hospital joão": "", "": "",
	} {
		var found []int
		for _, place := range x.Abbreviated(typed) {
			found = append(found, place...)
		}
		if got := text(found); got != want {
			t.Errorf("%q is %q, want %q", typed, got, want)
		}
	}
}

// Whatever else it finds, a search finds each name that holds the typed words as they are.
func TestNoLiteralMatchIsLost(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	phrase := func(most int) string {
		letters := make([]rune, 1+r.IntN(most))
		for i := range letters {
			letters[i] = []rune("aabst1ж . ")[r.IntN(10)]
		}
		return string(letters)
	}
	names := make([]string, 200)
	for i := range names {
		names[i] = phrase(14)
	}
	x, _ := town(names...)
	for range 500 {
		typed := phrase(7)
		found, words := x.Search(typed), strings.Fields(strings.ReplaceAll(typed, ".", " "))
		for i, name := range names {
			lacks := func(word string) bool { return !strings.Contains(name, word) }
			if len(words) > 0 && !slices.ContainsFunc(words, lacks) && !slices.Contains(found, i) {
				t.Fatalf("%q does not find %q", typed, name)
			}
		}
	}
}
