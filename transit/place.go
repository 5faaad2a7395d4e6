package transit

import (
	"math"
	"strconv"
	"strings"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
)

// streetReach is how far a point may be from a street, in metres. It is walked as the crow flies.
const streetReach = 500

// Position is a latitude and a longitude, in degrees of WGS 84.
type Position struct{ Lat, Lon float64 }

// String returns "lat,lon", which Resolve reads.
func (p Position) String() string {
	return strconv.FormatFloat(p.Lat, 'f', -1, 64) + "," + strconv.FormatFloat(p.Lon, 'f', -1, 64)
}

func position(p geo.Point) Position {
	lat, lon := p.Degrees()
	return Position{lat, lon}
}

// Place is a stop, a station or a point. A query reads only its ID or, if it has none, its position,
// so Place{ID: "1234"} is enough. A station stands for all its stops.
type Place struct {
	// ID is the GTFS id, as "feed:id" if the network has several feeds. A point has none.
	// For namesakes that act as a station, see Resolve.
	ID        string
	Name      string
	Platform  string
	Station   string // the ID of a stop's station, if it has one
	IsStation bool

	Position    Position
	HasPosition bool

	// Code is the number on the pole: the GTFS stop_code.
	Code string `json:"-"`
	// Street names the one on which a point lies. Resolve sets it for a street, and StreetAt finds it for any point.
	Street string `json:"-"`
}

// Point returns the place at a latitude and a longitude. It joins the nearest walkable street.
func Point(lat, lon float64) Place { return Place{Position: Position{lat, lon}, HasPosition: true} }

// place returns a stop or a station by its number in index.Names.
func (n *Network) place(i int) (p Place) {
	n.fillPlace(&p, i)
	return p
}

// fillPlace is place for a zero Place that is part of something larger, which saves copying it.
func (n *Network) fillPlace(p *Place, i int) {
	p.ID, p.Name, p.Platform = n.placeID(i), n.placeName(i), text(n.places, i*index.PlaceTexts+index.PlacePlatform)
	p.Code, p.IsStation = optionalText(n.codes, i), i >= n.info.Stops
	if point := n.index.Names.Points[i]; point != geo.Nowhere {
		p.Position, p.HasPosition = position(point), true
	}
	if station := n.stationOf(i); station >= 0 {
		p.Station = n.placeID(station)
	}
}

// stationOf returns the number of a place's station, or -1.
func (n *Network) stationOf(i int) int {
	if stations := n.index.Names.StopStation; i < n.info.Stops && stations.At(i) > 0 {
		return n.info.Stops + int(stations.At(i)) - 1
	}
	return -1
}

// stopsAt returns the stops that a stop or a station stands for.
func (n *Network) stopsAt(i int) []model.StopID {
	if i < n.info.Stops {
		return n.index.Walking.VertexStop[i : i+1]
	}
	return n.index.Names.Children.At(i - n.info.Stops)
}

func (n *Network) placeID(i int) string { return text(n.places, i*index.PlaceTexts+index.PlaceID) }

func (n *Network) placeName(i int) string { return text(n.places, i*index.PlaceTexts+index.PlaceName) }

func (n *Network) fillStop(p *Place, stop model.StopID) {
	n.fillPlace(p, int(n.index.Walking.StopVertex[stop]))
}

// only returns a list of one stop, or of none for atPoint. It borrows the number from the index, to save an allocation.
func (n *Network) only(stop model.StopID) []model.StopID {
	if stop == atPoint {
		return nil
	}
	return n.stopsAt(int(n.index.Walking.StopVertex[stop]))
}

// find returns the number of the stop, or else of the station, with exactly this id.
func (n *Network) find(id string) (int, bool) {
	if i, ok := n.findAmong(id, 0, n.info.Stops); ok {
		return i, true
	}
	return n.findAmong(id, n.info.Stops, len(n.index.Names.Points))
}

// findAmong bisects some places, which are in order of id.
func (n *Network) findAmong(id string, first, end int) (int, bool) {
	found := false
	for first < end {
		middle := int(uint(first+end) / 2)
		if order := strings.Compare(n.placeID(middle), id); order < 0 {
			first = middle + 1
		} else {
			end, found = middle, order == 0
		}
	}
	return first, found
}

// locate finds a place for those on foot.
func (n *Network) locate(p Place) (access.Place, error) { return n.locateOn(&n.index.Walking, p) }

// locateOn finds a place in one of the network's walking graphs.
func (n *Network) locateOn(w *index.Walking, p Place) (access.Place, error) {
	if p.ID == "" {
		return n.locatePointOn(w, p)
	}
	if i, ok := n.find(p.ID); ok {
		return access.Place{Stops: n.stopsAt(i)}, nil
	}
	if place, ok := n.findPlace(p.ID); ok {
		return access.Place{Stops: n.stopsOf(place)}, nil
	}
	return access.Place{}, n.unknown(p.ID)
}

func (n *Network) locatePoint(p Place) (access.Place, error) {
	return n.locatePointOn(&n.index.Walking, p)
}

func (n *Network) locatePointOn(w *index.Walking, p Place) (access.Place, error) {
	point := geo.FromDegrees(p.Position.Lat, p.Position.Lon)
	switch {
	case !p.HasPosition:
		return access.Place{}, invalid("a place needs an id or a position")
	case point == geo.Nowhere:
		return access.Place{}, invalid("%s is not a latitude and a longitude%s", p.Position, swapHint(p.Position, n.isSwapped(p.Position)))
	}
	anchor, metres, ok := w.Streets.Locate(point, streetReach)
	switch {
	case math.IsInf(metres, 1) && w == &n.index.Walking:
		return access.Place{}, invalid("this network has no map of the streets, so %s cannot be placed: give a stop", p.Position)
	case !ok:
		return access.Place{}, &FarError{Position: p.Position, Distance: metres, Swapped: n.isSwapped(p.Position)}
	}
	return access.Place{Point: anchor}, nil
}

// isSwapped reports whether a position is on the map once its latitude and longitude change places.
func (n *Network) isSwapped(p Position) (onMap bool) {
	if swapped := geo.FromDegrees(p.Lon, p.Lat); swapped != geo.Nowhere {
		_, _, onMap = n.index.Walking.Streets.Locate(swapped, streetReach)
	}
	return onMap
}
