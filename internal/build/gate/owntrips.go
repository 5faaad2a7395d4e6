package gate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/finding"
	"github.com/hubwalk/hubwalk/transit"
)

// OwnTrip is one of the operator's own trips, with how it has fared.
type OwnTrip struct {
	city.GateTrip
	Holds  bool   `json:"holds"`
	Result string `json:"result"` // in words
}

func (c *comparison) askOwnTrips(ctx context.Context, path string) error {
	if len(c.limits.Trips) == 0 {
		return nil
	}
	network, err := transit.Open(path)
	if err != nil {
		return err
	}
	defer network.Close() //nolint:errcheck // it was only read
	for _, wanted := range c.limits.Trips {
		trip, err := c.ask(ctx, network, wanted)
		if errors.Is(err, transit.ErrInvalidQuery) {
			trip = OwnTrip{GateTrip: wanted, Result: err.Error()}
			c.findOwn(true, trip, "See whether the place has left the sources, or has a new name or id. If so, mend gate.trips.")
		} else if err != nil {
			return err
		}
		c.Trips = append(c.Trips, trip)
	}
	return nil
}

// ask tries a trip on each date that has its weekday, up to the first on which it fails and that is no holiday.
func (c *comparison) ask(ctx context.Context, network *transit.Network, wanted city.GateTrip) (OwnTrip, error) {
	trip := OwnTrip{GateTrip: wanted, Holds: true, Result: "not asked: the artifact has no such weekday"}
	from, errFrom := network.Resolve(string(wanted.From))
	to, errTo := network.Resolve(string(wanted.To))
	if err := cmp.Or(errFrom, errTo); err != nil {
		return trip, err
	}
	for day := range c.next.Days {
		at, ok := wanted.At.On(model.Noon(diff.DateOf(&c.next.Meta, day), 0, network.Info().Start.Location()))
		if !ok {
			continue
		}
		took, err := diff.Fastest(ctx, network, transit.Query{From: from, To: to, At: at})
		if err != nil {
			return trip, err
		}
		result := fmt.Sprintf("%s on %s", diff.Words(took), at.Format(time.DateOnly))
		if took != diff.NoJourney && took <= time.Duration(wanted.Within) {
			if trip.Holds {
				trip.Result = result
			}
			continue
		}
		trip.Holds, trip.Result = false, result
		if !diff.IsHoliday(&c.next.Meta, day) {
			c.findOwn(true, trip, "Ask the candidate for this trip with query route. If the slower trip is right, raise its within in gate.trips.")
			break
		}
		c.findOwn(false, trip, "That date has far fewer trips than others. If it is a holiday, there is nothing to do.")
	}
	return trip, nil
}

func (c *comparison) findOwn(grave bool, t OwnTrip, action string) {
	message := fmt.Sprintf("the trip from %s to %s, %s within %s, does not hold: %s", t.From, t.To, t.At, diff.Words(time.Duration(t.Within)), t.Result)
	c.find(grave, finding.Finding{Kind: finding.OwnTrip, Message: message, Action: action})
}
