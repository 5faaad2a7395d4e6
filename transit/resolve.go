package transit

import (
	"strconv"
	"strings"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/routing/names"
)

const (
	maxSuggestions = 5
	maxCandidates  = 20
)

// directory is the index of names. It is built when a name is first looked up, never for ids or points.
type directory struct {
	mutex sync.Mutex
	names *names.Index
}

func (n *Network) names() *names.Index {
	n.directory.mutex.Lock()
	defer n.directory.mutex.Unlock()
	if n.directory.names == nil {
		n.directory.names = names.New(len(n.index.Names.Points), n.info.Stops, func(i int) (id, name string) {
			return n.placeID(i), text(n.places, i*index.PlaceTexts+index.PlaceName)
		})
	}
	return n.directory.names
}

// Resolve reads a place as people give it: the id of a stop or a station, with or without its feed;
// "lat,lon"; or a name, whatever its case and accents. A name that a station shares with its own stops
// means the station. The error is a *PlaceError if the text is unknown or ambiguous, and a *FarError
// for a point off the map.
func (n *Network) Resolve(text string) (place Place, err error) {
	err = n.read(func() error {
		place, err = n.resolve(text)
		return err
	})
	return place, err
}

func (n *Network) resolve(text string) (Place, error) {
	if i, ok := n.find(text); ok {
		return n.place(i), nil
	}
	text = strings.TrimSpace(text)
	matches := n.withID(text)
	if point, ok := parsePoint(text); ok && len(matches) == 0 {
		if _, err := n.locatePoint(point); err != nil {
			return Place{}, err
		}
		return point, nil
	}
	if len(matches) == 0 {
		matches = n.withName(text)
	}
	switch len(matches) {
	case 0:
		return Place{}, n.unknown(text)
	case 1:
		return matches[0], nil
	default:
		return Place{}, &PlaceError{Text: text, Ambiguous: true, Suggestions: matches[:min(len(matches), maxCandidates)]}
	}
}

func (n *Network) withID(id string) (matches []Place) {
	if i, ok := n.find(id); ok {
		return []Place{n.place(i)}
	}
	for _, feed := range n.index.Meta.Feeds {
		if i, ok := n.find(feed + ":" + id); ok {
			matches = append(matches, n.place(i))
		}
	}
	return matches
}

// withName prefers the places whose name is spelled exactly so, and a station to its stops.
func (n *Network) withName(name string) []Place {
	all := n.placesAt(n.names().Equal(name))
	stations := map[string]bool{}
	for _, p := range all {
		if p.IsStation {
			stations[p.ID] = true
		}
	}
	var exact, alike []Place
	for _, p := range all {
		switch {
		case stations[p.Station]:
		case p.Name == name:
			exact = append(exact, p)
		default:
			alike = append(alike, p)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return alike
}

func parsePoint(text string) (Place, bool) {
	a, b, _ := strings.Cut(text, ",")
	lat, errLat := strconv.ParseFloat(strings.TrimSpace(a), 64)
	lon, errLon := strconv.ParseFloat(strings.TrimSpace(b), 64)
	return Point(lat, lon), errLat == nil && errLon == nil
}

func (n *Network) unknown(text string) error {
	matches := n.names().Search(text)
	if text == "" {
		matches = nil
	}
	return &PlaceError{Text: text, Suggestions: n.placesAt(matches[:min(len(matches), maxSuggestions)])}
}

// Stops returns the stations and stops whose name or id holds the words of text, the best match first.
// If there are none, it returns those that are spelled nearly so. An empty text matches all, in order of
// ID, stops before stations.
func (n *Network) Stops(text string) (places []Place, err error) {
	err = n.read(func() error {
		places = n.placesAt(n.names().Search(text))
		return nil
	})
	return places, err
}

func (n *Network) placesAt(numbers []int) []Place {
	places := make([]Place, len(numbers))
	for i, number := range numbers {
		places[i] = n.place(number)
	}
	return places
}
