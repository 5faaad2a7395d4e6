package transit

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/names"
)

// MaxSuggestions is the most that one call of Suggest lists.
const MaxSuggestions = 100

// maxHintLines is how many lines a hint names.
const maxHintLines = 6

// Suggestion is a place that a text may mean.
type Suggestion struct {
	// Place is a stop, a station, or namesakes as Resolve joins them. A street is a point on it, with a Name and no ID.
	Place Place
	// Hint tells it from others of its name, in English. It is empty if there are none.
	Hint  string
	Lines []Line
}

// Suggest returns up to count places and streets for a text that is being typed, the best first. It matches as Stops does.
func (n *Network) Suggest(text string, count int) (list []Suggestion, err error) {
	if count < 1 || count > MaxSuggestions {
		return nil, invalid("ask for 1 to %d places, not %d", MaxSuggestions, count)
	}
	err = n.read(func() error {
		list = n.suggest(text, count)
		return nil
	})
	return list, err
}

// candidate is some stops and stations or, if it has none, a street.
type candidate struct {
	members names.Place
	street  Street
	shared  bool // another has its name
}

// suggest merges the best places and streets. A place goes before a street that matches as well.
func (n *Network) suggest(text string, count int) (list []Suggestion) {
	var ranking ranking
	n.rankPlaces(&ranking, text, count)
	n.rankStreets(&ranking, text, count)
	slices.SortStableFunc(ranking.matches, func(a, b names.Match) int { return cmp.Compare(a.Loss, b.Loss) })
	best := names.DropPoor(ranking.matches)
	for _, match := range best[:min(len(best), count)] {
		list = append(list, n.suggestion(ranking.candidates[match.Entry]))
	}
	tellApart(list)
	return list
}

// ranking holds matches whose entries are its candidates.
type ranking struct {
	matches    []names.Match
	candidates []candidate
}

func (r *ranking) add(match names.Match, c candidate) {
	match.Entry = len(r.candidates)
	r.matches, r.candidates = append(r.matches, match), append(r.candidates, c)
}

func (n *Network) rankPlaces(r *ranking, text string, count int) {
	directory, listed, full := n.names(), map[int]bool{}, len(r.matches)+count
	for _, match := range directory.Matches(text) {
		if len(r.matches) == full {
			return
		}
		if listed[match.Entry] {
			continue
		}
		members := directory.PlaceOf(match.Entry)
		for _, member := range members {
			listed[member] = true
		}
		r.add(match, candidate{members: members, shared: len(directory.Named(n.placeName(match.Entry))) > 1})
	}
}

func (n *Network) rankStreets(r *ranking, text string, count int) {
	guide, directory := n.streetNames()
	if guide == nil {
		return
	}
	full := len(r.matches) + count
	for _, match := range directory.Matches(text) {
		namesakes := streetsNamed(guide, model.NameID(match.Entry))
		for _, street := range namesakes {
			if len(r.matches) == full {
				return
			}
			r.add(match, candidate{street: street, shared: len(namesakes) > 1})
		}
	}
}

func (n *Network) suggestion(c candidate) (s Suggestion) {
	if len(c.members) == 0 {
		s.Place = c.street.Place()
	} else {
		s.Place, s.Lines = n.together(c.members), n.linesAt(n.stopsOf(c.members))
	}
	if c.shared {
		s.Hint = n.hint(c, s.Lines)
	}
	return s
}

// hint tells a place from others of its name, by a stop near it and by its lines.
func (n *Network) hint(c candidate, lines []Line) string {
	var parts, served []string
	at, own := geo.FromDegrees(c.street.Position.Lat, c.street.Position.Lon), c.street.Name
	if len(c.members) > 0 {
		at, own = n.index.Names.Points[c.members[0]], n.placeName(c.members[0])
	}
	if neighbour, ok := n.names().Neighbour(at, own); ok {
		parts = append(parts, fmt.Sprintf("near %q", n.placeName(neighbour)))
	}
	for _, line := range lines {
		served = append(served, cmp.Or(line.ShortName, line.LongName, line.ID))
	}
	if served = slices.Compact(served); len(served) > maxHintLines {
		served = append(served[:maxHintLines], "…")
	}
	if len(served) > 0 {
		parts = append(parts, "served by "+strings.Join(served, ", "))
	}
	return strings.Join(parts, ", ")
}

// tellApart adds its position to the hint of a suggestion that would look like an earlier one.
func tellApart(list []Suggestion) {
	seen := map[[2]string]bool{}
	for i, s := range list {
		look := [2]string{strings.ToLower(s.Place.Name), s.Hint}
		if seen[look] && s.Place.HasPosition {
			list[i].Hint = strings.TrimPrefix(s.Hint+", at "+s.Place.Position.String(), ", ")
		}
		seen[look] = true
	}
}

// placeError returns the error for a text that may mean any of some places, and of more that are not listed.
func placeError(text string, ambiguous bool, list []Suggestion, more int) error {
	e := &PlaceError{Text: text, Ambiguous: ambiguous, Suggestions: make([]Place, len(list)), Hints: make([]string, len(list)), more: more}
	for i, s := range list {
		e.Suggestions[i], e.Hints[i] = s.Place, s.Hint
	}
	return e
}

func (n *Network) unknown(text string) error {
	return placeError(text, false, n.suggest(text, maxSuggestions), 0)
}

func (n *Network) ambiguous(text string, candidates []candidate) error {
	list := make([]Suggestion, min(len(candidates), maxCandidates))
	for i := range list {
		candidates[i].shared = true
		list[i] = n.suggestion(candidates[i])
	}
	tellApart(list)
	return placeError(text, true, list, len(candidates)-len(list))
}
