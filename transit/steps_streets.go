package transit

import (
	"context"
	"fmt"
	"math"
	"strings"
	"sync"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/names"
)

// describingMetres is how far from a point its street may be.
const describingMetres = 100

// gazetteer holds what has been read of the streets' names. It is empty until an answer shows one.
type gazetteer struct {
	guides sync.Map // a *streets.Guide for each *streets.Graph

	mutex sync.Mutex
	index *names.Index // by model.NameID
}

func (z *gazetteer) guideTo(graph *streets.Graph) *streets.Guide {
	guide, known := z.guides.Load(graph)
	if !known {
		guide, _ = z.guides.LoadOrStore(graph, graph.NewGuide())
	}
	return guide.(*streets.Guide)
}

func (z *gazetteer) indexOf(guide *streets.Guide) *names.Index {
	z.mutex.Lock()
	defer z.mutex.Unlock()
	if z.index == nil {
		z.index = names.New(guide.StreetNames(), guide.StreetNames(), func(i int) names.Entry {
			entry := names.Entry{Point: geo.Nowhere, Station: -1}
			if len(guide.Places(model.NameID(i))) > 0 { // an entrance has a name, and is no street
				entry.Name = nameIn(guide, model.NameID(i))
			}
			return entry
		})
	}
	return z.index
}

// nameIn returns the text of a name. It may only be called under read.
func nameIn(guide *streets.Guide, id model.NameID) string {
	name, err := guide.Name(id)
	if err != nil {
		panic(damage{err})
	}
	return name
}

// withGuide is read for the names of the streets on foot. It does nothing if the artifact has none.
func (n *Network) withGuide(f func(*streets.Guide) error) error {
	return n.read(func() error {
		if graph := &n.index.Walking.Streets; graph.HasNames() {
			return f(n.gazetteer.guideTo(graph))
		}
		return nil
	})
}

// FindStreets returns up to count streets whose name is like a text, the best first, by the rules for the names of stops.
// Each has a position near its middle. Streets that share a name, as in two villages, come one by one, the largest first.
func (n *Network) FindStreets(text string, count int) (found []Street, err error) {
	if count < 1 {
		return nil, invalid("ask for at least 1 street, not %d", count)
	}
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	err = n.withGuide(func(guide *streets.Guide) error {
		for _, i := range n.gazetteer.indexOf(guide).Search(text) {
			for _, p := range guide.Places(model.NameID(i)) {
				if len(found) == count {
					return nil
				}
				found = append(found, Street{Name: nameIn(guide, model.NameID(i)), Position: position(p)})
			}
		}
		return nil
	})
	return found, err
}

// StreetAt returns the nearest street with a name, at its nearest position. If none is within 100 m, ok is false.
func (n *Network) StreetAt(at Position) (street Street, ok bool, err error) {
	origin := geo.FromDegrees(at.Lat, at.Lon)
	if origin == geo.Nowhere {
		return Street{}, false, invalid("%s is not a latitude and a longitude", at)
	}
	plane, least := geo.Around(origin), float64(describingMetres)
	err = n.withGuide(func(guide *streets.Guide) error {
		southWest, northEast := plane.Point(-least, -least), plane.Point(least, least)
		if southWest.Lon > northEast.Lon { // the antimeridian lies between them
			southWest.Lon, northEast.Lon = -geo.HalfTurn, geo.HalfTurn
		}
		return damaged(guide.Named(southWest, northEast, func(way model.Description, line []geo.Point) error {
			for i, p := range line[1:] {
				if x, y := plane.Nearest(line[i], p); math.Hypot(x, y) < least {
					street, ok, least = Street{nameIn(guide, way.Name), position(plane.Point(x, y))}, true, math.Hypot(x, y)
				}
			}
			return nil
		}))
	})
	return street, ok && err == nil, err
}

// NamedStreets calls draw with each piece of a named street in a box, and with some just outside it. A piece ends at
// a junction at the latest. The main streets are those from tertiary roads up, with their sidewalks.
//
// draw must not keep the line, nor call the network's methods.
func (n *Network) NamedStreets(ctx context.Context, box Box, draw func(name string, main bool, line []Position)) error {
	southWest, northEast, err := box.corners()
	if err != nil {
		return err
	}
	return n.withGuide(func(guide *streets.Guide) error {
		var line []Position
		err := guide.Named(southWest, northEast, func(way model.Description, points []geo.Point) error {
			line = appendPositions(line[:0], points)
			draw(nameIn(guide, way.Name), way.Kind == model.MainStreetWay, line)
			return ctx.Err()
		})
		if ctx.Err() != nil {
			return ctx.Err()
		}
		return damaged(err)
	})
}

// damaged marks an error, if there is one, as a fault of the artifact.
func damaged(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", ErrCorrupt, err)
}
