// Package model holds the plain values that the stages hand to each other.
// Every field is exported and flat, so that the stage cache can store any of them.
package model

// Seconds is a duration, or an instant counted from local midnight of the network's first date.
type Seconds int32

const (
	// Never is an infinity that survives addition: three of them still fit in a Seconds.
	Never Seconds = 1 << 29
	// Day is 24 hours. A calendar day on which the clocks change is not.
	Day Seconds = 24 * 3600
	// MaxEdge is the longest time of one edge or transfer, about 48 days.
	MaxEdge Seconds = 1 << 22
)

// Each kind of index has its own type, so that the compiler catches a mix-up.
type (
	// NodeID indexes Streets.Nodes.
	NodeID int32
	// VertexID is a vertex of the walking graph. Stop s is vertex s.
	VertexID int32
	// EdgeID indexes Footpaths.Edges.
	EdgeID int32
	// StopID indexes Places.Stops.
	StopID int32
	// StationID indexes Places.Stations.
	StationID int32
	// LineID indexes Timetable.Lines.
	LineID int32
)

// Progress receives the units of work done so far and their total, or 0 if that is unknown.
// A stage calls it from one goroutine at a time.
type Progress func(done, total int64)

// Report calls p, unless it is nil.
func (p Progress) Report(done, total int64) {
	if p != nil {
		p(done, total)
	}
}
