package transit_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/transit"
)

// halts writes a ride's calls.
func halts(ride transit.Leg) string {
	var all []string
	for _, c := range ride.Calls {
		text := c.Stop.ID + c.Departure.Format("@2 15:04")
		if c.Skipped {
			text += " skipped"
		} else if c.NoBoarding {
			text += " no boarding"
		}
		if c.Live != nil && c.Live.Delay != 0 {
			text += " +" + c.Live.Delay.String()
		}
		all = append(all, text)
	}
	if ride.Cancelled {
		all = append(all, "cancelled")
	}
	return strings.Join(all, ", ")
}

// disruptedTown has a run of each kind that live updates make.
func disruptedTown(t *testing.T) *transit.Network {
	network := open(t, networktest.Parse(t, `
		network days=3
		trip late line=1 days=0,1 A@8:00 B@8:10/noboarding C@8:20
		trip off line=1 A@8:30 B@8:40 C@8:50
		trip deleted line=1 A@8:35 B@8:45 C@8:55
		trip passing line=2 A@9:00 B@9:10 C@9:20
		trip swapped line=2 A@9:30 B@9:40 C@9:50
		trip often line=3 periodic=yes A@10:00 C@10:20
		trip often line=3 periodic=yes A@10:30 C@10:50`).Write(t))
	at := func(clock time.Duration) int64 { return network.Info().Start.Add(clock).Unix() }
	const today = `start_date: "20240304"`
	update(t, network, "", livetest.Message(t, time.Time{},
		`trip { trip_id: "late" `+today+` } stop_time_update { stop_id: "B" arrival { delay: 120 } }`,
		`trip { trip_id: "off" `+today+` schedule_relationship: CANCELED }`,
		`trip { trip_id: "deleted" `+today+` schedule_relationship: 7 }`,
		`trip { trip_id: "passing" `+today+` } stop_time_update { stop_id: "B" schedule_relationship: SKIPPED }`,
		fmt.Sprintf(`trip { trip_id: "swapped" %s schedule_relationship: REPLACEMENT }
			stop_time_update { stop_id: "B" departure { time: %d } } stop_time_update { stop_id: "C" arrival { time: %d } }`, today, at(11*time.Hour), at(12*time.Hour)),
		`trip { trip_id: "off" schedule_relationship: DUPLICATED } trip_properties { trip_id: "extra" `+today+` start_time: "13:00:00" }`))
	return network
}

func TestTripGivesOneRun(t *testing.T) {
	network := disruptedTown(t)
	start := network.Info().Start
	elsewhere := time.Date(2024, 3, 5, 0, 30, 0, 0, time.FixedZone("", 12*3600)) // still the 4th in the network's zone
	for _, c := range []struct {
		q    transit.TripQuery
		want string
	}{
		{transit.TripQuery{ID: "late"}, "A@4 08:00, B@4 08:12 no boarding +2m0s, C@4 08:22 +2m0s"},
		{transit.TripQuery{ID: "late", Options: &transit.Options{IgnoreLive: true, Vehicles: "tram"}}, "A@4 08:00, B@4 08:10 no boarding, C@4 08:20"},
		{transit.TripQuery{ID: "late", Date: elsewhere}, "A@5 08:00, B@5 08:10 no boarding, C@5 08:20"},
		{transit.TripQuery{ID: "late", Start: start.AddDate(900, 0, 0)}, "A@5 08:00, B@5 08:10 no boarding, C@5 08:20"},
		{transit.TripQuery{ID: "off"}, "A@4 08:30, B@4 08:40, C@4 08:50, cancelled"},
		{transit.TripQuery{ID: "passing"}, "A@4 09:00, B@4 09:10 skipped, C@4 09:20"},
		{transit.TripQuery{ID: "swapped"}, "B@4 11:00, C@4 12:00"},
		{transit.TripQuery{ID: "extra"}, "A@4 13:00, B@4 13:10, C@4 13:20"},
		{transit.TripQuery{ID: "often", Date: start}, "A@4 10:00, C@4 10:20"},
		{transit.TripQuery{ID: "often", Start: start.Add(10*time.Hour + 20*time.Minute)}, "A@4 10:30, C@4 10:50"},
	} {
		if ride, err := network.Trip(t.Context(), c.q); err != nil || halts(ride) != c.want {
			t.Errorf("%+v: got %s, %v, want %s", c.q, halts(ride), err, c.want)
		}
	}
	for want, q := range map[string]transit.TripQuery{
		`has the id "none"`: {ID: "none"},
		"not run on 2024-03-06, but on 2024-03-04, 2024-03-05": {ID: "late", Date: start.AddDate(0, 0, 2)},
		"outside the artifact's dates":                         {ID: "late", Date: start.AddDate(0, 0, 3)},
	} {
		_, err := network.Trip(t.Context(), q)
		if !errors.Is(err, transit.ErrInvalidQuery) || !strings.Contains(err.Error(), want) || errors.Is(err, transit.ErrUnknownTrip) == strings.HasPrefix(want, "outside") {
			t.Errorf("%+v: got %v, want %s", q, err, want)
		}
	}
}

