package track

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/geo"
)

var plane = geo.Around(geo.FromDegrees(48, 2))

// points reads pairs of metres east and north, or ? for an unknown position.
func points(t *testing.T, text string) (list []geo.Point) {
	t.Helper()
	for word := range strings.FieldsSeq(text) {
		var x, y float64
		if word == "?" {
			list = append(list, geo.Nowhere)
		} else if _, err := fmt.Sscanf(word, "%g,%g", &x, &y); err != nil {
			t.Fatal(err)
		} else {
			list = append(list, plane.Point(x, y))
		}
	}
	return list
}

func TestCut(t *testing.T) {
	for name, c := range map[string]struct{ shape, stops, want string }{
		"a corner":             {"0,0 1000,0 1000,1000", "100,9 600,-9 1009,500", "100,0 600,0 | 600,0 1000,0 1000,500"},
		"a stop at a corner":   {"0,0 1000,0 1000,1000", "0,9 1009,-9 1000,1020", "0,0 1000,0 | 1000,0 1000,1000"},
		"needless points":      {"0,0 0,0 300,0.5 600,0 600,0 700,30 900,0", "0,0 900,0", "0,0 600,0 700,30 900,0"},
		"a loop":               {"0,0 900,0 900,900 0,0", "0,0 900,500 0,0", "0,0 900,0 900,500 | 900,500 900,900 0,0"},
		"out and back":         {"0,0 900,0 900,10 0,10", "0,0 500,12 900,5 400,-2 0,10", "0,0 500,0 | 500,0 900,0 900,5 | 900,5 900,10 400,10 | 400,10 0,10"},
		"a stop off the shape": {"0,0 2000,0", "0,0 500,900 1000,0 1500,0", " |  | 1000,0 1500,0"},
		"a stop out of order":  {"0,0 2000,0", "0,0 500,0 100,20 1000,0", "0,0 500,0 |  | "},
		"no position":          {"0,0 2000,0", "? 500,0 1000,0", " | 500,0 1000,0"},
		"one point":            {"0,0 0,0", "0,0 10,0", ""},
	} {
		hops := NewShape(points(t, c.shape)).Cut(points(t, c.stops))
		var got []string
		for i := range hops.Len() {
			var hop []string
			for _, p := range hops.At(i) {
				x, y := plane.XY(p)
				hop = append(hop, fmt.Sprintf("%d,%d", int(math.Round(x)), int(math.Round(y))))
			}
			got = append(got, strings.Join(hop, " "))
		}
		if got := strings.Join(got, " | "); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestWild(t *testing.T) {
	for name, c := range map[string]struct{ shape, stops, want string }{
		"a spike":             {"0,0 100,0 150,9000 200,0 300,0", "0,0 300,0", "[2]"},
		"several in a row":    {"0,0 100,0 150,9000 160,9000 -9000,0 200,0", "0,0 200,0", "[2 3 4]"},
		"two spikes":          {"0,0 50,9000 100,0 150,9000 200,0", "0,0 200,0", "[1 3]"},
		"both ends":           {"0,900000 0,0 100,0 200,0 900000,0", "0,0 200,0", "[0 4]"},
		"a spur to a stop":    {"0,0 100,0 150,9000 200,0", "0,0 ? 150,8900 200,0", "[]"},
		"round a headland":    {"0,0 2000,6000 4000,0", "0,0 4000,0", "[]"},
		"a small slip":        {"0,0 100,0 110,900 120,0", "0,0 120,0", "[]"},
		"on past its stops":   {"0,0 40000,0 100000,0 170000,0", "0,0 40000,0", "[]"},
		"too short to judge":  {"0,0 900000,0", "0,0", "[]"},
		"no stop has a place": {"0,0 100,0 200,0", "?", "[]"},
	} {
		if got := fmt.Sprint(Wild(points(t, c.shape), points(t, c.stops))); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
