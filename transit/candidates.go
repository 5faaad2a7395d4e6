package transit

import (
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/routing/names"
)

// Candidate is a place that a text may mean, with its namesakes joined as [Network.Resolve] joins them.
type Candidate struct {
	Place Place
	// Exact means that the text is the place's id, its position, or its name in any spelling.
	Exact bool
	// Neighbour is the name of the nearest other stop. It is set if several places have this one's name.
	Neighbour string
}

// Candidates returns up to count places for a text that a person has typed: the exact ones, then the best other matches.
// Unlike Resolve, it prefers no spelling of a name, so a caller can ask which place is meant.
//
// The error is a *FarError for a point off the map. A text that matches nothing has no candidates, and no error.
func (n *Network) Candidates(text string, count int) (found []Candidate, err error) {
	if count < 1 {
		return nil, invalid("ask for at least 1 place, not %d", count)
	}
	err = n.read(func() error {
		found, err = n.candidates(text, count)
		return err
	})
	return found, err
}

func (n *Network) candidates(text string, count int) (found []Candidate, err error) {
	if _, isID := n.find(text); !isID {
		text = strings.TrimSpace(text)
	}
	if _, isPoint := parsePoint(text); isPoint {
		point, err := n.resolve(text)
		if err != nil {
			return nil, err
		}
		return []Candidate{{Place: point, Exact: true}}, nil
	}
	listed := map[int]bool{}
	add := func(place names.Place, exact bool) {
		found = append(found, Candidate{n.together(place), exact, n.neighbourOfNamesake(place[0])})
		for _, member := range place {
			listed[member] = true
		}
	}
	exact := n.exactPlaces(text)
	for _, place := range exact[:min(len(exact), count)] {
		add(place, true)
	}
	for _, i := range n.names().Search(text) {
		if len(found) == count {
			break
		}
		if !listed[i] {
			add(n.names().PlaceOf(i), false)
		}
	}
	return found, nil
}

// exactPlaces is matches, but a name stands for all its places, however each of them spells it.
func (n *Network) exactPlaces(text string) []names.Place {
	matches := n.matches(text)
	isID := len(n.withID(strings.TrimPrefix(text, withNamesakes))) > 0
	if !isID && slices.EqualFunc(matches, n.withName(text), slices.Equal) {
		return n.names().Named(text)
	}
	return matches
}

func (n *Network) neighbourOfNamesake(i int) string {
	if len(n.names().Named(n.placeName(i))) < 2 {
		return ""
	}
	if neighbour, ok := n.names().Neighbour(i); ok {
		return n.placeName(neighbour)
	}
	return ""
}
