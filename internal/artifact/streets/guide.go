package streets

import (
	"errors"
	"fmt"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Guide reads the gazetteer of a graph that has one, and keeps the blocks that it has inflated. It is safe for concurrent use.
type Guide struct {
	g                *Graph
	names, stretches *texts.Reader
}

// NewGuide returns a guide that has read nothing yet.
func (g *Graph) NewGuide() *Guide {
	return &Guide{g: g, names: texts.NewReader(&g.Gazetteer.Names), stretches: texts.NewReader(&g.Gazetteer.Stretches)}
}

// Name returns the text of a name.
func (u *Guide) Name(id model.NameID) (string, error) {
	switch {
	case id == model.NoName:
		return "", nil
	case id < 0 || texts.Blocks(int(id)+1) > u.g.Gazetteer.Names.Len():
		return "", fmt.Errorf("streets: there is no name %d", id)
	}
	return u.names.At(int(id))
}

// StreetNames returns how many of the names are the map's. They come first.
func (u *Guide) StreetNames() int { return u.g.Gazetteer.PlaceEnds.Len() }

// Places returns a point on each of the separate streets that bear one of those names, the largest first.
func (u *Guide) Places(id model.NameID) []geo.Point {
	z := &u.g.Gazetteer
	start, end := z.PlaceEnds.Span(int(id))
	end = min(end, len(z.Places))
	return z.Places[min(start, end):end]
}

func (u *Guide) stretchesOf(e model.EdgeID) (stretchReader, error) {
	text, err := u.stretches.At(int(e))
	return stretchReader{text: text}, err
}

// Named visits the stretches with a name from a south-west to a north-east corner, and some near them, until visit fails.
// Each line is valid until the next.
func (u *Guide) Named(southWest, northEast geo.Point, visit func(way model.Description, line []geo.Point) error) (err error) {
	u.g.view(southWest, northEast, 0, func(e model.EdgeID, line []geo.Point) bool {
		var stretches stretchReader
		stretches, err = u.stretchesOf(e)
		for start := 0; start < len(line)-1 && err == nil; {
			way, end := stretches.at(start), start+1
			for end < len(line)-1 && stretches.at(end) == way {
				end++
			}
			if way.Name != model.NoName {
				err = visit(way, line[start:end+1])
			}
			start = end
		}
		return err == nil
	})
	return err
}

// Verify reads the whole gazetteer, and checks that all it refers to is there.
func (u *Guide) Verify() error {
	z := &u.g.Gazetteer
	if !z.PlaceEnds.Divides(u.StreetNames(), len(z.Places)) ||
		!slices.IsSortedFunc(z.Spots, func(a, b model.Spot) int { return compareSpot(a, b.Point) }) {
		return errors.New("streets: the places of the names, or the entrances, are out of order")
	}
	last := model.NameID(max(u.StreetNames()-1, 0))
	for _, spot := range z.Spots {
		last = max(last, spot.Entrance)
	}
	for e := range model.EdgeID(u.g.Edges()) {
		stretches, err := u.stretchesOf(e)
		if err != nil {
			return err
		}
		for stretches.text != "" {
			last = max(last, stretches.at(stretches.end).Name)
		}
	}
	for id := range last {
		if _, err := u.Name(id + 1); err != nil {
			return err
		}
	}
	return nil
}
