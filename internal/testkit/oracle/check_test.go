package oracle

import (
	"slices"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

func TestFalseJourneysAreRefused(t *testing.T) {
	o, err := New(networktest.Parse(t, `
		network days=2
		stop A
		walk A B 100
		transfer D E 60
		trip t B@8:00 C@8:05/noalighting D@8:10
		trip u E@8:12 Z@8:20`))
	if err != nil {
		t.Fatal(err)
	}
	const eight = 8 * time.Hour
	start := o.Time(0)
	leg := func(trip, from, to string, departure, arrival time.Duration, stops int) transit.Leg {
		l := transit.Leg{Mode: transit.ModeWalk, Departure: start.Add(eight + departure), Arrival: start.Add(eight + arrival)}
		if l.From.ID, l.To.ID = from, to; trip != "" {
			l.Mode, l.Trip, l.Stops, l.ServiceDate = transit.ModeRide, trip, stops, start.Add(12*time.Hour)
			l.Line = transit.Line{ID: trip, ShortName: trip, Type: 3}
			l.Headsign = to
		}
		return l
	}
	legs := []transit.Leg{
		leg("", "A", "B", -100*time.Second, 0, 0), leg("t", "B", "D", 0, 10*time.Minute, 2),
		leg("", "D", "E", 10*time.Minute, 11*time.Minute, 0), leg("u", "E", "Z", 12*time.Minute, 20*time.Minute, 1),
	}
	compare := func(spoil func(*transit.Query, *transit.Journey)) error {
		options := transit.Options{ChangeTime: time.Minute}
		q := transit.Query{From: legs[0].From, To: legs[3].To, At: start, Algorithm: transit.McRaptor, Options: &options}
		j := transit.Journey{Departure: legs[0].Departure, Arrival: legs[3].Arrival, Rides: 2, Walk: 160 * time.Second, Legs: slices.Clone(legs)}
		reach := o.Reach(q.From, options)
		spoil(&q, &j)
		return reach.Compare(q, []transit.Journey{j})
	}
	if err := compare(func(*transit.Query, *transit.Journey) {}); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*transit.Query, *transit.Journey){
		"want []":                    func(q *transit.Query, _ *transit.Journey) { q.Options.MaxDuration = eight },
		"outside the times":          func(_ *transit.Query, j *transit.Journey) { j.Departure = start.Add(-time.Second) },
		"last moment to leave":       func(_ *transit.Query, j *transit.Journey) { j.Departure = start },
		"before one is there":        func(_ *transit.Query, j *transit.Journey) { j.Departure = j.Arrival },
		"after 120 s, and needs 121": func(q *transit.Query, _ *transit.Journey) { q.Options.ChangeTime += time.Second },
		"after 0 s, and needs 1":     func(q *transit.Query, _ *transit.Journey) { q.Options.BoardSlack = time.Second },
		"it is a walk of 60 s":       func(_ *transit.Query, j *transit.Journey) { j.Legs[2].Arrival = j.Legs[2].Departure },
		"leg 0: it is a walk of":     func(q *transit.Query, _ *transit.Journey) { q.Options.Walking = transit.Restricted },
		"leg 1: no run":              func(_ *transit.Query, j *transit.Journey) { j.Legs[1] = leg("t", "B", "C", 0, 5*time.Minute, 1) },
		"leg 3: no run":              func(_ *transit.Query, j *transit.Journey) { j.Legs[3].ServiceDate = start.Add(36 * time.Hour) },
		"where the last ends":        func(_ *transit.Query, j *transit.Journey) { j.Legs = slices.Delete(j.Legs, 2, 3) },
		"add up to":                  func(_ *transit.Query, j *transit.Journey) { j.Legs = j.Legs[:3] },
		"from the origin":            func(q *transit.Query, _ *transit.Journey) { q.From.ID = "C" },
		`to "Nowhere"`:               func(_ *transit.Query, j *transit.Journey) { j.Legs[1].Headsign = "Nowhere" },
		"its distance 5.00 m":        func(_ *transit.Query, j *transit.Journey) { j.Legs[0].Distance = 5 },
	} {
		routecheck.ExpectError(t, compare(spoil), want)
	}
}
