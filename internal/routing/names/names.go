// Package names finds places by what people type: in any case, without accents, in part, shortened, in full, or misspelled.
package names

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Index holds the ids, codes and names of stops and stations, or of anything else, which it knows by number.
type Index struct {
	names    []string // folded
	points   []geo.Point
	stations []int
	stops    int // the entries from here on are stations

	vocabulary []word
	// order has the entries as equal matches are listed. The lists of words are in that order too.
	order                 []int
	nameWords, labelWords model.Lists[wordID] // the labels of an entry are its id and its code

	byID, byCode map[string][]int // folded
	byInitials   map[string][]int // places in order
	byKey        map[string]*namesakes
	mutex        sync.Mutex // guards their places
}

// wordID is a place in the vocabulary.
type wordID int32

// Entry is a stop or a station.
type Entry struct {
	ID, Code, Name string
	Point          geo.Point
	Station        int // the number of a stop's station, or -1
	Traffic        int // how many vehicles call there
}

// New indexes n entries: some stops, and then the stations.
func New(n, stops int, entry func(i int) Entry) *Index {
	x := &Index{
		names: make([]string, n), points: make([]geo.Point, n), stations: make([]int, n), stops: stops, order: make([]int, n),
		byID: map[string][]int{}, byCode: map[string][]int{}, byInitials: map[string][]int{}, byKey: map[string]*namesakes{},
	}
	entries := make([]Entry, n)
	for i := range entries {
		entries[i], x.order[i] = entry(i), i
	}
	isStop := func(i int) int { return oneIf(i < stops) }
	slices.SortFunc(x.order, func(a, b int) int {
		return cmp.Or(cmp.Compare(entries[b].Traffic, entries[a].Traffic), cmp.Compare(isStop(a), isStop(b)), cmp.Compare(a, b))
	})
	known := map[string]wordID{}
	for rank, i := range x.order {
		e := &entries[i]
		name, id, code := wordsOf(e.Name), wordsOf(e.ID), wordsOf(e.Code)
		x.names[i], x.points[i], x.stations[i] = join(name), e.Point, e.Station
		x.nameWords.Add(x.learn(known, name)...)
		x.labelWords.Add(x.learn(known, slices.Concat(id, code))...)
		file(x.byID, join(id), i)
		file(x.byCode, join(code), i)
		file(x.byInitials, initials(name), rank)
	}
	x.groupNamesakes()
	return x
}

// learn returns the numbers of some words, and adds the new ones to the vocabulary.
func (x *Index) learn(known map[string]wordID, words []word) []wordID {
	ids := make([]wordID, len(words))
	for i, w := range words {
		id, ok := known[w.String()]
		if !ok {
			id, x.vocabulary = wordID(len(x.vocabulary)), append(x.vocabulary, w)
			known[w.String()] = id
		}
		ids[i] = id
	}
	return ids
}

func file(lists map[string][]int, key string, item int) {
	if key != "" {
		lists[key] = append(lists[key], item)
	}
}

func oneIf(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// Search returns the entries of Matches. A blank text matches all, in order, with the stations last.
func (x *Index) Search(text string) (found []int) {
	if strings.TrimSpace(text) == "" {
		return slices.Sorted(slices.Values(x.order))
	}
	for _, match := range x.Matches(text) {
		found = append(found, match.Entry)
	}
	return found
}

// Coded returns the places of the entries that have a code. A station stands for those of its stops that share its code.
func (x *Index) Coded(code string) (places []Place) {
	all := x.byCode[fold(code)]
	for _, i := range all {
		if !slices.Contains(all, x.stations[i]) {
			places = append(places, Place{i})
		}
	}
	return places
}

// Abbreviated returns the places whose whole name is a text but for clear abbreviations, in either of the two.
func (x *Index) Abbreviated(text string) (places []Place) {
	typed := wordsOf(text)
	for _, rank := range x.byInitials[initials(typed)] {
		if !x.isSameName(typed, x.nameWords.At(rank)) {
			continue
		}
		place := x.PlaceOf(x.order[rank])
		if !slices.ContainsFunc(places, func(known Place) bool { return known[0] == place[0] }) {
			places = append(places, place)
		}
	}
	return places
}

// isSameName compares two names of as many words. One word at least must be written out, or nearly so: "St" is not "Stade".
func (x *Index) isSameName(typed []word, name []wordID) (same bool) {
	const nearlyWhole = 5 // letters
	for i, id := range name {
		short, long := &typed[i], &x.vocabulary[id]
		if len(short.text) > len(long.text) {
			short, long = long, short
		}
		if short.text != long.text && !short.clearlyShortens(long) {
			return false
		}
		same = same || short.text == long.text || short.length >= nearlyWhole
	}
	return same
}
