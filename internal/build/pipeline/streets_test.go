package pipeline

import (
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/transit"
)

// search asks the town's artifact for journeys at 8:00 on its first date.
func (t *town) search(q transit.Query) []transit.Journey {
	t.tb.Helper()
	network, err := transit.Open(t.Out)
	t.must(err)
	defer func() { t.must(network.Close()) }()
	q.At = network.Info().Start.Add(8 * time.Hour)
	journeys, err := network.Search(t.tb.Context(), q)
	t.must(err)
	return journeys
}

func TestABuildWithoutStreets(t *testing.T) {
	town := newTown(t)
	town.City.Extracts, town.City.NoStreets, town.City.Model = nil, true, model.Rider
	for range 2 { // the second time from the cache
		if r := town.build(); len(r.Banner) > 0 || len(r.Isolated) > 0 || len(r.Sources) != 1 {
			t.Errorf("banner %q, isolated %v, sources %v", r.Banner, r.Isolated, r.Sources)
		}
	}
	// The point is 11 m from A, which is 84 m from B.
	walks := town.search(transit.Query{From: transit.Point(41.0001, -8), To: transit.Place{ID: "B"}, Algorithm: transit.Walk})
	if len(walks) != 1 || walks[0].Walk != 86*time.Second {
		t.Errorf("got %+v", walks)
	}
}
