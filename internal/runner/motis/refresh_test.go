package motis_test

import (
	"math/rand/v2"
	"net/http"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestRefreshFollowsLiveUpdates(t *testing.T) {
	f := serveValley(t)
	planned := f.plan("fromPlace=48.799,2.3&toPlace=E&numItineraries=1" + at("07:58")).Itineraries[0]
	refresh := func(entities ...string) itinerary {
		f.update(entities...)
		return ask[itinerary](f, refreshPath(planned.ID))
	}
	if again := refresh(); !reflect.DeepEqual(again, planned) {
		t.Errorf("without updates, %+v became %+v", planned, again)
	}

	it := refresh(late("t1", 60), late("t4", 120))
	expect(t, "late", it, "WALK START 07:59:20 A 08:01, 1 A 08:01 B 08:11, WALK B 08:11 C 08:13, 2 C 08:15 E 08:42")
	expect(t, "its schedule", []any{clock(it.Legs[1].ScheduledStartTime), clock(it.Legs[2].ScheduledEndTime), it.Legs[1].RealTime}, "[08:00 08:12 true]")
	expect(t, "its id", []any{it.ID == planned.ID, it.Legs[3].Alerts}, "[true []]")

	expect(t, "too late", refresh(late("t1", 240)).Legs[3].Alerts, "[{Connection missed }]")
	it = refresh(cancelled("t1"))
	expect(t, "cancelled", []any{it.String() == planned.String(), it.Legs[1].Cancelled, it.Legs[3].Cancelled}, "[true true false]")
	it = refresh(skipping("t1", "B"))
	expect(t, "a skipped stop", []any{it.Legs[1].Cancelled, it.Legs[1].From.Cancelled, it.Legs[1].To.Cancelled}, "[true false true]")

	it = refresh(`trip_update { trip { trip_id: "t1" start_date: "20240304" } stop_time_update { stop_id: "A2" departure { delay: 0 } } }`)
	expect(t, "another platform", []any{it.Legs[1].From.Track, clock(it.StartTime)}, "[2 07:57:50]")
}

func TestRefreshChangesNothingForAnyTraveller(t *testing.T) {
	f, random, changes := serve(t, demoTown(t)), rand.New(rand.NewPCG(25, 3)), 0
	stops := ask[[]place](f, "/api/v6/map/stops?min=48,1&max=49,2&grouped=true")
	for _, traveller := range []string{
		"", "&arriveBy=true", "&pedestrianSpeed=0.7", "&pedestrianSpeed=1.8", "&pedestrianProfile=WHEELCHAIR", "&minTransferTime=4",
		"&preTransitModes=BIKE&directModes=", "&postTransitModes=BIKE&maxPostTransitTime=400", "&directModes=WALK,BIKE&arriveBy=true",
		"&requireBikeTransport=true&preTransitModes=BIKE&postTransitModes=BIKE",
	} {
		for range 10 {
			query := "fromPlace=48.1905,1.5990&toPlace=" + stops[random.IntN(len(stops))].StopID + at("07:00") + traveller
			p := f.plan(query)
			for _, it := range slices.Concat(p.Direct, p.Itineraries) {
				changes += it.Transfers
				if again := ask[itinerary](f, refreshPath(it.ID)); !reflect.DeepEqual(again, it) {
					t.Errorf("%s:\n%v became\n%v", query, it, again)
				}
			}
		}
	}
	if changes < 50 {
		t.Errorf("the journeys have only %d changes", changes)
	}
}

func TestRefreshOnFootAndOnALoop(t *testing.T) {
	f := serve(t, inline(t, valley+"\ntrip loop line=1 M@12:00 E@12:10 M@12:20 E@12:30", "2024-03-04"))
	walk := f.plan("fromPlace=B&toPlace=C" + at("08:00")).Direct[0]
	expect(t, "the walk", ask[itinerary](f, refreshPath(walk.ID)), "WALK B 08:00 C 08:02")
	for start, want := range map[string]string{"11:59": "1 M 12:00 E 12:10", "12:01": "1 M 12:20 E 12:30"} {
		planned := f.plan("fromPlace=M&toPlace=E&numItineraries=1" + at(start)).Itineraries[0]
		expect(t, "the loop", ask[itinerary](f, refreshPath(planned.ID)), want)
	}
}

func TestTrip(t *testing.T) {
	f := serveValley(t)
	id := f.plan("fromPlace=M&toPlace=B" + at("08:00")).Itineraries[0].Legs[0].TripID
	whole := ask[itinerary](f, tripPath(id))
	expect(t, "the run", []any{whole, whole.Legs[0].IntermediateStops, whole.Legs[0].TripID == id}, "[1 A 08:00 B 08:10 [M 08:04-08:05] true]")
	expect(t, "as an itinerary", ask[itinerary](f, refreshPath(whole.ID)), "1 A 08:00 B 08:10")
	f.update(late("t1", 60))
	expect(t, "late", ask[itinerary](f, tripPath(id)), "1 A 08:01 B 08:11")
	f.update(cancelled("t1"))
	expect(t, "cancelled", ask[itinerary](f, tripPath(id)).Legs[0].Cancelled, "true")

	f.update(`trip_update { trip { trip_id: "t1" start_date: "20240304" start_time: "12:00:00" schedule_relationship: ADDED } }`)
	extra := f.plan("fromPlace=A&toPlace=B" + at("11:00")).Itineraries[0]
	expect(t, "an added run", []any{ask[itinerary](f, tripPath(extra.Legs[0].TripID)), extra.Legs[0].Scheduled}, "[1 A 12:00 B 12:10 false]")
	f.update()
	f.refuses(tripPath(extra.Legs[0].TripID), http.StatusNotFound, "no run")
	f.refuses(refreshPath(extra.ID), http.StatusNotFound, "no run")
}

func TestIDsSurviveTheNextNightWhereTheTripDoes(t *testing.T) {
	const tomorrow = "fromPlace=A&toPlace=E&numItineraries=1&time=2024-03-05T08:00:00Z"
	for name, c := range map[string]struct {
		old, new string
		survives bool
	}{
		"renumbered inside":      {"station S", "trip first line=9 E@5:00 AA@5:10\nstop AA at=48,2\nstation S", true},
		"a call retimed":         {"M@8:04-8:05", "M@8:03", true},
		"the trip is gone":       {"trip t1 ", "trip other ", false},
		"its id is another run":  {"A@8:00 M@8:04-8:05", "A@7:59 M@8:04-8:05", false},
		"its id is another line": {"t1 line=1", "t1 line=2", false},
		"it ends elsewhere":      {"B@8:10", "C@8:10", false},
		"the change is too long": {"walk B C 120", "walk B C 400", false},
		"the change is banned":   {"link t2 t4", "link t2 t4\nrule B C ban", false},
		"no alighting":           {"B@8:10", "B@8:10/noalighting", false},
		"no staying seated":      {"link t2 t4", "", false},
	} {
		t.Run(name, func(t *testing.T) {
			f := serveValley(t)
			planned, yesterday := f.plan(tomorrow).Itineraries[0], f.plan("fromPlace=A&toPlace=E" + at("08:00")).Itineraries[0]
			f.swap(inline(t, strings.Replace(valley, c.old, c.new, 1), "2024-03-05"), "2024-03-05")
			f.refuses(refreshPath(yesterday.ID), http.StatusNotFound, "")
			if !c.survives {
				f.refuses(refreshPath(planned.ID), http.StatusNotFound, "")
				return
			}
			again := ask[itinerary](f, refreshPath(planned.ID))
			expect(t, "the journey", []any{again, again.StartTime.Equal(planned.StartTime)}, "["+planned.String()+" true]")
		})
	}
}

func TestDamagedIDs(t *testing.T) {
	f := serveValley(t)
	planned := f.plan("fromPlace=A&toPlace=B" + at("08:01")).Itineraries[0]
	cursor := f.board("stopId=A" + at("08:00")).NextPageCursor
	boardPath := func(cursor string) string { return "/api/v6/stoptimes?stopId=A&pageCursor=" + cursor }
	for id, pathOf := range map[string]func(string) string{planned.ID: refreshPath, planned.Legs[0].TripID: tripPath, cursor: boardPath} {
		for i := 1; i < len(id); i++ {
			for _, damaged := range []string{id[:i], id[:i] + "1" + id[i+1:]} {
				if status, body := f.get(pathOf(damaged)); damaged != id && status != http.StatusBadRequest && status != http.StatusNotFound {
					t.Errorf("%s: %d %s", pathOf(damaged), status, body)
				}
			}
		}
	}
	f.refuses(refreshPath(cursor), http.StatusBadRequest, "itineraryId")
	f.refuses(boardPath(planned.ID), http.StatusBadRequest, "pageCursor")
}
