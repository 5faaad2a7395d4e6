package directions

import (
	"github.com/hubwalk/hubwalk/internal/artifact/streets"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

// piece is the part of a walk from one corner to another, along one way and without a turn at a junction.
type piece struct {
	streets.Segment
	start, end int
	entrance   model.NameID
}

// cut divides the walk into pieces. A lift that is a single point gets one of no length.
func (w *Writer) cut() {
	w.pieces = w.pieces[:0]
	last := len(w.Corners) - 1
	for i := range last {
		next := piece{Segment: w.Corners[i+1].Segment, start: i, end: i + 1}
		if next.Way.Kind == model.StraightWay {
			next.Way.Kind, next.Unmapped = model.PathWay, true
		}
		if w.Corners[i].Lift && i > 0 {
			w.pieces = append(w.pieces, piece{Segment: streets.Segment{Way: model.Description{Kind: model.LiftWay}}, start: i, end: i})
		}
		// An entrance belongs to the segment on its inner side.
		if w.isInside(i+1) && !w.isInside(i) {
			next.entrance = w.Corners[i].Entrance
		}
		if w.isInside(i+1) && next.entrance == model.NoName {
			next.entrance = w.Corners[i+1].Entrance
		}
		w.add(next)
	}
}

// isInside reports whether the segment that ends at a corner is one that an entrance may lead to.
// Whoever walks along the street passes an entrance by.
func (w *Writer) isInside(corner int) bool {
	s := w.Corners[corner].Segment
	return corner > 0 && (s.Indoors || changesLevel(s.Way.Kind))
}

// add appends a piece of one segment, or makes the last piece longer by it.
func (w *Writer) add(next piece) {
	if len(w.pieces) > 0 {
		last := &w.pieces[len(w.pieces)-1]
		continues := isOneWay(last.Way, next.Way) && last.Way.Kind == next.Way.Kind && last.Unmapped == next.Unmapped &&
			(next.entrance == model.NoName || last.entrance == model.NoName)
		if continues && !w.turnsAt(next.start) {
			last.end, last.entrance = next.end, max(last.entrance, next.entrance)
			return
		}
	}
	w.pieces = append(w.pieces, next)
}

// turnsAt reports whether a walk has something to decide at a corner.
func (w *Writer) turnsAt(corner int) bool {
	if !w.Corners[corner].Junction || w.Corners[corner].Way.Kind == model.StraightWay {
		return false
	}
	before := piece{Segment: w.Corners[corner].Segment, start: 0, end: corner}
	after := piece{Segment: w.Corners[corner+1].Segment, start: corner, end: len(w.Corners) - 1}
	_, isChoice := w.turn(before, after)
	return isChoice
}
