package snap_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// square adds one with some rings, each of x, y pairs. It closes them.
func (w *town) square(traits model.WayTraits, rings ...[]float64) {
	s := model.Square{Traits: traits}
	for _, ring := range rings {
		s.Outline = append(s.Outline, model.WayID(w.streets.Ways.Len()))
		w.special(traits, slices.Concat(ring, ring[:2])...)
	}
	w.streets.Squares = append(w.streets.Squares, s)
}

// plaza has a square of 400 m by 300 m, with a long street and a stop at each of two opposite corners.
func plaza(traits model.WayTraits, holes ...[]float64) *town {
	w := riderTown()
	w.way(-2000, 0, 0, 0)
	w.way(400, 300, 2400, 300)
	w.square(traits, append(holes, []float64{0, 0, 400, 0, 400, 300, 0, 300})...)
	w.stops(0, 0, 400, 300)
	return w
}

func TestASquareIsCrossed(t *testing.T) {
	w := plaza(0)
	before := model.Streets{Nodes: slices.Clone(w.streets.Nodes), Ways: w.streets.Ways, Traits: slices.Clone(w.streets.Traits), Squares: w.streets.Squares}
	f := w.expectWalks(t, walks{{"A", "B"}: 500})
	if across := slices.DeleteFunc(f.Edges, func(e model.Edge) bool { return !e.AcrossSquare }); len(across) != 1 {
		t.Errorf("the lines across are %v", across)
	}
	if !reflect.DeepEqual(before, w.streets) {
		t.Error("the streets that were given have changed")
	}
	w.options.Model = model.Paper
	w.expectWalks(t, walks{{"A", "B"}: 700})
}

func TestALineBendsRoundAHole(t *testing.T) {
	// By way of 280,100: 297 m and 233 m.
	plaza(0, []float64{40, 100, 280, 100, 280, 280, 40, 280}).expectWalks(t, walks{{"A", "B"}: 530})
}

func TestStopsMeetASquare(t *testing.T) {
	w := plaza(0)
	w.stops(200, 150, 40, 30, 420, 90) // beyond the reach of any side; inside; outside, beside 400,90
	w.expectWalks(t, walks{{"A", "C"}: 250, {"C", "B"}: 250, {"A", "D"}: 50, {"A", "E"}: 430})
}

func TestAStopOnASquareKeepsTheWayBesideIt(t *testing.T) {
	w := plaza(0)
	w.way(200, 3000, 200, 140) // it shares no node with the square
	w.stops(200, 120, 200, 1000)
	w.expectWalks(t, walks{{"C", "D"}: 880, {"A", "C"}: 233})
}

func TestAStopBelowASquareStaysBelow(t *testing.T) {
	w := plaza(0)
	w.special(model.Underground, -2000, 0, 200, 140)
	w.stops(200, 150)
	w.places.Stops[2].Vehicles = model.ByRail
	w.expectWalks(t, walks{{"A", "C"}: 2000 + 2204 + 10})
}

func TestSquaresThatShareASide(t *testing.T) {
	w := riderTown()
	w.way(-2000, 0, 0, 0)
	w.square(0, []float64{0, 0, 400, 0, 400, 300, 400, 600, 0, 600})
	w.square(0, []float64{400, 0, 800, 0, 800, 600, 400, 600, 400, 300})
	w.stops(0, 0, 800, 600)
	w.expectWalks(t, walks{{"A", "B"}: 1000})
}

func TestAWayInAHoleIsReachedAcrossTheSquare(t *testing.T) {
	w := plaza(0, []float64{160, 120, 260, 120, 260, 220, 160, 220})
	w.way(160, 120, 190, 160)
	if f := w.expectWalks(t, walks{{"A", "190,160"}: 250}); w.kindAt(f, 190, 160) != model.StreetEdge {
		t.Error("it is still an island")
	}
}

func TestAWheelchairCrossesOnlyOpenSquares(t *testing.T) {
	for traits, want := range map[model.WayTraits]model.Seconds{0: 500, model.NoWheelchair: never} {
		w := plaza(traits)
		w.options.Traveller = model.Wheelchair
		w.expectWalks(t, walks{{"A", "B"}: want})
	}
}

func TestALargeSquareIsWalkedRound(t *testing.T) {
	detailed := []float64{0, 0, 1600, 0, 1600, 1200}
	for y := 1200.0; y > 0; y-- {
		detailed = append(detailed, 0, y)
	}
	for want, ring := range map[model.Seconds][]float64{4200: {0, 0, 2400, 0, 2400, 1800, 0, 1800}, 2800: detailed} {
		w := riderTown()
		w.square(0, ring)
		w.stops(0, 0, ring[4], ring[5])
		w.expectWalks(t, walks{{"A", "B"}: want})
		if _, notes := w.run(t); notes.Count("large_square") != 1 {
			t.Errorf("the notes are %v", notes)
		}
	}
}

func TestASquareWithTooManyEntriesIsWalkedRound(t *testing.T) {
	w := plaza(0)
	for x := range 200 {
		w.stops(float64(100+x), 290)
	}
	w.expectWalks(t, walks{{"A", "B"}: 700})
}

func TestASquareThatIsMappedTwiceIsCrossedOnce(t *testing.T) {
	w := plaza(0)
	once, _ := w.run(t)
	w.streets.Squares = append(w.streets.Squares, w.streets.Squares...)
	if twice, _ := w.run(t); !reflect.DeepEqual(once, twice) {
		t.Errorf("got %v, want %v", twice.Edges, once.Edges)
	}
}

func TestBridgesAreEdgesOfTheirOwn(t *testing.T) {
	w := riderTown()
	w.way(0, 0, 2000, 0)
	w.special(model.Overhead, 2000, 0, 2050, 0, 2100, 0)
	w.way(2100, 0, 2300, 0)
	w.stops(0, 0)
	f, _ := w.run(t)
	if bridges := slices.DeleteFunc(f.Edges, func(e model.Edge) bool { return !e.Overhead }); len(bridges) != 1 || bridges[0].Time != 100 {
		t.Errorf("the bridges are %v", bridges)
	}
}
