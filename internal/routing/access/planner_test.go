package access_test

import (
	"testing"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/access"
	st "github.com/hubwalk/hubwalk/internal/testkit/searchtest"
)

func TestFirstAndLastWalksOfAStation(t *testing.T) {
	town := st.Parse(t, `
		stop A
		stop B
		stop C
		stop D
		walk A x 100
		walk x C 100
		oneway B C 30
		walk C D 500
		transfer A D 900`)
	planner, station := access.NewPlanner(&town.Index.Walking), access.Place{Stops: []model.StopID{town.Stop("A"), town.Stop("B")}}
	var from, to, end access.End
	planner.From(&from, station)
	planner.To(&to, station)
	planner.To(&end, access.Place{Stops: []model.StopID{town.Stop("D")}})
	c := town.Stop("C")
	for what, walk := range map[string]struct{ got, want model.Seconds }{
		"from the nearer of its stops":        {planner.Access(nil, &from, false, model.Never)[c], 30},
		"not against a one-way street":        {planner.Egress(nil, &to, false, model.Never)[c], 200},
		"restricted, to no stop but by lists": {min(planner.Access(nil, &from, true, model.Never)[c], model.Never), model.Never},
		"all the way":                         {planner.Direct(&from, &end, false), 530},
		"all the way, by the transfer":        {planner.Direct(&from, &end, true), 900},
	} {
		if walk.got != walk.want {
			t.Errorf("%s: got %d, want %d", what, walk.got, walk.want)
		}
	}
}
