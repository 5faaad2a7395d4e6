package model

import "github.com/hubwalk/hubwalk/internal/base/geo"

// Streets is the walkable part of an OpenStreetMap extract, before stops are added and chains merged.
type Streets struct {
	Nodes []geo.Point   // in order of OSM id, so a tie broken by index is broken by id
	Ways  Lists[NodeID] // polylines of two nodes or more, walked in both directions
}

// EdgeKind says where an edge comes from.
type EdgeKind uint8

// The kinds of edge.
const (
	StreetEdge   EdgeKind = iota // a chain of OSM segments
	IslandEdge                   // the same, in a component of under 40 nodes
	LinkEdge                     // joins a stop or an entrance to the streets
	PathwayEdge                  // a row of pathways.txt
	TransferEdge                 // a transfer that a feed states
)

// Edge is a footpath between two vertices. Loops, parallel edges and times of 0 are allowed.
type Edge struct {
	From, To VertexID
	Time     Seconds
	Kind     EdgeKind
	OneWay   bool
}

// Snapping says how a stop joins the footpaths.
type Snapping uint8

// The outcomes of snapping.
const (
	Isolated   Snapping = iota // no street in reach
	Identified                 // it is a node under 5 m away
	Linked                     // linked to nodes within 100 m
	Split                      // linked to a new node on a segment within 100 m
	ByPathways                 // reached from an entrance of its station
)

// Footpaths is the paper's footpath graph G. Its first vertices are the stops, in order.
type Footpaths struct {
	Vertices int
	Edges    []Edge
	Snapped  []Snapping // one per stop
	// Terminals are the stops at which a walk may start or end, but through which none passes. They are in order.
	Terminals []StopID

	// A plain instance has no geometry and leaves these empty.
	Points []geo.Point      // one per vertex; geo.Nowhere if it has no position
	Shapes Lists[geo.Point] // one per edge: the points strictly between From and To
	Speed  geo.Speed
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
