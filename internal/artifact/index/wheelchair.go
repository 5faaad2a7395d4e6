package index

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Wheelchair is what a network holds for that traveller. It is empty unless Meta.Wheelchair is set.
type Wheelchair struct {
	// Walking is the step-free graph and its labels. It numbers the stops as the network's own does.
	Walking      Walking
	Stops, Trips []model.Accessibility
}

// Closed counts the stops and the trips that are not accessible.
func (w *Wheelchair) Closed() int {
	var tally Tally
	for _, a := range slices.Concat(w.Stops, w.Trips) {
		tally.Add(a)
	}
	return tally.Inaccessible
}

// WheelchairMeta describes the step-free graph.
type WheelchairMeta struct {
	Counts Counts    `json:"counts"` // as in Walking
	Speed  geo.Speed `json:"speed"`
	Closed int       `json:"closed"` // as Wheelchair.Closed counts
}

// Tally counts stops or trips by what their feed says of wheelchairs, or of bicycles.
type Tally struct {
	Accessible   int `json:"accessible"`
	Inaccessible int `json:"inaccessible"`
	Unknown      int `json:"unknown"`
}

// Add counts one more.
func (t *Tally) Add(a model.Accessibility) {
	*[...]*int{model.UnknownAccessibility: &t.Unknown, model.Accessible: &t.Accessible, model.Inaccessible: &t.Inaccessible}[a]++
}

// Total returns how many are counted.
func (t Tally) Total() int { return t.Accessible + t.Inaccessible + t.Unknown }

func (n *Network) validWheelchair() bool {
	w, m := &n.Wheelchair, &n.Meta
	known := func(a model.Accessibility) bool { return a <= model.Inaccessible }
	return m.Wheelchair == nil || len(w.Stops) == m.Stops && len(w.Trips) == m.Trips && every(w.Stops, known) && every(w.Trips, known) &&
		w.Closed() == m.Wheelchair.Closed
}
