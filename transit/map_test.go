package transit_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func openMap(t *testing.T, text string) *transit.Network {
	t.Helper()
	n, err := transit.Open(networktest.Parse(t, text+"\ntrip t A@8:00 B@8:10 C@8:20").Write(t))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = n.Close() })
	return n
}

const threeStops = "stop A at=48.1,2.2\nstop B at=48.2,2.1\nstop C at=50,3\n"

func TestBoundsLeaveOutStopsOffTheStreets(t *testing.T) {
	for text, want := range map[string]string{
		threeStops + "walk A B": "{48.1,2.1 48.2,2.2} true <nil>",
		threeStops:              "{48.1,2.1 50,3} true <nil>",
		"walk A B 60":           "{0,0 0,0} false <nil>",
	} {
		box, ok, err := openMap(t, text).Bounds()
		if got := fmt.Sprint(box, ok, err); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestStreetsInABox(t *testing.T) {
	n := openMap(t, threeStops+"walk A B")
	lines := func(south, west, north, east float64) (drawn string, err error) {
		box := transit.Box{SouthWest: transit.Position{Lat: south, Lon: west}, NorthEast: transit.Position{Lat: north, Lon: east}}
		err = n.Streets(t.Context(), box, 0, func(line []transit.Position) { drawn += fmt.Sprint(line) })
		return drawn, err
	}
	if drawn, err := lines(48, 2, 48.15, 3); err != nil || drawn != "[48.1,2.2 48.2,2.1]" {
		t.Errorf("around the street: %s, %v", drawn, err)
	}
	if drawn, err := lines(49, 2, 51, 4); err != nil || drawn != "" {
		t.Errorf("far from it: %s, %v", drawn, err)
	}
	for _, b := range [][4]float64{{49, 2, 48, 3}, {48, 3, 49, 2}, {48, 2, 91, 3}, {math.NaN(), 2, 49, 3}} {
		if _, err := lines(b[0], b[1], b[2], b[3]); !errors.Is(err, transit.ErrInvalidQuery) {
			t.Errorf("%v: got %v", b, err)
		}
	}
}
