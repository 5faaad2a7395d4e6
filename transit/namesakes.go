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

// withNamesakes, before the id of a stop or a station, makes the id of the place to which it belongs.
const withNamesakes = "@"

// maxHintLines is how many lines a hint names.
const maxHintLines = 6

// searchPlaces returns the places of the best matches of a text.
func (n *Network) searchPlaces(text string) (places []names.Place) {
	directory, listed := n.names(), map[int]bool{}
	for _, i := range directory.Search(text) {
		if len(places) == maxSuggestions {
			break
		}
		if !listed[i] {
			places = append(places, directory.PlaceOf(i))
			for _, member := range places[len(places)-1] {
				listed[member] = true
			}
		}
	}
	return places
}

// findPlace reads an id that begins with withNamesakes.
func (n *Network) findPlace(id string) (names.Place, bool) {
	if id, ok := strings.CutPrefix(id, withNamesakes); ok {
		if i, ok := n.find(id); ok {
			return n.names().PlaceOf(i), true
		}
	}
	return nil, false
}

// together describes namesakes as one: as the stop or the station that is all of them, or else as a station in their midst.
func (n *Network) together(members names.Place) Place {
	last := members[len(members)-1] // a station, if there is any
	if !slices.ContainsFunc(members, func(i int) bool { return i != last && n.stationOf(i) != last }) {
		return n.place(last)
	}
	place := Place{ID: withNamesakes + n.placeID(members[0]), Name: n.placeName(members[0]), IsStation: true}
	if middle := n.middle(members); middle != geo.Nowhere {
		place.Position, place.HasPosition = position(middle), true
	}
	return place
}

func (n *Network) middle(members names.Place) geo.Point {
	var plane geo.Plane
	var east, north, count float64
	for _, i := range members {
		if p := n.index.Names.Points[i]; p != geo.Nowhere {
			if count++; count == 1 {
				plane = geo.Around(p)
			}
			x, y := plane.XY(p)
			east, north = east+x, north+y
		}
	}
	if count == 0 {
		return geo.Nowhere
	}
	return plane.Point(east/count, north/count)
}

// stopsOf returns the stops that some stops and stations stand for.
func (n *Network) stopsOf(members names.Place) (stops []model.StopID) {
	for _, i := range members {
		stops = append(stops, n.stopsAt(i)...)
	}
	return distinct(stops)
}

// unclear returns the error for a text that may mean any of some places.
func (n *Network) unclear(text string, ambiguous bool, places []names.Place) error {
	shown := places[:min(len(places), maxCandidates)]
	e := &PlaceError{Text: text, Ambiguous: ambiguous, Suggestions: make([]Place, len(shown)), Hints: make([]string, len(shown)), more: len(places) - len(shown)}
	for i, place := range shown {
		e.Suggestions[i] = n.together(place)
		if ambiguous || len(n.names().Named(e.Suggestions[i].Name)) > 1 {
			e.Hints[i] = n.hint(place)
		}
	}
	hints := slices.Clone(e.Hints)
	for i, hint := range hints {
		if p := e.Suggestions[i]; ambiguous && p.HasPosition && slices.Contains(hints[:i], hint) {
			e.Hints[i] = strings.TrimPrefix(hint+", at "+p.Position.String(), ", ")
		}
	}
	return e
}

// hint tells a place from others of its name, by a neighbour and by its lines.
func (n *Network) hint(place names.Place) string {
	var parts, lines []string
	if neighbour, ok := n.names().Neighbour(place[0]); ok {
		parts = append(parts, fmt.Sprintf("near %q", n.placeName(neighbour)))
	}
	for _, line := range n.linesAt(n.stopsOf(place)) {
		lines = append(lines, cmp.Or(line.ShortName, line.LongName, line.ID))
	}
	if lines = slices.Compact(lines); len(lines) > maxHintLines {
		lines = append(lines[:maxHintLines], "…")
	}
	if len(lines) > 0 {
		parts = append(parts, "served by "+strings.Join(lines, ", "))
	}
	return strings.Join(parts, ", ")
}
