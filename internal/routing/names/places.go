package names

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// maxStep is how far apart two namesakes may be, in metres, and still be one place.
const maxStep = 300

// Place is stops and stations of one name that people take for one, such as the two sides of a street.
// It is in order of number, and must not be changed.
type Place []int

// namesakes is all that bear one name. Their places are found when first asked for.
type namesakes struct {
	all    []int
	places []Place
}

// key is a folded name without the spaces that punctuation may or may not have left. Those between numbers stay.
func key(folded string) string {
	var b strings.Builder
	for word := range strings.FieldsSeq(folded) {
		before, _ := utf8.DecodeLastRuneInString(b.String())
		if after, _ := utf8.DecodeRuneInString(word); unicode.IsDigit(before) && unicode.IsDigit(after) {
			b.WriteByte(' ')
		}
		b.WriteString(word)
	}
	return b.String()
}

func (x *Index) groupNamesakes() {
	for i, name := range x.names {
		k := key(name)
		if k == "" {
			continue
		}
		if x.byKey[k] == nil {
			x.byKey[k] = &namesakes{}
		}
		x.byKey[k].all = append(x.byKey[k].all, i)
	}
}

// Named returns the places that have a name, in order of their first numbers.
func (x *Index) Named(name string) []Place { return x.placesOf(x.byKey[key(fold(name))]) }

// PlaceOf returns the place to which a stop or a station belongs.
func (x *Index) PlaceOf(i int) Place {
	for _, place := range x.placesOf(x.byKey[key(x.names[i])]) {
		if _, ok := slices.BinarySearch(place, i); ok {
			return place
		}
	}
	return Place{i}
}

func (x *Index) placesOf(n *namesakes) []Place {
	if n == nil {
		return nil
	}
	x.mutex.Lock()
	defer x.mutex.Unlock()
	if n.places == nil {
		n.places = x.chain(slices.Clone(n.all))
	}
	return n.places
}

// chain divides namesakes into the sets that steps join.
func (x *Index) chain(rest []int) (places []Place) {
	for len(rest) > 0 {
		place := Place{rest[0]}
		rest = rest[1:]
		for next := 0; next < len(place); next++ {
			from := place[next]
			rest = slices.DeleteFunc(rest, func(to int) bool {
				joined := x.joined(from, to)
				if joined {
					place = append(place, to)
				}
				return joined
			})
		}
		slices.Sort(place)
		places = append(places, place)
	}
	return places
}

// joined reports whether two namesakes are one step apart. A station is so from its stops, however large it is.
func (x *Index) joined(i, k int) bool {
	a, b := x.points[i], x.points[k]
	if x.stations[i] == k || x.stations[k] == i {
		return true
	}
	const stepNorth = 100 * maxStep // a little more, in units of latitude: it spares most pairs the trigonometry
	return a != geo.Nowhere && b != geo.Nowhere && max(a.Lat-b.Lat, b.Lat-a.Lat) < stepNorth && geo.Distance(a, b) <= maxStep
}

// Neighbour returns the nearest stop or station to a position, of those that do not have some name.
func (x *Index) Neighbour(at geo.Point, name string) (nearest int, ok bool) {
	plane, own, least := geo.Around(at), key(fold(name)), 0.0
	for k, p := range x.points {
		east, north := plane.XY(p)
		if square := east*east + north*north; (!ok || square < least) && p != geo.Nowhere && x.names[k] != "" && key(x.names[k]) != own {
			nearest, least, ok = k, square, true
		}
	}
	return nearest, ok && at != geo.Nowhere
}
