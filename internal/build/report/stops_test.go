package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestIsolatedStopsAndDetoursAreNamed(t *testing.T) {
	// A, B and C are 100 m apart in a row, and D is 111 m from A.
	network := networktest.Parse(t, `
		stop A name=<b>Abbey at=0,10
		stop B name=Bank at=0,10.0009
		stop C at=0,10.0018
		stop D at=-0.001,9.9999
		stop E name=Edge at=1,1
		walk A B 900
		walk B C 440
		oneway A D 100
		trip t A@8:00 B@8:10 C@8:20 D@8:30 E@8:40`)
	var r Report
	var page strings.Builder
	if err := r.Describe(t.Context(), network.Index(t)); err != nil {
		t.Fatal(err)
	}
	if err := r.WriteHTML(&page); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, d := range r.Detours {
		got = append(got, fmt.Sprintf("%s to %s: %d m, %d m", d.ID, d.Neighbour.ID, d.Metres, d.WalkMetres))
	}
	want := "D to A: 112 m, 0 m; A to B: 100 m, 1000 m; B to A: 100 m, 1000 m [{E Edge 1.00000,1.00000  1}]"
	if got := fmt.Sprint(strings.Join(got, "; "), " ", r.Isolated); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	for _, text := range []string{"<td>Edge <code", "&lt;b&gt;Abbey", "no way", "1,000 m"} {
		if !strings.Contains(page.String(), text) {
			t.Errorf("the page lacks %q", text)
		}
	}
}
