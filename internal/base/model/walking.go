package model

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

// Traveller says who is on the way. An empty one is OnFoot.
type Traveller string

// The travellers.
const (
	OnFoot     Traveller = "foot"
	Wheelchair Traveller = "wheelchair"
	Bicycle    Traveller = "bicycle"
)

// EdgeKind says where an edge comes from.
type EdgeKind uint8

// The kinds of edge.
const (
	StreetEdge   EdgeKind = iota // a chain of OSM segments
	IslandEdge                   // the same, in a component that is too small or that no stop joins
	LinkEdge                     // joins a stop or an entrance to the streets
	PathwayEdge                  // a walk within a station
	TransferEdge                 // a transfer that a feed states
)

// Edge is a footpath between two vertices. Loops, parallel edges and times of 0 are allowed.
type Edge struct {
	From, To VertexID
	Time     Seconds
	Kind     EdgeKind
	OneWay   bool
	// Underground streets are a last resort for a point that joins the footpaths. The model Paper has none.
	Underground bool
	// Overhead streets are passed over by a point that has one on the ground nearly as close. Paper has none either.
	Overhead bool
	// AcrossSquare streets are lines across a square, which the map does not have.
	AcrossSquare bool
	// ExtraBack is how much longer the way back takes, as up a slope or against a one-way street. It may be negative.
	ExtraBack Seconds
}

// BackTime returns the time from To to From, if the edge is not OneWay.
func (e Edge) BackTime() Seconds { return e.Time + e.ExtraBack }

// Snapping says how a stop joins the footpaths.
type Snapping uint8

// The outcomes of snapping.
const (
	Isolated   Snapping = iota // no street in reach
	Identified                 // it is a node under 5 m away
	Linked                     // linked to one or more nodes within 100 m
	Split                      // linked to a new node on a segment within 100 m
	ByPathways                 // reached through its station
)

// Footpaths is the paper's footpath graph G. Its first vertices are the stops, in order.
type Footpaths struct {
	Model    Model
	Vertices int
	Edges    []Edge
	Snapped  []Snapping // one per stop
	// Terminals are the stops at which a walk may start or end, but through which none passes. They are in order.
	Terminals []StopID

	// A plain instance has no geometry and leaves these empty.
	Points []geo.Point      // one per vertex; geo.Nowhere if it has no position
	Shapes Lists[geo.Point] // one per edge: the points strictly between From and To
	Speed  geo.Speed

	// Stretches has a list for each edge, which is empty unless it is a street or an island. There are none without a map.
	Stretches Lists[Stretch]
	Gazetteer Gazetteer
	// Climbs has one item per edge, or none without heights.
	Climbs []Climb
	// Metres is the length of the streets and islands, and MetresWithHeights the part of it whose slope is known.
	Metres, MetresWithHeights float64
}

// Stretch is some consecutive segments of an edge that have one description.
type Stretch struct {
	Segments int32
	Description
}

// Climb is how far an edge rises and falls in all, from its From to its To, in metres.
type Climb struct{ Ascent, Descent float32 }

// IsTerminal reports whether no walk passes through a vertex.
func (f *Footpaths) IsTerminal(v VertexID) bool {
	_, found := slices.BinarySearch(f.Terminals, StopID(v))
	return found
}

// Transfer is a directed walk between two different stops.
type Transfer struct {
	From, To StopID
	Time     Seconds
}

// Arc is an entry of an adjacency list or of a hub label.
type Arc struct {
	To   VertexID
	Time Seconds
}

// Labels is a hub labeling of the walking graph.
type Labels struct {
	// Order lists all vertices, the most important first. A hub never comes after a vertex that it serves.
	Order []VertexID
	// Out and In are the paper's H+ and H- for each stop, in no particular order.
	// Every stop is its own hub at 0 s.
	Out, In Lists[Arc]
	// UpOut and UpIn give any vertex its out-hubs and in-hubs. The list of a core vertex is its whole
	// label and starts with the vertex itself. Any other vertex lists its arcs to (UpOut) or from (UpIn)
	// more important vertices: its label is itself plus their labels, shifted by the arcs' times.
	UpOut, UpIn Lists[Arc]
}
