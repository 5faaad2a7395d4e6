package main

import (
	"testing"

	"github.com/hubwalk/hubwalk/transit"
)

func TestTheRoutersMeansAreToldApart(t *testing.T) {
	run := routerRun{outcome{stdout: []byte("CSA_avg_time 1.5\nHLCSA_avg_time 20\nHLprCSA_avg_time 300\n1 2 [0,86400) : 9\nHLprCSA_avg_time 4e+03\n")}}
	got := [...]float64{
		run.mean(transit.CSA, false, false), run.mean(transit.CSA, true, false), run.mean(transit.ProfileCSA, true, false),
		run.mean(transit.ProfileCSA, true, true), run.mean(transit.ProfileCSA, false, true),
	}
	if want := [...]float64{1.5, 20, 300, 4000, 0}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
