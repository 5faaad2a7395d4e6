package transit

import (
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/names"
)

// namesakesMark, before the id of a stop or a station, makes the id of the place to which it belongs.
const namesakesMark = "@"

// findPlace reads an id that begins with namesakesMark.
func (n *Network) findPlace(id string) (names.Place, bool) {
	if id, ok := strings.CutPrefix(id, namesakesMark); ok {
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
	place := Place{ID: namesakesMark + n.placeID(members[0]), Name: n.placeName(members[0]), IsStation: true}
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
