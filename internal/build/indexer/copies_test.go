package indexer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/indexer"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
)

// rides prints calls by their stops, with - for no boarding and ! for no alighting where that forbids something.
func rides(n *index.Network, calls []index.Call) string {
	var words []string
	for i, call := range calls {
		word := string(rune('A' + n.Walking.StopVertex[call.Stop()]))
		if call&index.NoBoarding != 0 && i < len(calls)-1 {
			word += "-"
		}
		if call&index.NoAlighting != 0 && i > 0 {
			word += "!"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestAChangeReachesEveryCopyOfARun(t *testing.T) {
	n := networktest.Parse(t, `
		trip coach zones=1,1,0,0 A@8:00 B@8:05 C@8:10 D@8:20
		trip half C@8:12 E@8:30
		trip twin sameas=coach F@8:00 G@8:05 H@8:10/noboarding I@8:20
		link twin half beforeend=1`).Index(t)
	group := n.Copies.Groups.At(0)
	twin := group[len(group)-1]
	after := func(whole index.RunID, changed []index.Call, skipped ...int) string {
		var all []string
		for _, run := range group {
			all = append(all, rides(n, n.CopyCalls(whole, changed, skipped, run)))
		}
		return strings.Join(all, ", ")
	}
	routecheck.Expect(t, "as stated", rides(n, n.StatedCalls(group[0]))+", "+rides(n, n.StatedCalls(twin)), "A B C D, F G H- I")
	routecheck.Expect(t, "unchanged", after(twin, n.StatedCalls(twin)), "A- B- C D, A B! C!, A B! C- D, F- G-! H-! I!")

	changed := n.StatedCalls(twin)
	changed[2] |= index.NoAlighting
	changed[3] = changed[0]
	routecheck.Expect(t, "a call skipped and one moved", after(twin, changed, 2), "A- B- C-! F, A B! C!, A B! C-! F, F- G-! H-! F!")
	routecheck.Expect(t, "cancelled", after(twin, nil), ", , , ")

	next := n.Continuations(twin)
	if len(next) != 1 || next[0].At != 2 || next[0].NextAt != 0 || rides(n, n.StatedCalls(next[0].Next)) != "C E" {
		t.Errorf("it continues as %+v", next)
	}
	if !slices.Equal(n.Meta.TripsPerDay, []int{2}) {
		t.Errorf("it counts %v runs of 2", n.Meta.TripsPerDay)
	}
}

func TestABlockJoinsNoTripsThatMeetOutsideTheArea(t *testing.T) {
	for cut, want := range map[model.Cut]int{{}: 1, {Middle: true}: 1, {Start: true}: 0, {End: true}: 0} {
		n := networktest.Parse(t, "trip a block=b A@8:00 B@8:10\ntrip b block=b B@8:15 A@8:25")
		for _, route := range n.Timetable.Routes {
			route.Trips[0].Cut = cut
		}
		if got := n.Index(t).Meta.Rules.StaySeated; got != want {
			t.Errorf("cut %+v: %d stay-seated transfers, want %d", cut, got, want)
		}
	}
}

func TestARunFarAwayIsNotOfTheSameBlock(t *testing.T) {
	for latitude, want := range map[string]int{"48.05": 0, "48.5": 1} {
		n := networktest.Parse(t, `
			stop A at=48,2
			stop B at=48.01,2
			stop C at=`+latitude+`,2
			stop D at=48.6,2
			trip a block=1 A@8:00 B@8:10
			trip other block=1 C@8:11 D@8:14
			trip b block=1 B@8:15 A@8:25`)
		if got := n.Index(t).Meta.Rules.StaySeated; got != want {
			t.Errorf("with the other run at %s: %d stay-seated transfers, want %d", latitude, got, want)
		}
	}
}

func TestTooManyCopiesAreRefused(t *testing.T) {
	var calls, zones []string
	for i := range 600 {
		calls, zones = append(calls, "A@8:00"), append(zones, fmt.Sprint(1+i/2))
	}
	n := networktest.Parse(t, "trip t zones="+strings.Join(zones, ",")+" "+strings.Join(calls, " "))
	_, err := indexer.Network(t.Context(), &index.Walking{Counts: index.Counts{Stops: 1}}, n.Timetable, index.Origin{}, 1)
	routecheck.ExpectError(t, err, `trip "t" need 301 copies of it, past the limit of 256`)
}
