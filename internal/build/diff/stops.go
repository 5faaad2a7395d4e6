package diff

import (
	"fmt"
	"math"
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// movedMetres is how far a stop must go to count as moved. Feeds redraw their stops by a few metres all the time.
const movedMetres = 25

// Stops are the stops that differ. One that has only a new id or a new name is the same stop.
type Stops struct {
	Added   []Stop `json:"added"`
	Removed []Stop `json:"removed"`
	Moved   []Stop `json:"moved"` // the furthest first
}

// Stop is a stop as the new artifact has it or, if it is removed, as the old one had.
type Stop struct {
	ID       string `json:"id"`
	Name     string `json:"name"`
	Position string `json:"position,omitempty"`
	Metres   int    `json:"metres,omitempty"` // how far it has moved; 0 if it has gained or lost its position
}

// Position writes a point as lat,lon, to about a metre. It is empty for geo.Nowhere.
func Position(p geo.Point) string {
	if p == geo.Nowhere {
		return ""
	}
	lat, lon := p.Degrees()
	return fmt.Sprintf("%.5f,%.5f", lat, lon)
}

func (s stop) describe() Stop { return Stop{ID: s.id, Name: s.name, Position: Position(s.point)} }

// place returns a stop with nothing but its position or, if it has none, its id.
func (s stop) place() stop {
	if s.point == geo.Nowhere {
		return stop{id: s.id}
	}
	return stop{point: s.point}
}

func matchStops(old, next []stop) []int {
	return match(old, next,
		func(s stop) stop { return stop{id: s.id, name: s.name, point: s.point} },
		func(s stop) stop { return stop{id: s.place().id, name: s.name, point: s.point} },
		func(s stop) stop { return stop{id: s.id} },
		stop.place)
}

func compareStops(old, next []stop, heirs []int) Stops {
	changes := Stops{Added: []Stop{}, Removed: []Stop{}, Moved: []Stop{}}
	for i, j := range heirs {
		if j == gone {
			changes.Removed = append(changes.Removed, old[i].describe())
		} else if metres, moved := move(old[i].point, next[j].point); moved {
			s := next[j].describe()
			s.Metres = metres
			changes.Moved = append(changes.Moved, s)
		}
	}
	for _, j := range unmatched(heirs, len(next)) {
		changes.Added = append(changes.Added, next[j].describe())
	}
	slices.SortStableFunc(changes.Moved, func(a, b Stop) int { return b.Metres - a.Metres })
	return changes
}

func move(from, to geo.Point) (metres int, moved bool) {
	if from == geo.Nowhere || to == geo.Nowhere {
		return 0, from != to
	}
	metres = int(math.Round(geo.Distance(from, to)))
	return metres, metres > movedMetres
}
