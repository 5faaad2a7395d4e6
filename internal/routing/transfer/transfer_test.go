package transfer_test

import (
	"slices"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/route"
	"github.com/hubwalk/hubwalk/internal/routing/transfer"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

// street has its stops in a row, and a shortcut in one direction.
const street = `
	stop A
	stop B
	stop C
	stop D
	stop Island
	walk A B 100
	walk B x 100
	walk x C 100
	walk C D 1000
	oneway D A 50`

func TestTwoHopsGiveEachStopItsEarliestWalker(t *testing.T) {
	town := st.Parse(t, street)
	walker := func(name string, at model.Seconds, ride route.RideID) transfer.Walker {
		stop := town.Stop(name)
		return transfer.Walker{Hubs: town.Labels.Out.Hubs.At(int(stop)), Time: at, Stop: stop, Ride: ride}
	}
	var hubs transfer.Hubs
	hubs.Reset(*town.Labels, town.NoBounds().Ahead.Hub, &town.Switches)
	times := slices.Repeat([]model.Seconds{model.Never}, hublist.Padded(5))
	hubs.Walk([]transfer.Walker{walker("D", 0, 7), walker("C", 200, 8)}, times, model.Never)
	for name, want := range map[string]struct {
		time model.Seconds
		ride route.RideID
	}{"A": {50, 7}, "B": {150, 7}, "C": {200, 8}, "D": {0, 7}} {
		stop := town.Stop(name)
		ride, _ := hubs.Parent(new(transfer.Meter), stop, want.time, hubs.Logged())
		_, sooner := hubs.Parent(new(transfer.Meter), stop, want.time-1, hubs.Logged())
		if times[stop] != want.time || ride != want.ride || sooner {
			t.Errorf("%s is reached at %d after ride %d, want %+v", name, times[stop], ride, want)
		}
	}
	if time := times[town.Stop("Island")]; time < model.Never {
		t.Errorf("the island is reached at %d", time)
	}
}

func TestAMeterMeasuresWalksBelowItsBound(t *testing.T) {
	town := st.Parse(t, street)
	var m transfer.Meter
	for _, c := range []struct {
		from, to string
		want     model.Seconds
	}{{"A", "D", 1300}, {"D", "A", 50}, {"D", "C", 350}, {"B", "B", 0}} {
		between := func(bound model.Seconds) model.Seconds {
			return m.Between(town.Labels, town.Stop(c.from), town.Stop(c.to), bound)
		}
		if between(c.want+1) != c.want || between(c.want) < c.want {
			t.Errorf("from %s to %s: got %d and %d, want %d", c.from, c.to, between(c.want+1), between(c.want), c.want)
		}
	}
}
