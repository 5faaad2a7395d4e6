package transit_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// alertTown has one journey from A to D: the bus t1 through M to B, and the tram t2 on from there.
func alertTown(t *testing.T) (*transit.Network, transit.Query) {
	n := networktest.Parse(t, `
		network days=2
		station S
		stop B station=S
		trip t1 line=1 direction=0 days=0,1 A@8:00 M@8:05 B@8:10
		trip t2 line=2 direction=1 days=0,1 B@8:20 D@8:30`)
	lines := n.Timetable.Lines
	lines[0].AgencyID, lines[1].AgencyID, lines[1].Type = "buses", "trams", 0
	network := open(t, n.Write(t))
	return network, transit.Query{From: transit.Place{ID: "A"}, To: transit.Place{ID: "D"}, At: network.Info().Start.Add(7 * time.Hour)}
}

func announce(t *testing.T, network *transit.Network, source string, alerts ...string) {
	t.Helper()
	update(t, network, source, livetest.Encode(t, livetest.WithAlerts(t, livetest.Parse(t, time.Time{}), alerts...)))
}

func TestAlertsComeWithTheRidesThatTheyConcern(t *testing.T) {
	network, q := alertTown(t)
	at := func(minutes int) int64 {
		return network.Info().Start.Add(8*time.Hour + time.Duration(minutes)*time.Minute).Unix()
	}
	const always = `informed_entity { route_id: "1" } informed_entity { route_id: "2" } `
	plain := text(search(t, network, q))
	for alert, want := range map[string]string{
		`informed_entity { route_id: "2" }`:                                                          "t2",
		`informed_entity { agency_id: "buses" }`:                                                     "t1",
		`informed_entity { route_type: 0 }`:                                                          "t2",
		`informed_entity { trip { trip_id: "t1" } }`:                                                 "t1",
		`informed_entity { trip { trip_id: "t1" start_date: "20240304" } }`:                          "t1",
		`informed_entity { trip { trip_id: "t1" start_date: "20240305" } }`:                          "",
		`informed_entity { trip { route_id: "2" start_time: "08:20:00" } }`:                          "t2",
		`informed_entity { trip { route_id: "2" start_time: "09:20:00" } }`:                          "",
		`informed_entity { stop_id: "A" }`:                                                           "t1",
		`informed_entity { stop_id: "M" }`:                                                           "", // one only rides through it
		`informed_entity { stop_id: "S" }`:                                                           "t1 t2",
		`informed_entity { stop_id: "B" route_id: "2" }`:                                             "t2",
		`informed_entity { route_id: "1" direction_id: 1 }`:                                          "",
		`informed_entity { route_id: "2" direction_id: 1 }`:                                          "t2",
		`informed_entity { route_id: "1" } informed_entity { stop_id: "A" }`:                         "t1",
		`informed_entity { route_id: "gone" } informed_entity { }`:                                   "",
		always + fmt.Sprintf(`active_period { end: %d }`, at(20)):                                    "t1",
		always + fmt.Sprintf(`active_period { start: %d }`, at(11)):                                  "t2",
		always + fmt.Sprintf(`active_period { start: %d end: %d }`, at(2), at(3)):                    "t1",
		always + fmt.Sprintf(`active_period { end: %d } active_period { start: %d }`, at(0), at(31)): "",
	} {
		announce(t, network, "", alert+` effect: NO_SERVICE`)
		journeys := search(t, network, q)
		var got []string
		for _, leg := range journeys[0].Legs {
			for range leg.Alerts {
				got = append(got, leg.Trip)
			}
		}
		if strings.Join(got, " ") != want || text(journeys) != plain {
			t.Errorf("%s is on %q of %s, want %q of %s", alert, got, text(journeys), want, plain)
		}
	}
}

func TestAlertsOfBoardsAndTrips(t *testing.T) {
	network, q := alertTown(t)
	about := func(stop string) string {
		return fmt.Sprintf(`informed_entity { stop_id: %q } header_text { translation { text: %[1]q } }`, stop)
	}
	announce(t, network, "one", about("A"), about("M"))
	announce(t, network, "other", about("B"), about("A"))
	headers := func(ride transit.Leg) (all string) {
		for _, a := range ride.Alerts {
			all += a.Header
		}
		return all
	}
	q.From.ID = "M"
	for _, arrivals := range []bool{false, true} {
		if rows, err := network.Board(t.Context(), q, transit.Board{Count: 1, Arrivals: arrivals}); err != nil || headers(rows[0].Ride) != "M" {
			t.Errorf("a board at M has %+v, %v", rows, err)
		}
	}
	if ride, err := network.Trip(t.Context(), transit.TripQuery{ID: "t1"}); err != nil || headers(ride) != "AMB" {
		t.Errorf("the trip has %+v, %v", ride.Alerts, err)
	}
	if ride, err := network.Trip(t.Context(), transit.TripQuery{ID: "t1", Options: &transit.Options{IgnoreLive: true}}); err != nil || ride.Alerts != nil {
		t.Errorf("without live updates it has %+v, %v", ride.Alerts, err)
	}
}

func TestAlertsInALanguage(t *testing.T) {
	network, q := alertTown(t)
	start := network.Info().Start
	announce(t, network, "", fmt.Sprintf(`informed_entity { route_id: "1" } effect: DETOUR active_period { start: %d }
		header_text { translation { text: "Travaux" language: "fr" } translation { text: "Works" } translation { text: "Baustelle" language: "de-CH" } }
		url { translation { text: "javascript:alert(1)" language: "fr" } translation { text: "https://example.org/w" } }`, start.Unix()))
	for language, header := range map[string]string{"": "Works", "fr": "Travaux", "FR-ca": "Travaux", "it,de": "Baustelle", "it": "Works", "fr;q=0.2,de": "Baustelle"} {
		q.Options = &transit.Options{Language: language}
		want := transit.Alert{Header: header, URL: "https://example.org/w", Effect: "detour", Start: start}
		if got := search(t, network, q)[0].Legs[0].Alerts; len(got) != 1 || got[0] != want {
			t.Errorf("in %q: got %+v, want %+v", language, got, want)
		}
	}
	q.Options.Language = "<b>"
	if _, err := network.Search(t.Context(), q); !errors.Is(err, transit.ErrInvalidQuery) {
		t.Errorf("no language: got %v", err)
	}
}

func TestAlertsKeepToTheirFeed(t *testing.T) {
	network := open(t, networktest.Parse(t, `
		network feeds=bus,rail
		trip bus:t line=bus:1 bus:A@8:00 bus:B@8:10
		trip rail:t line=rail:1 rail:A@8:00 rail:B@8:10`).Write(t))
	announce(t, network, "rail+alerts", `informed_entity { route_type: 3 }`)
	update(t, network, "rail", livetest.Message(t, time.Time{}, `trip { trip_id: "t" start_date: "20240304" } delay: 60`))
	for id, want := range map[string]string{"bus:t": "0 08:00", "rail:t": "1 08:01"} {
		ride, err := network.Trip(t.Context(), transit.TripQuery{ID: id})
		if got := fmt.Sprint(len(ride.Alerts), ride.Departure.Format(" 15:04")); err != nil || got != want {
			t.Errorf("%s: got %s, %v, want %s", id, got, err, want)
		}
	}
	if _, err := network.Trip(t.Context(), transit.TripQuery{ID: "t"}); err == nil || !strings.Contains(err.Error(), `one of "bus:t", "rail:t"`) {
		t.Errorf("an id of both feeds: got %v", err)
	}
}