// Here one vehicle may be several runs, which are cut or have bans of their own.
func TestEveryRideIsPartOfItsTrip(t *testing.T) {
	eachSeed(t, networktest.Published, 20, func(t *testing.T, w *world, met tally) {
		update(t, w.network, "", livetest.Message(t, time.Time{}, w.Disrupt(w.rand).Updates...))
		for range 10 {
			q, _ := w.queryToAll()
			q.Options.Paths = true
			rows, err := w.network.Board(t.Context(), q, transit.Board{Count: 5, Arrivals: w.rand.IntN(2) == 0})
			if err != nil {
				t.Fatal(err)
			}
			for _, row := range rows {
				ride := row.Ride
				whole, err := w.network.Trip(t.Context(), transit.TripQuery{ID: ride.Trip, Date: ride.ServiceDate, Start: ride.TripStart})
				holds := strings.Contains(halts(whole), halts(ride))
				if err != nil || !holds || whole.Terminus != ride.Terminus || whole.TripStart != ride.TripStart {
					t.Fatalf("%s of %v to %s: %s\nis no part of that of %v to %s: %s, %v",
						ride.Trip, ride.TripStart, ride.Terminus.ID, halts(ride), whole.TripStart, whole.Terminus.ID, halts(whole), err)
				}
				met.note("a changed run", ride.Live != nil)
				met.note("a part of a run", len(ride.Calls) < len(whole.Calls))
			}
		}
	})
}

func TestBoardsListCancelledRunsIfAsked(t *testing.T) {
	network := disruptedTown(t)
	for _, c := range []struct {
		board transit.Board
		avoid string
		want  string
	}{
		{transit.Board{Count: 9}, "", "11:00 swapped, 13:10 extra"},
		{transit.Board{Count: 9, Cancelled: true}, "", "08:40 off!, 09:10 passing!, 11:00 swapped, 13:10 extra"},
		{transit.Board{Count: 9, Cancelled: true}, "1", "09:10 passing!, 11:00 swapped"},
		{transit.Board{Count: 2, Cancelled: true, Arrivals: true}, "", "08:12 late, 08:40 off!"},
	} {
		q := transit.Query{From: transit.Place{ID: "B"}, At: network.Info().Start, Options: &transit.Options{AvoidLines: c.avoid}}
		rows, err := network.Board(t.Context(), q, c.board)
		var got []string
		for _, row := range rows {
			at, _ := atBoard(row, c.board)
			got = append(got, at.Format("15:04 ")+row.Ride.Trip+map[bool]string{true: "!"}[row.Ride.Cancelled])
		}
		if err != nil || strings.Join(got, ", ") != c.want {
			t.Errorf("%+v: got %q, %v, want %s", c.board, got, err, c.want)
		}
	}
}

func TestARideTellsOfItsRun(t *testing.T) {
	n := networktest.Parse(t, `
		stop A name=Alpha code=17
		stop C name=Gamma
		trip coded headsign=QIKY short=QIKY42 direction=1 bikes=yes A@8:00 B@8:10 C@8:20/noalighting
		trip cut lead=600 A@9:00 B@9:10`)
	for _, route := range n.Timetable.Routes {
		if trip := &route.Trips[0]; trip.ID == "cut" {
			trip.Terminus = &model.Terminus{ID: "far", Name: "Far Away", Point: geo.FromDegrees(50, 3)}
		}
	}
	network := open(t, n.Write(t))
	rows, err := network.Departures(t.Context(), transit.Query{From: transit.Place{ID: "A"}, At: network.Info().Start}, 2)
	var got []string
	for _, row := range rows {
		r := row.Ride
		got = append(got, fmt.Sprintln(r.From.Code, r.Terminus.ID, r.Terminus.Position, r.Towards(), r.TripShortName, r.Direction, r.TakesBicycles, r.TripStart.Format("15:04")))
	}
	if want := []string{"17 C 0,0 Gamma (QIKY) QIKY42 2 accessible 08:00\n", "17 far 50,3 Far Away  0 unknown 08:50\n"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v, want %q", got, err, want)
	}
}

func TestHeadsignsThatAreCodes(t *testing.T) {
	for sign, want := range map[string]string{
		"201": "Foz Velha (201)", "QIKY": "Foz Velha (QIKY)", "IC 705": "Foz Velha (IC 705)", "4a": "Foz Velha (4a)", "FOZ": "Foz Velha",
		"Zoo": "Zoo", "MATOSINHOS": "MATOSINHOS", "Terminal 2": "Terminal 2", "東京": "東京",
	} {
		if got := (transit.Leg{Headsign: sign, Terminus: transit.Place{Name: "Foz Velha"}}).Towards(); got != want {
			t.Errorf("%q is shown as %q, want %q", sign, got, want)
		}
	}
}
