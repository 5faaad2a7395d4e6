package motis

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/hubwalk/hubwalk/transit"
)

// mode is a value of MOTIS's Mode.
type mode = string

const (
	walk  mode = "WALK"
	bike  mode = "BIKE"
	other mode = "OTHER"
)

// typeModes has the extended values of route_type that MOTIS tells from others of their vehicle.
var typeModes = map[int]mode{
	101: "HIGHSPEED_RAIL", 102: "LONG_DISTANCE", 104: "LONG_DISTANCE", 105: "NIGHT_RAIL", 109: "SUBURBAN", 300: "SUBURBAN",
}

// vehicleModes has the names of transit.Line.Vehicle.
var vehicleModes = map[string]mode{
	"tram": "TRAM", "cable tram": "TRAM", "metro": "SUBWAY", "monorail": "SUBWAY", "train": "REGIONAL_RAIL",
	"bus": "BUS", "trolleybus": "BUS", "coach": "COACH", "ferry": "FERRY", "plane": "AIRPLANE",
	"aerial lift": "AERIAL_LIFT", "funicular": "FUNICULAR", "taxi": "ODM",
}

func modeOf(line transit.Line) mode {
	return cmp.Or(typeModes[line.Type], vehicleModes[line.Vehicle()], other)
}

// routeTypes lists the values of route_type by their mode, from the unknown one to the last of the extended ones.
var routeTypes = func() map[mode][]string {
	types := map[mode][]string{}
	for kind := -1; kind < 1800; kind++ {
		m := modeOf(transit.Line{Type: kind})
		types[m] = append(types[m], strconv.Itoa(kind))
	}
	return types
}()

// standsFor has the modes of a request that no line has: groups, former names, and those of the streets.
var standsFor = map[mode][]mode{
	"TRANSIT":            slices.Collect(maps.Keys(routeTypes)),
	"RAIL":               {"HIGHSPEED_RAIL", "LONG_DISTANCE", "NIGHT_RAIL", "REGIONAL_RAIL", "SUBURBAN", "SUBWAY"},
	"REGIONAL_FAST_RAIL": {"REGIONAL_RAIL"}, "METRO": {"SUBURBAN"}, "AREAL_LIFT": {"AERIAL_LIFT"}, "CABLE_CAR": {"AERIAL_LIFT"},
	walk: nil, bike: nil, "FLEX": nil, "RIDE_SHARING": nil,
}

var transitModes = slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(routeTypes)), maps.Keys(standsFor))))

// modeSet holds the modes of the lines that a request allows. Nil allows all.
type modeSet map[mode]bool

// modes reads a list of the modes of lines.
func (p *parameters) modes(name string) modeSet {
	given, stated := p.choices(name, transitModes...)
	set := modeSet{}
	for _, m := range given {
		for _, member := range standsFor[m] {
			set[member] = true
		}
		if routeTypes[m] != nil {
			set[m] = true
		}
	}
	if !stated || len(set) == len(routeTypes) {
		return nil
	}
	return set
}

func (s modeSet) allowsAny(modes []mode) bool {
	return s == nil || slices.ContainsFunc(modes, func(m mode) bool { return s[m] })
}

// restrict lets a search ride only these modes.
func (s modeSet) restrict(o *transit.Options) {
	if s == nil {
		return
	}
	var types []string
	for _, m := range slices.Sorted(maps.Keys(s)) { // the same text finds the same view of the timetable
		types = append(types, routeTypes[m]...)
	}
	o.Vehicles = strings.Join(types, ",")
	if len(s) == 0 {
		o.MaxRides = transit.None
	}
}
