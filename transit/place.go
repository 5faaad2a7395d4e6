package transit

import (
	"math"
	"sort"
	"strconv"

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
}

// Point returns the place at a latitude and a longitude. It joins the nearest walkable street.
func Point(lat, lon float64) Place { return Place{Position: Position{lat, lon}, HasPosition: true} }

// place returns a stop or a station by its number in index.Names.
func (n *Network) place(i int) Place {
	names := &n.index.Names
	p := Place{
		ID: n.placeID(i), Name: n.placeName(i),
		Platform: text(n.places, i*index.PlaceTexts+index.PlacePlatform), IsStation: i >= n.info.Stops,
	}
	if point := names.Points[i]; point != geo.Nowhere {
		p.Position, p.HasPosition = position(point), true
	}
	if station := n.stationOf(i); station >= 0 {
		p.Station = n.placeID(station)
	}
	return p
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

func (n *Network) stop(stop model.StopID) Place {
	return n.place(int(n.index.Walking.StopVertex[stop]))
}

// atStop returns the place of one stop. It borrows the stop's number from the index, to save an allocation.
func (n *Network) atStop(stop model.StopID) access.Place {
	return access.Place{Stops: n.index.Walking.VertexStop}.Part(int(n.index.Walking.StopVertex[stop]))
}

// find returns the number of the stop, or else of the station, with exactly this id.
func (n *Network) find(id string) (int, bool) {
	for _, span := range [][2]int{{0, n.info.Stops}, {n.info.Stops, len(n.index.Names.Points)}} {
		i := span[0] + sort.Search(span[1]-span[0], func(i int) bool { return n.placeID(span[0]+i) >= id })
		if i < span[1] && n.placeID(i) == id {
			return i, true
		}
	}
	return 0, false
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
	case math.IsInf(metres, 1):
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
