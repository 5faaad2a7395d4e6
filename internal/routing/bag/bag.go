// Package bag stores the labels of the searches that keep several per place. What dominates what is up to each search.
package bag

import (
	"slices"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/constraints"
	"github.com/hubwalk/hubwalk/internal/routing/lanes"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Store holds many bags in one array. The zero value is ready for Reset.
type Store[Label any] struct {
	// Changed holds the bags that have gained a label, until the search clears it.
	Changed lanes.Set

	spans  []span
	labels []Label
	used   []int32 // the bags that are not empty
}

type span struct{ start, size, room int32 }

const firstRoom = 4

// Reset makes so many empty bags.
func (s *Store[Label]) Reset(bags int) {
	for _, bag := range s.used {
		s.spans[bag] = span{}
	}
	s.labels, s.used = s.labels[:0], s.used[:0]
	if len(s.spans) < bags {
		s.spans = make([]span, bags)
	}
	s.Changed.Reset(bags)
}

// At returns the labels of a bag, in the order in which they came.
func (s *Store[Label]) At(bag int32) []Label {
	at := &s.spans[bag]
	return s.labels[at.start : at.start+at.size]
}

// Open returns the labels of a bag and one more place. The search puts those that stay first, and then calls Close.
func (s *Store[Label]) Open(bag int32) []Label {
	at := &s.spans[bag]
	if at.room == 0 {
		s.used = append(s.used, bag)
	}
	if at.size == at.room {
		s.labels = grow(at, s.labels)
	}
	return s.labels[at.start : at.start+at.size+1]
}

// Close keeps the first so many labels of a bag that has gained one.
func (s *Store[Label]) Close(bag int32, size int) {
	s.spans[bag].size = int32(size)
	s.Changed.Add(int(bag))
}

// grow moves a full span to the end of its array, where it has twice the room. It returns the array.
func grow[Label any](at *span, labels []Label) []Label {
	old := labels[at.start : at.start+at.size]
	at.start, at.room = int32(len(labels)), max(2*at.room, firstRoom)
	labels = slices.Grow(labels, int(at.room))[:at.start+at.room]
	copy(labels[at.start:], old)
	return labels
}

// Bytes returns the memory of the labels.
func (s *Store[Label]) Bytes() int { return scratch.Bytes(s.labels) }

// Waiting holds the labels that may board in a round, by stop. They are set aside, since the round may push them out of
// their bags before they have boarded. The zero value is ready for Reset.
type Waiting[Label any] struct {
	// Stops are the marked stops: those at which someone waits.
	Stops []model.StopID

	spans  []span
	labels []Label
}

// Reset lets nobody wait at any of so many stops.
func (w *Waiting[Label]) Reset(stops int) {
	for _, stop := range w.Stops {
		w.spans[stop] = span{}
	}
	w.Stops, w.labels = w.Stops[:0], w.labels[:0]
	if len(w.spans) < stops {
		w.spans = make([]span, stops)
	}
}

// Add lets a label wait at a stop, after those that are there.
func (w *Waiting[Label]) Add(stop model.StopID, l Label) {
	at := &w.spans[stop]
	if at.size == 0 {
		w.Stops = append(w.Stops, stop)
	}
	if at.size == at.room {
		w.labels = grow(at, w.labels)
	}
	w.labels[at.start+at.size] = l
	at.size++
}

// Len returns how many wait at a stop.
func (w *Waiting[Label]) Len(stop model.StopID) int { return int(w.spans[stop].size) }

// At returns them. Add may move them.
func (w *Waiting[Label]) At(stop model.StopID) []Label {
	at := &w.spans[stop]
	return w.labels[at.start : at.start+at.size]
}

// Bytes returns the memory of the labels.
func (w *Waiting[Label]) Bytes() int { return scratch.Bytes(w.labels) }

// Rides holds the rides of all labels, each with the one before it.
type Rides struct{ steps []step }

type step struct {
	search.Ride
	previous route.RideID
}

// Reset forgets all rides.
func (r *Rides) Reset() { r.steps = r.steps[:0] }

// Next returns the number that the next ride will have.
func (r *Rides) Next() route.RideID { return route.RideID(len(r.steps)) }

// Add notes the ride of a ticket to a position of the open route, and returns its number.
func (r *Rides) Add(open *route.Route, t *constraints.Ticket, position int) route.RideID {
	r.steps = append(r.steps, step{previous: t.Previous})
	r.steps[len(r.steps)-1].Set(open, t, position)
	return r.Next() - 1
}

// Trace adds to journeys the one that ends with a ride, for the request that found it.
func (r *Rides) Trace(request *search.Request, last route.RideID, journeys *search.Journeys) {
	for id := last; id != route.NoRide; id = r.steps[id].previous {
		journeys.Items = append(journeys.Items, r.steps[id].Ride)
	}
	request.Close(journeys)
}

// Bytes returns the memory of the rides.
func (r *Rides) Bytes() int { return scratch.Bytes(r.steps) }
