package transit_test

import (
	"errors"
	"reflect"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/transit"
)

func TestRefreshGivesEveryKindOfLiveRunAgain(t *testing.T) {
	network, live := disruptedTown(t), 0
	q := transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "C"}}
	for at := 7 * time.Hour; at < 13*time.Hour; at += 10 * time.Minute {
		q.At = network.Info().Start.Add(at)
		for _, j := range search(t, network, q) {
			again, err := network.Refresh(t.Context(), q, j.Legs)
			if err != nil || !reflect.DeepEqual(again, j) {
				t.Errorf("%s became %s, %v", text([]transit.Journey{j}), text([]transit.Journey{again}), err)
			}
			if j.Legs[0].Live != nil {
				live++
			}
		}
	}
	if live < 10 {
		t.Errorf("only %d journeys are live", live)
	}
}

func TestRefreshRefusesWhatTheTimetableLacks(t *testing.T) {
	network := disruptedTown(t)
	q := transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "C"}, At: network.Info().Start}
	ride := search(t, network, q)[0].Legs[0]
	for name, change := range map[string]func(*transit.Leg){
		"another trip":  func(l *transit.Leg) { l.Trip = "none" },
		"another start": func(l *transit.Leg) { l.TripStart = l.TripStart.Add(time.Minute) },
		"another date":  func(l *transit.Leg) { l.ServiceDate = l.ServiceDate.AddDate(0, 0, 2) },
		"backward":      func(l *transit.Leg) { l.From, l.To = l.To, l.From },
	} {
		changed := ride
		change(&changed)
		if _, err := network.Refresh(t.Context(), q, []transit.Leg{changed}); !errors.Is(err, transit.ErrUnknownTrip) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, err := network.Refresh(t.Context(), q, nil); !errors.Is(err, transit.ErrInvalidQuery) {
		t.Errorf("no ride: %v", err)
	}
}
