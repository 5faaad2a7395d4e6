package tile

import (
	"cmp"
	"slices"

	"github.com/hubwalk/hubwalk/transit"
)

const (
	mostStations = 12
	// leastWeight leaves out the stops of a single bus line.
	leastWeight = 2
	// stationsApart is the least distance between two stations on a tile, in pixels.
	stationsApart = 70
)

// weights says how many lines of buses a line of another vehicle counts for.
var weights = map[string]int{"train": 100, "metro": 30, "monorail": 30, "ferry": 10, "tram": 5}

// Stations are the stops and stations of a network, from the most important to the least.
type Stations []transit.Place

// RankStations orders the places that belong to no other by the lines that serve them.
func RankStations(n *transit.Network) (Stations, error) {
	places, err := n.Stops("")
	if err != nil {
		return nil, err
	}
	weight := map[string]int{}
	for _, place := range places {
		if place.Station != "" || place.Name == "" || !place.HasPosition {
			continue
		}
		lines, err := n.Lines(place)
		if err != nil {
			return nil, err
		}
		for _, line := range lines {
			weight[place.ID] += cmp.Or(weights[line.Vehicle()], 1)
		}
	}
	places = slices.DeleteFunc(places, func(p transit.Place) bool { return weight[p.ID] < leastWeight })
	slices.SortStableFunc(places, func(a, b transit.Place) int { return cmp.Compare(weight[b.ID], weight[a.ID]) })
	return places, nil
}

// On returns the most important of those on a tile. It passes over any that has the name of one before it, or is close to one.
func (s Stations) On(t Tile) (chosen []transit.Place) {
	box := t.box(0)
	for _, place := range s {
		p := place.Position
		if p.Lat < box.SouthWest.Lat || p.Lat >= box.NorthEast.Lat || p.Lon < box.SouthWest.Lon || p.Lon >= box.NorthEast.Lon {
			continue
		}
		crowds := func(other transit.Place) bool {
			return other.Name == place.Name || segment{t.project(p), t.project(other.Position)}.length() < stationsApart
		}
		if !slices.ContainsFunc(chosen, crowds) {
			chosen = append(chosen, place)
		}
		if len(chosen) == mostStations {
			break
		}
	}
	return chosen
}
