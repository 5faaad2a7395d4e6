// Package directions divides a walk into the steps that one would tell a stranger.
//
// It cuts the walk wherever the way changes or one turns at a junction (cut.go), leaves the pieces of a few metres to
// their neighbours, and joins again those between which nothing is then left to say (this file). turns.go judges angles.
package directions

import (
	"math"

	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

const (
	// A piece under shortMetres is no step of its own. One that is not on the map may be longer: nobody needs telling
	// how to get from a door or a stop to the street in front of it.
	shortMetres, shortUnmappedMetres = 10, 25
	// maxMergedMetres is the most that short pieces in a row may add to a step.
	maxMergedMetres = 25
	// Nor is a piece under passedMetres a step, if one gets through it by going straight on.
	passedMetres = 20
)

// Step is a part of a walk along which there is nothing to decide.
type Step struct {
	Way      model.Description
	Entrance model.NameID
	// Start is the corner at which it starts. It ends where the next one does.
	Start  int
	Metres float64
	// Angle is the turn at its start, in degrees to the right, and Bearing the direction after it, clockwise from north.
	Angle, Bearing float64
}

// Writer is the scratch memory for making steps. It serves one goroutine at a time.
type Writer struct {
	streets.Course
	metres []float64 // by corner, from the start
	pieces []piece
	steps  []Step
}

// Steps returns those of the Course, which add up to its length. They are valid until the next call.
func (w *Writer) Steps() []Step {
	w.steps = w.steps[:0]
	if len(w.Corners) < 2 {
		return nil
	}
	w.measure()
	w.cut()
	w.dropShort()
	w.dropPassed()
	w.join()
	for i := range w.steps {
		step, end := &w.steps[i], len(w.Corners)-1
		if i+1 < len(w.steps) {
			end = w.steps[i+1].Start
		}
		step.Metres = w.metres[end] - w.metres[step.Start]
	}
	return w.steps
}

func (w *Writer) measure() {
	w.metres = append(w.metres[:0], 0)
	for i, corner := range w.Corners[1:] {
		w.metres = append(w.metres, w.metres[i]+geo.Distance(w.Corners[i].Point, corner.Point))
	}
}

func (w *Writer) length(p piece) float64 { return w.metres[p.end] - w.metres[p.start] }

// isNotable reports whether a piece has stairs, a lift or an entrance, which matter however short it is.
func (p piece) isNotable() bool { return p.entrance != model.NoName || changesLevel(p.Way.Kind) }

// isShort reports whether a piece needs no step.
func (w *Writer) isShort(p piece) bool {
	switch {
	case p.isNotable():
		return false
	case p.Unmapped:
		return w.length(p) < shortUnmappedMetres
	}
	return w.length(p) < shortMetres
}

func changesLevel(kind model.WayKind) bool {
	return kind == model.StepsWay || kind == model.EscalatorWay || kind == model.LiftWay
}

// dropShort removes the short pieces. Where several in a row would be too much, or are all there is, the longest stays.
func (w *Writer) dropShort() {
	all, kept := w.pieces, w.pieces[:0]
	for i := 0; i < len(all); {
		if !w.isShort(all[i]) {
			kept, i = append(kept, all[i]), i+1
			continue
		}
		longest, metres := i, 0.0
		for ; i < len(all) && w.isShort(all[i]) && metres <= maxMergedMetres; i++ {
			if w.weight(all[i]) > w.weight(all[longest]) {
				longest = i
			}
			metres += w.weight(all[i])
		}
		if metres > maxMergedMetres || len(kept) == 0 && i == len(all) {
			kept = append(kept, all[longest])
		}
	}
	w.pieces = kept
}

// weight is a piece's length, of which little counts if it is not on the map.
func (w *Writer) weight(p piece) float64 {
	if p.Unmapped {
		return w.length(p) / shortUnmappedMetres
	}
	return w.length(p)
}

// dropPassed removes the pieces that one passes through straight on, in a few more metres, with nothing to do.
func (w *Writer) dropPassed() {
	all, kept := w.pieces, w.pieces[:1]
	for i := 1; i < len(all); i++ {
		if i+1 == len(all) || !w.isPassed(kept[len(kept)-1], all[i], all[i+1]) {
			kept = append(kept, all[i])
		}
	}
	w.pieces = kept
}

// isPassed keeps a crossing, unless it only carries a sidewalk on past a side street.
func (w *Writer) isPassed(before, p, after piece) bool {
	angle, isChoice := w.turn(before, p)
	switch {
	case p.isNotable() || before.isNotable() || w.metres[p.end]-w.metres[before.end] >= passedMetres:
		return false
	case p.Way.Kind == model.CrossingWay:
		return before.Way.Name != model.NoName && before.Way.Name == after.Way.Name &&
			math.Abs(angle) < TurnDegrees && math.Abs(w.angle(p, after)) < TurnDegrees
	}
	return !isChoice && math.Abs(angle) < SlightDegrees
}

// join makes a step of each run of pieces that continue one another. It gets the kind of the longest.
func (w *Writer) join() {
	before, longest := w.pieces[0], w.length(w.pieces[0])
	w.steps = append(w.steps, Step{Way: before.Way, Entrance: before.entrance, Bearing: w.leaving(before)})
	for _, p := range w.pieces[1:] {
		last := &w.steps[len(w.steps)-1]
		angle, isChoice := w.turn(before, p)
		hasOwnEntrance := p.entrance != model.NoName && (last.Entrance != model.NoName || !before.Indoors)
		if isChoice || hasOwnEntrance || !isOneWay(last.Way, p.Way) {
			step := Step{Way: p.Way, Entrance: p.entrance, Start: p.start, Angle: angle, Bearing: w.leaving(p)}
			if last.Way.Kind == model.LiftWay && before.Way.Kind != model.LiftWay { // a lift that is a point stays one
				step.Start = last.Start
			}
			w.steps, longest = append(w.steps, step), w.length(p)
		} else {
			last.Entrance = max(last.Entrance, p.entrance)
			if w.length(p) > longest {
				last.Way, longest = p.Way, w.length(p)
			}
		}
		if p.start < p.end { // the turn after a lift counts from the way into it
			before = p
		}
	}
}

// isOneWay reports whether a walker takes two ways for one. A street that becomes a path or widens to a square,
// under the same name, still is.
func isOneWay(a, b model.Description) bool {
	isPlain := func(k model.WayKind) bool { return k.IsStreet() || k == model.PathWay || k == model.SquareWay }
	bothStreets := a.Kind.IsStreet() && b.Kind.IsStreet()
	return a.Name == b.Name && (a.Kind == b.Kind || bothStreets || a.Name != model.NoName && isPlain(a.Kind) && isPlain(b.Kind))
}
