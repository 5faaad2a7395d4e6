package transit_test

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

func TestNearestEqualsSortingAll(t *testing.T) {
	network := open(t, demoArtifact())
	all, err := network.Stops("")
	if err != nil {
		t.Fatal(err)
	}
	for _, from := range []transit.Position{{Lat: 48.19, Lon: 1.6}, all[7].Position, {Lat: -40, Lon: -170}} {
		want := slices.SortedStableFunc(slices.Values(all), func(a, b transit.Place) int {
			return cmp.Compare(from.Distance(a.Position), from.Distance(b.Position))
		})
		for _, count := range []int{1, 2, 7, len(all), math.MaxInt} {
			if got, err := network.Nearest(from, count); err != nil || !slices.Equal(got, want[:min(count, len(all))]) {
				t.Errorf("the %d nearest to %s: got %v, %v", count, from, got, err)
			}
		}
	}
	for from, count := range map[transit.Position]int{{Lat: 91}: 1, {Lat: math.NaN()}: 1, {}: 0} {
		if _, err := network.Nearest(from, count); !errors.Is(err, transit.ErrInvalidQuery) {
			t.Errorf("the %d nearest to %s: got %v", count, from, err)
		}
	}
}

func TestLinesAtAPlace(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		station S
		stop A station=S
		stop B station=S
		stop Unserved
		trip t1 line=10 A@8:00 C@8:10
		trip t2 line=2 A@9:00 C@9:10
		trip t3 line=2 A@10:00 C@10:10
		trip t4 line=N10 B@8:00 C@8:10/noboarding/noalighting D@8:20
		trip t5 line=N9 D@8:00 C@8:10/noboarding B@8:20
		trip t6 line=2A B@8:00 D@8:20`).Write(t))
	for id, want := range map[string]string{"A": "2 10", "S": "2 2A 10 N9 N10", "C": "2 10 N9", "Unserved": ""} {
		lines, err := network.Lines(transit.Place{ID: id})
		var got []string
		for _, line := range lines {
			got = append(got, line.ID)
		}
		if err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s has the lines %v, %v; want %s", id, got, err, want)
		}
	}
	if _, err := network.Lines(transit.Place{ID: "absent"}); !errors.Is(err, transit.ErrInvalidQuery) {
		t.Errorf("an unknown stop: got %v", err)
	}
}
