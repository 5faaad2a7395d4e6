package render

import (
	"github.com/hubwalk/hubwalk/transit"
)

type collection struct {
	Type     string    `json:"type"`
	Features []feature `json:"features"`
	outcome
}

type feature struct {
	Type       string    `json:"type"`
	Geometry   *geometry `json:"geometry"` // null where no position is known
	Properties any       `json:"properties"`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// legProperties are flat, because map viewers show and filter only such. Many draw a line in its stroke.
type legProperties struct {
	Journey int          `json:"journey"`
	Leg     int          `json:"leg"`
	Mode    transit.Mode `json:"mode"`
	From    string       `json:"from"`
	To      string       `json:"to"`
	period
	Distance *float64 `json:"distance_metres,omitempty"`
	climb
	Line     string `json:"line,omitempty"`
	Headsign string `json:"headsign,omitempty"`
	rideMarks
	Stroke string `json:"stroke"`
}

const walkStroke, rideStroke = "#777777", "#1f5fbf"

func newCollection() collection { return collection{Type: "FeatureCollection", Features: []feature{}} }

func (c *collection) add(shape *geometry, properties any) {
	c.Features = append(c.Features, feature{"Feature", shape, properties})
}

func (a Answer) features() collection {
	c := newCollection()
	c.outcome = a.outcome()
	for i, j := range a.Journeys {
		for k, l := range j.Legs {
			full := legOf(l)
			c.add(lineString(full.Path), legProperties{
				Journey: i, Leg: k, Mode: l.Mode, From: placeName(l.From), To: placeName(l.To), period: full.period,
				Distance: full.Distance, climb: full.climb, Line: lineName(l.Line), Headsign: l.Headsign, rideMarks: full.rideMarks, Stroke: stroke(l),
			})
		}
	}
	return c
}

func lineString(path []coordinate) *geometry {
	switch len(path) {
	case 0:
		return nil
	case 1: // a LineString needs two positions
		path = append(path, path[0])
	}
	return &geometry{"LineString", path}
}

func stroke(l transit.Leg) string {
	switch {
	case l.Mode != transit.ModeRide:
		return walkStroke
	case l.Line.Color == "":
		return rideStroke
	default:
		return "#" + l.Line.Color
	}
}
