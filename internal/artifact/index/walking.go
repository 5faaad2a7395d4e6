package index

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

type (
	// HubID numbers the hubs of one labeling.
	HubID = hublist.HubID
	// Hub is an entry of a label: a hub, and the time to walk to it or from it.
	Hub = hublist.Hub
)

// Side is one half of a labeling, H+ or H-. All its lists are in order of time.
type Side struct {
	Hubs  model.Lists[Hub]           // per stop: its label
	Stops model.Lists[hublist.Block] // per hub: the stops whose label holds it
}

// Labeling gives the walking time between any two stops as two hops, Out and then In.
type Labeling struct{ Out, In Side }

// Hubs returns the number of hubs.
func (l *Labeling) Hubs() int { return l.Out.Stops.Len() }

// Reversed returns the labeling of the reversed graph.
func (l *Labeling) Reversed() Labeling { return Labeling{Out: l.In, In: l.Out} }

// Upward holds model.Labels.UpOut or UpIn, from which any vertex gets its label.
type Upward struct{ Ends, To, Time narrow.Ints }

// Walking is the part of a network that does not depend on dates or trips.
type Walking struct {
	Counts Counts // only those of stops, transfers, the graph and the labels are set

	// Unrestricted labels the walking graph.
	Unrestricted Labeling
	// Restricted labels the transfer graph, so that one code serves both kinds of walking.
	// Its hubs are the stops, and each is its own. If Transfers has lists, a stop has no other out-hub, and is
	// the in-hub of all that it has a transfer to.
	Restricted Labeling
	// Transfers is that graph again, per stop: lists this short are quicker to follow than blocks. A stop
	// with none has one to itself, which spares a branch that the processor cannot predict.
	// There are no lists at all if the graph is too large for them.
	Transfers model.Lists[hublist.Entry]

	StopVertex []model.VertexID // per stop
	VertexStop []model.StopID   // the inverse
	Snapped    []model.Snapping // per stop
	HubVertex  narrow.Ints      // per unrestricted hub
	// Terminals are the stops through which no unrestricted walk passes, in order. Whoever rides to one may
	// walk on, and whoever walks to one may not.
	Terminals []model.StopID

	Streets streets.Graph
	// These serve points on the streets. Without geometry they hold no values.
	VertexHub   narrow.Ints // per vertex: its HubID plus 1, or 0 if it is in no stop's label
	UpOut, UpIn Upward
}

// Meet returns the least sum of a label's time and the time at its hub, or model.Never.
func Meet(label []Hub, atHub []model.Seconds) model.Seconds {
	best := model.Never
	for _, hub := range label {
		best = min(best, hub.Time+atHub[hub.ID])
	}
	return best
}
