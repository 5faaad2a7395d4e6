// Package pace scales the walks of a street profile to another speed.
//
// Each half of a walk, to its hub and from it, is rounded up by itself. So a walk may come out up to 2 s longer than its
// scaled time, and Rounding longer than two walks by way of another stop.
package pace

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/scratch"
)

// Rounding is the most by which a scaled walk is longer than two that lead by way of another stop.
const Rounding model.Seconds = 1

// Pace is the ratio of two speeds, in whole metres an hour so that all processors agree. The zero value scales nothing.
type Pace struct{ built, wanted int64 }

// New returns the pace of someone who walks at one speed on a graph that was built for another.
func New(built, wanted geo.Speed) Pace {
	p := Pace{int64(math.Round(1000 * float64(built))), int64(math.Round(1000 * float64(wanted)))}
	if p.built == p.wanted {
		return Pace{}
	}
	return p
}

// Scales reports whether the pace is not the graph's own.
func (p Pace) Scales() bool { return p != Pace{} }

// Slower reports whether walks take longer than on the graph.
func (p Pace) Slower() bool { return p.wanted < p.built }

// Time scales a time of the graph, and rounds it up.
func (p Pace) Time(t model.Seconds) model.Seconds {
	if !p.Scales() || t >= model.Never {
		return t
	}
	return model.Seconds(min((int64(t)*p.built+p.wanted-1)/p.wanted, int64(model.Never)))
}

// Within returns the longest time of the graph that Time scales to no more than t, which must not be negative.
func (p Pace) Within(t model.Seconds) model.Seconds {
	if !p.Scales() {
		return t
	}
	return model.Seconds(min(int64(t)*p.wanted/p.built, int64(model.Never)))
}

// Label scales a label in place.
func (p Pace) Label(label []index.Hub) {
	for i := 0; p.Scales() && i < len(label); i++ {
		label[i].Time = p.Time(label[i].Time)
	}
}

// Labels are those of a street profile's stops, at a pace.
type Labels struct {
	Pace
	Unrestricted, Restricted *index.Labeling
}

// Own returns the labels of a graph as they are.
func Own(w *index.Walking) Labels {
	return Labels{Unrestricted: &w.Unrestricted, Restricted: &w.Restricted}
}

// Labels returns a scaled copy of a graph's labels.
func (p Pace) Labels(w *index.Walking) Labels {
	labeling := func(l *index.Labeling) *index.Labeling {
		return &index.Labeling{Out: p.side(&l.Out), In: p.side(&l.In)}
	}
	return Labels{p, labeling(&w.Unrestricted), labeling(&w.Restricted)}
}

func (p Pace) side(own *index.Side) (scaled index.Side) {
	scaled.Hubs = model.Lists[index.Hub]{Ends: own.Hubs.Ends, Items: append([]index.Hub(nil), own.Hubs.Items...)}
	p.Label(scaled.Hubs.Items)
	scaled.Stops.Items = make([]hublist.Block, 0, len(own.Stops.Items))
	for hub := range own.Stops.Len() {
		scaled.Stops.Items = hublist.AppendRetimed(scaled.Stops.Items, own.Stops.At(hub), p.Time)
		scaled.Stops.Add()
	}
	return scaled
}

// Bytes returns the memory of the labels.
func (l Labels) Bytes() (n int) {
	for _, side := range [...]*index.Side{&l.Unrestricted.Out, &l.Unrestricted.In, &l.Restricted.Out, &l.Restricted.In} {
		n += scratch.Bytes(side.Hubs.Items) + scratch.Bytes(side.Stops.Items) + scratch.Bytes(side.Stops.Ends)
	}
	return n
}

// Landmarks returns lower bounds that hold at the pace, given those of the graph, which may be nil.
// A faster walker gains at most the same share of a whole journey as of a walk.
func (p Pace) Landmarks(own *index.Landmarks) *index.Landmarks {
	if own == nil || p.wanted <= p.built {
		return own
	}
	return &index.Landmarks{Stops: p.table(own.Stops), Hubs: p.table(own.Hubs)}
}

func (p Pace) table(own landmark.Table) landmark.Table {
	scaled := make(landmark.Table, len(own))
	for i := range own {
		for potential := range own[i] {
			for lane, level := range &own[i][potential] {
				scaled[i][potential][lane] = landmark.Least(int64(level) * p.built / p.wanted)
			}
		}
	}
	return scaled
}
