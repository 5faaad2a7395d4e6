package model

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// Streets is the part of an OpenStreetMap extract that one may walk or cycle, before stops are added and chains merged.
type Streets struct {
	Nodes   []geo.Point   // in order of OSM id, so a tie broken by index is broken by id
	Ways    Lists[NodeID] // polylines of two nodes or more, walked in both directions unless they are NoFoot
	Traits  []WayTraits   // one per way, or none if no way has any
	Details []WayDetails  // likewise
	// Obstacles are the nodes that one passes on foot but not in a wheelchair, and BicycleObstacles not with a bicycle.
	// They are in order.
	Obstacles, BicycleObstacles []NodeID
	Squares                     []Square
	Gazetteer                   Gazetteer
}

// WayID is an index into Streets.Ways.
type WayID int32

// Square is an area that may be crossed in any direction: a square, a hall or a platform.
type Square struct {
	// Outline is the ways that together form its rings. A ring inside another is a hole.
	Outline []WayID
	Traits  WayTraits
	Details WayDetails
}

// WayTraits is a set of the things about a way that decide who may join it or use it.
type WayTraits uint8

// The traits of a way.
const (
	Underground WayTraits = 1 << iota // a tunnel, or on a level below the street
	BusPlatform
	TramPlatform
	NoWheelchair
	Overhead     // a bridge, or on a level above the street
	AcrossSquare // not on the map, but drawn by the stage snap
	NoFoot       // only for riding a bicycle: one cannot push it here
	NoBicycle    // not even for pushing one
)

// WayDetails says what a way is called, and how it is cycled.
type WayDetails struct {
	Description
	Riding Riding
}

// Riding says in which directions a bicycle may be ridden along a way, and on what. Otherwise it is pushed.
type Riding uint8

// The parts of a Riding. Forward is in the order of the way's nodes.
const (
	RideForward Riding = 1 << iota
	RideBackward
	Unpaved

	RideBothWays = RideForward | RideBackward
)

// Reversed returns the riding of the way turned round.
func (r Riding) Reversed() Riding { return r&^RideBothWays | r&RideForward<<1 | r&RideBackward>>1 }

// Way is one of Streets.Ways, with all that is known of it.
type Way struct {
	Nodes  []NodeID
	Traits WayTraits
	WayDetails
}

// Way returns a way, without copying its nodes.
func (s *Streets) Way(id WayID) Way {
	way := Way{Nodes: s.Ways.At(int(id))}
	if int(id) < len(s.Traits) {
		way.Traits = s.Traits[id]
	}
	if int(id) < len(s.Details) {
		way.WayDetails = s.Details[id]
	}
	return way
}

// AddWay appends a way to streets that have Traits and Details for all their others.
func (s *Streets) AddWay(way Way) {
	s.Ways.Add(way.Nodes...)
	s.Traits, s.Details = append(s.Traits, way.Traits), append(s.Details, way.WayDetails)
}

// Recut returns streets with the same nodes, in which each way has given place to those that cut adds for it.
func (s *Streets) Recut(cut func(id WayID, way Way, add func(Way))) *Streets {
	ways := s.Ways.Len()
	out := *s
	out.Nodes, out.Squares = slices.Clip(s.Nodes), nil
	out.Ways = Lists[NodeID]{Ends: make([]uint32, 0, ways), Items: make([]NodeID, 0, len(s.Ways.Items))}
	out.Traits, out.Details = make([]WayTraits, 0, ways), make([]WayDetails, 0, ways)
	first, add := make([]WayID, ways+1), out.AddWay
	for id := range WayID(ways) {
		cut(id, s.Way(id), add)
		first[id+1] = WayID(out.Ways.Len())
	}
	for _, square := range s.Squares {
		var outline []WayID
		for _, id := range square.Outline {
			for piece := first[id]; piece < first[id+1]; piece++ {
				outline = append(outline, piece)
			}
		}
		square.Outline = outline
		out.Squares = append(out.Squares, square)
	}
	return &out
}

// Walkable returns the streets without the ways that are NoFoot, and without the nodes that only those have.
func (s *Streets) Walkable() *Streets {
	if !slices.ContainsFunc(s.Traits, func(t WayTraits) bool { return t&NoFoot != 0 }) {
		return s
	}
	out := s.Recut(func(_ WayID, way Way, add func(Way)) {
		if way.Traits&NoFoot == 0 {
			add(way)
		}
	})
	const unused NodeID = -1
	number := slices.Repeat([]NodeID{unused}, len(s.Nodes))
	for _, n := range out.Ways.Items {
		number[n] = n
	}
	out.Nodes = make([]geo.Point, 0, len(s.Nodes))
	for n, p := range s.Nodes {
		if number[n] != unused {
			number[n], out.Nodes = NodeID(len(out.Nodes)), append(out.Nodes, p)
		}
	}
	renumber := func(nodes []NodeID) []NodeID {
		for i, n := range nodes {
			nodes[i] = number[n]
		}
		return slices.DeleteFunc(nodes, func(n NodeID) bool { return n == unused })
	}
	out.Ways.Items = renumber(out.Ways.Items)
	out.Obstacles, out.BicycleObstacles = renumber(slices.Clone(s.Obstacles)), renumber(slices.Clone(s.BicycleObstacles))
	return out
}
