// Package names finds places by what people type: in any case, without accents, in part, or misspelled.
package names

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// maxMisspelled is the longest text worth comparing letter by letter with every name.
const maxMisspelled = 100

// Index holds the ids and names of stops and stations, which it knows by number.
type Index struct {
	ids, names []string // folded
	points     []geo.Point
	stations   []int
	stops      int // the entries from here on are stations

	byKey map[string]*namesakes
	mutex sync.Mutex // guards their places
}

// Entry is a stop or a station.
type Entry struct {
	ID, Name string
	Point    geo.Point
	Station  int // the number of a stop's station, or -1
}

// New indexes n entries: some stops, and then the stations.
func New(n, stops int, entry func(i int) Entry) *Index {
	x := &Index{
		ids: make([]string, n), names: make([]string, n), points: make([]geo.Point, n), stations: make([]int, n),
		stops: stops, byKey: map[string]*namesakes{},
	}
	for i := range n {
		e := entry(i)
		x.ids[i], x.names[i], x.points[i], x.stations[i] = fold(e.ID), fold(e.Name), e.Point, e.Station
		if k := key(x.names[i]); k != "" {
			if x.byKey[k] == nil {
				x.byKey[k] = &namesakes{}
			}
			x.byKey[k].all = append(x.byKey[k].all, i)
		}
	}
	return x
}

// ligatures are letters that Unicode does not take apart.
var ligatures = strings.NewReplacer("ß", "ss", "œ", "oe", "æ", "ae", "ø", "o", "ł", "l", "đ", "d", "ı", "i")

// fold leaves lower-case words with one space between them and no accents.
func fold(s string) string {
	plain := strings.Map(func(r rune) rune {
		switch {
		case r >= 0x300 && r <= 0x36f: // accents; the marks of other scripts tell words apart
			return -1
		case unicode.IsSpace(r) || unicode.IsPunct(r):
			return ' '
		}
		return unicode.ToLower(r)
	}, norm.NFKD.String(s))
	return strings.Join(strings.Fields(ligatures.Replace(plain)), " ")
}

// Search returns the entries that hold every word of text, or else those spelled nearly so, the best first,
// and a station before a stop that matches as well. A blank text matches all, in order.
func (x *Index) Search(text string) []int {
	if strings.TrimSpace(text) == "" {
		return x.ranked(func(i int) (int, bool) { return i, true })
	}
	if text = fold(text); text == "" {
		return nil
	}
	words := strings.Fields(text)
	found := x.ranked(func(i int) (int, bool) { return x.containing(i, text, words) })
	if len(found) > 0 || len(text) > maxMisspelled {
		return found
	}
	tolerance := 1 + utf8.RuneCountInString(text)/4
	return x.ranked(func(i int) (int, bool) {
		edits := min(misspelling(text, x.names[i], tolerance), misspelling(text, x.ids[i], tolerance))
		return edits, edits <= tolerance
	})
}

func (x *Index) containing(i int, text string, words []string) (rank int, ok bool) {
	id, name := x.ids[i], x.names[i]
	switch {
	case name == text || id == text:
		return 0, true
	case strings.HasPrefix(name, text):
		return 1, true
	case strings.Contains(name, text):
		return 2, true
	}
	return 3, !slices.ContainsFunc(words, func(w string) bool { return !strings.Contains(name, w) && !strings.Contains(id, w) })
}

// misspelling counts the edits from text to a name or, at the cost of one more, to as many of its words.
func misspelling(text, name string, tolerance int) int {
	edits := func(s string) int {
		if s == "" || max(len(s)-len(text), len(text)-len(s)) > utf8.UTFMax*tolerance {
			return tolerance + 1
		}
		return levenshtein.ComputeDistance(text, s)
	}
	best, words, count := edits(name), strings.Fields(name), strings.Count(text, " ")+1
	for i := 0; len(words) > count && i+count <= len(words); i++ {
		best = min(best, 1+edits(strings.Join(words[i:i+count], " ")))
	}
	return best
}

func (x *Index) ranked(rank func(i int) (int, bool)) []int {
	var found []int
	ranks := make([]int, len(x.ids))
	for i := range ranks {
		if r, ok := rank(i); ok {
			if found, ranks[i] = append(found, i), 2*r; i < x.stops {
				ranks[i]++
			}
		}
	}
	slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(ranks[a], ranks[b]) })
	return found
}
