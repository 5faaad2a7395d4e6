package verify

import (
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/artifact/narrow"
	"github.com/hubwalk/hubwalk/internal/artifact/texts"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestRandomNetworksPass(t *testing.T) {
	for seed := range uint64(100) {
		summary, err := Artifact(t.Context(), networktest.Random(seed).Write(t), 2)
		if err != nil || summary.Walks == 0 {
			t.Fatalf("seed %d: %v, %v", seed, summary, err)
		}
	}
}

func TestWrongContentIsFound(t *testing.T) {
	const town = `
		stop A at=48.00,2.00
		stop B at=48.01,2.00
		stop C at=48.02,2.00
		node x at=48.03,2.00
		walk A B
		walk B C
		walk C x
		trip early A@8:00 B@8:10 C@8:20
		trip late A@9:00 B@9:10 C@9:20`
	for want, damage := range map[string]func(*index.Network){
		"overtakes":                     func(n *index.Network) { n.Timetable.Runs.Items[1].Start = 0 },
		"not those of the routes":       func(n *index.Network) { n.Timetable.Runs.Items[1].Start++ },
		"not the routes' stops":         func(n *index.Network) { n.Timetable.Visits.Items[0].Position ^= 1 },
		"differ from their inverse":     func(n *index.Network) { n.Walking.Unrestricted.In.Hubs.Items[0].Time++ },
		"differ from their labels":      func(n *index.Network) { n.Walking.Transfers.Items[0].Stop = 1 },
		"its hub labels give":           func(n *index.Network) { n.Walking.Streets.Times = narrow.Pack([]int32{1, 1, 1}) },
		"its street labels give":        func(n *index.Network) { n.Walking.UpIn.Time = narrow.Pack(make([]int32, n.Walking.UpIn.To.Len())) },
		"has the wrong pruned out-hubs": func(n *index.Network) { n.Timetable.PrunedHubs.Items[0].Time++ },
		"but the landmarks say":         func(n *index.Network) { *n.Landmarks.Stops.At(0, 0) += 5000 },
		"does not come after":           func(n *index.Network) { n.Names.Places, _ = texts.Pack(make([]string, 9)) },
	} {
		n := networktest.Parse(t, town).Index(t)
		damage(n)
		if _, err := Network(t.Context(), n, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
