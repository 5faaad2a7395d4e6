package indexer_test

import (
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestDaysWithTheSameServiceShareTheirStorage(t *testing.T) {
	n := networktest.Parse(t, `
		network days=5
		trip early days=0,1,2,3,4 A@8:00 B@8:10 C@8:20
		trip late days=0,1,3 A@23:50 B@24:00 C@24:10`).Index(t)
	runs, offsets, connections := len(n.Timetable.Runs.Items), len(n.Timetable.Profiles.Items), len(n.Connections.Minutes.Items)
	if runs != 8 || offsets != 3 || connections != 4 {
		t.Errorf("%d runs, %d offsets and %d connections; want 8, 3 and 4", runs, offsets, connections)
	}
}

func TestCounts(t *testing.T) {
	m := networktest.Parse(t, `
		network zone=Europe/Paris date=2024-03-30 days=2
		walk A x 60
		oneway x B 60
		transfer A B 100
		transfer B C 50
		trip one days=0,1,2 A@8:00 B@8:10 C@8:20
		trip two days=1 C@9:00 A@9:10`).Index(t).Meta
	got := [...]int{m.Stops, m.Routes, m.Trips, m.Events, m.Transfers, m.MaxTransfers, m.Vertices, m.Edges, m.TripsPerDay[0], m.TripsPerDay[1]}
	if want := [...]int{3, 2, 2, 5, 3, 2, 4, 6, 1, 2}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
	if m.End != 47*3600 {
		t.Errorf("two days over a change of the clocks end at %d s", m.End)
	}
}
