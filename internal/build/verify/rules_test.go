package verify

import (
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

func TestRandomRuledNetworksPass(t *testing.T) {
	for seed := range uint64(100) {
		n := networktest.Ruled(seed)
		n.Labeled = seed%2 == 0
		if _, err := Artifact(t.Context(), n.Write(t), 2); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestWrongRulesAreFound(t *testing.T) {
	const town = `
		station S
		stop A
		stop B station=S
		stop C station=S
		trip first A@8:00 B@8:10
		trip second B@8:20 C@8:30
		rule S S 120
		link first second`
	for want, damage := range map[string]func(*index.Network, *index.Rules){
		"not of the model rider":              func(n *index.Network, _ *index.Rules) { n.Meta.Model = model.Paper },
		"rules for alighting":                 func(_ *index.Network, r *index.Rules) { r.Boarding.Rules.Items[0].Constraint-- },
		"differ from their stops":             func(_ *index.Network, r *index.Rules) { r.Station[slices.Index(r.Station, 3)] = index.NoSite },
		"but its rules need 120 s":            func(_ *index.Network, r *index.Rules) { r.Boarding.Linger[slices.Index(r.Station, 3)]-- },
		"its rule slacks":                     func(_ *index.Network, r *index.Rules) { r.Boarding.RuleSlacks[0].Saves++ },
		"stay-seated transfers for alighting": func(_ *index.Network, r *index.Rules) { r.Boarding.StaySeated.Items[0].Other.Route ^= 1 },
		"or from their count":                 func(n *index.Network, _ *index.Rules) { n.Meta.Rules.StaySeated++ },
		"not marked in its calls": func(n *index.Network, _ *index.Rules) {
			for i := range n.Timetable.Calls.Items {
				n.Timetable.Calls.Items[i] &^= index.NoAlighting
			}
		},
	} {
		n := networktest.Parse(t, town).Index(t)
		damage(n, &n.Timetable.Rules)
		if _, err := Network(t.Context(), n, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// Searches under rules know only the query's change time.
func TestAStopsOwnChangeTimeBesideRulesIsRefused(t *testing.T) {
	for change, valid := range map[string]bool{"": true, "change=180": false} {
		n := networktest.Parse(t, "stop B "+change+"\ntrip t A@8:00 B@8:10\nrule A B 120").Index(t)
		if err := n.Check(); (err == nil) != valid {
			t.Errorf("with %q: got %v", change, err)
		}
	}
}

func TestTransfersThatAreNotClosedAreFound(t *testing.T) {
	town := networktest.Parse(t, "trip t A@8:00 B@8:10 C@8:20\ntransfer A B 10\ntransfer B C 10")
	town.Labeled = true
	n := town.Index(t)
	// A is the first hub, so C has it at 20 s. Both forms of that entry get a second more.
	in, c := &n.Walking.Restricted.In, n.Walking.VertexStop[2]
	label := in.Hubs.At(int(c))
	label[len(label)-1].Time++
	in.Stops.At(int(n.Walking.VertexStop[0]))[0].Extra[c%hublist.Lanes]++
	if _, err := Network(t.Context(), n, 1); err == nil || !strings.Contains(err.Error(), "they give 21 s, and a chain of them 20 s") {
		t.Errorf("got %v", err)
	}
	label[0].Time++
	if _, err := Network(t.Context(), n, 1); err == nil || !strings.Contains(err.Error(), "not its own hub") {
		t.Errorf("got %v", err)
	}
}
