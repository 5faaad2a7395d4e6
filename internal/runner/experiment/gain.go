package experiment

import (
	"context"
	"slices"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

// The paper's daytime, in hours of the local clock.
const dayBegins, dayEnds = 6, 20

// Gains is one set's part of table 4.
type Gains struct {
	AllDay  Gain `json:"all_day"`
	Daytime Gain `json:"daytime"`
}

// Gain is the share of the travel time with restricted walking that unrestricted walking saves.
// It counts the queries that have a journey either way, between different places.
type Gain struct {
	Queries int     `json:"queries"`
	Mean    float64 `json:"mean_percent"`
	Median  float64 `json:"median_percent"`
}

func measureGains(ctx context.Context, n *transit.Network, set Set, options transit.Options) (*Gains, error) {
	var allDay, daytime []float64
	for _, q := range set.Queries {
		var travel [2]time.Duration // zero without a journey
		for i, walking := range []transit.Walking{transit.Restricted, transit.Unrestricted} {
			options.Walking = walking
			journeys, err := set.search(ctx, n, transit.Query{Algorithm: transit.CSA, Options: &options}, q)
			if err != nil {
				return nil, err
			}
			if len(journeys) > 0 {
				travel[i] = journeys[0].Arrival.Sub(q.At)
			}
		}
		if travel[0] == 0 {
			continue
		}
		percent := 100 * float64(travel[0]-travel[1]) / float64(travel[0])
		if allDay = append(allDay, percent); dayBegins <= q.At.Hour() && q.At.Hour() < dayEnds {
			daytime = append(daytime, percent)
		}
	}
	return &Gains{gainOf(allDay), gainOf(daytime)}, nil
}

func gainOf(percents []float64) Gain {
	if len(percents) == 0 {
		return Gain{}
	}
	slices.Sort(percents)
	return Gain{len(percents), mean(percents), median(percents)}
}
