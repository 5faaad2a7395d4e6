package transit

import (
	"slices"
	"strconv"
	"strings"
	"sync"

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
		n.directory.names = names.New(len(n.index.Names.Points), n.info.Stops, func(i int) names.Entry {
			return names.Entry{
				ID: n.placeID(i), Code: optionalText(n.codes, i), Name: n.placeName(i),
				Point: n.index.Names.Points[i], Station: n.stationOf(i), Traffic: n.traffic(i),
			}
		})
	}
	return n.directory.names
}

// traffic counts the calls at a stop or a station, on all dates.
func (n *Network) traffic(place int) (calls int) {
	t := &n.index.Timetable
	for _, stop := range n.stopsAt(place) {
		for _, visit := range t.Visits.At(int(stop)) {
			calls += len(t.Runs.At(int(visit.Route)))
		}
	}
	return calls
}

// Resolve reads a place as people give it: the id of a stop or a station, with or without its feed;
// "lat,lon"; a name, whatever its case, accents and punctuation; the code on a stop's pole; a name with its
// abbreviations written out, or the other way round; or the name of a street. The first reading that fits is taken.
//
// Stops and stations of one name that steps of up to 300 m join are one place. Unless that is just one station,
// it comes as a station whose ID is "@" and the ID of one of them; any of them will do in a query.
//
// The error is a *PlaceError if the text is unknown or ambiguous, and a *FarError for a point off the map.
func (n *Network) Resolve(text string) (place Place, err error) {
	err = n.read(func() error {
		place, err = n.resolve(text)
		return err
	})
	return place, err
}

// Knows reports whether a text is "lat,lon", or stands for exactly one place. Where it does not,
// this is far quicker than Resolve, which compares the text with every name to find suggestions.
func (n *Network) Knows(text string) (known bool, err error) {
	err = n.read(func() error {
		_, isPoint := parsePoint(text)
		known = isPoint || len(n.withID(text)) == 1 || len(n.candidates(strings.TrimSpace(text))) == 1
		return nil
	})
	return known, err
}

func (n *Network) resolve(text string) (Place, error) {
	if i, ok := n.find(text); ok {
		return n.place(i), nil
	}
	text = strings.TrimSpace(text)
	if point, ok := parsePoint(text); ok && len(n.withID(text)) == 0 {
		if _, err := n.locatePoint(point); err != nil {
			return Place{}, err
		}
		return point, nil
	}
	switch all := n.candidates(text); {
	case len(all) == 0:
		return Place{}, n.unknown(text)
	case len(all) > 1:
		return Place{}, n.ambiguous(text, all)
	case len(all[0].members) == 0:
		return all[0].street.Place(), nil
	default:
		return n.together(all[0].members), nil
	}
}

// candidates returns the places that a text stands for, by the first reading that gives any.
func (n *Network) candidates(text string) (all []candidate) {
	for _, reading := range []func(string) []names.Place{n.withID, n.withNamesakes, n.withName, n.withCode, n.withAbbreviations} {
		for _, members := range reading(text) {
			all = append(all, candidate{members: members})
		}
		if len(all) > 0 {
			return all
		}
	}
	return n.streetsCalled(text)
}

// withNamesakes reads an id after namesakesMark.
func (n *Network) withNamesakes(text string) (matches []names.Place) {
	if id, ok := strings.CutPrefix(text, namesakesMark); ok {
		for _, match := range n.withID(id) {
			matches = append(matches, n.names().PlaceOf(match[0]))
		}
	}
	return slices.CompactFunc(matches, slices.Equal)
}

func (n *Network) withCode(code string) []names.Place { return n.names().Coded(code) }

func (n *Network) withAbbreviations(name string) []names.Place { return n.names().Abbreviated(name) }

// withID returns the stops and stations that have an id in some feed, each as a place of its own.
func (n *Network) withID(id string) (matches []names.Place) {
	if i, ok := n.find(id); ok {
		return []names.Place{{i}}
	}
	for _, feed := range n.index.Meta.Feeds {
		if i, ok := n.find(feed + ":" + id); ok {
			matches = append(matches, names.Place{i})
		}
	}
	return matches
}

// withName returns the places of a name, or the only one of them that spells it exactly so.
func (n *Network) withName(name string) []names.Place {
	all := n.names().Named(name)
	exact := slices.DeleteFunc(slices.Clone(all), func(place names.Place) bool {
		return !slices.ContainsFunc(place, func(i int) bool { return n.placeName(i) == name })
	})
	if len(exact) == 1 {
		return exact
	}
	return all
}

func parsePoint(text string) (Place, bool) {
	a, b, _ := strings.Cut(text, ",")
	lat, errLat := strconv.ParseFloat(strings.TrimSpace(a), 64)
	lon, errLon := strconv.ParseFloat(strings.TrimSpace(b), 64)
	return Point(lat, lon), errLat == nil && errLon == nil
}

// Stops returns the stations and stops whose name, code or id holds the words of text: in full, in part, shortened,
// written out or misspelled. If none holds them all, it returns the best partial matches. The best match comes first,
// and of equal ones the busier. An empty text matches all, in order of ID, stops before stations.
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
