package motis_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
)

type board struct {
	StopTimes                          []stopTime
	Place                              place
	PreviousPageCursor, NextPageCursor string
}

type stopTime struct {
	Place                              place
	TripID, RouteShortName             string
	RealTime, Cancelled, TripCancelled bool
	NextStops, PreviousStops           []place
}

func (s stopTime) String() string { return s.RouteShortName + " " + s.Place.String() }

func (f *fixture) board(query string) board {
	f.tb.Helper()
	return ask[board](f, "/api/v6/stoptimes?"+query)
}

func TestStopTimes(t *testing.T) {
	f := serveValley(t)
	for query, want := range map[string]string{
		"stopId=A&n=2" + at("08:00"):                               "[1 A -08:00 1 A -08:20]",
		"stopId=A&n=2" + at("08:01"):                               "[1 A -08:20 4 A2 -10:00 5 A2 -10:00]",
		"stopId=A&n=2&radius=0&exactRadius=true" + at("08:01"):     "[1 A -08:20 1 A -08:00]",
		"stopId=S&n=1&mode=REGIONAL_RAIL" + at("08:00"):            "[5 A2 -10:00]",
		"stopId=A&n=1&direction=EARLIER" + at("08:20"):             "[1 A -08:20]",
		"stopId=A&window=1200" + at("08:00"):                       "[1 A -08:00 1 A -08:20]",
		"stopId=A&window=1199&n=1" + at("08:00"):                   "[1 A -08:00]",
		"stopId=B&n=5&arriveBy=true" + at("08:30"):                 "[1 B 08:10- 1 B 08:30-]",
		"stopId=B&n=1&arriveBy=true&direction=LATER" + at("08:11"): "[1 B 08:30-]",
		"stopId=M&n=2&both=true" + at("08:00"):                     "[1 M 08:04- 1 M -08:05]",
		"stopId=B&n=1&radius=200" + at("08:00"):                    "[2 C -08:15]",
		"stopId=B&n=1&radius=100" + at("08:00"):                    "[]",
		"center=48.821,2.3&n=1&radius=5" + at("08:00"):             "[2 C -08:15]",
		"stopId=gone&center=48.821,2.3&n=1&radius=5" + at("08:00"): "[2 C -08:15]",
		"stopId=P" + at("08:00"):                                   "[]",
		"stopId=A&n=0":                                             "[]",
	} {
		expect(t, query, f.board(query).StopTimes, want)
	}
	f.refuses("/api/v6/stoptimes?stopId=gone", http.StatusNotFound, "no stop has the id")
	expect(t, "next stops", f.board("stopId=A&n=1&fetchStops=true" + at("08:00")).StopTimes[0].NextStops, "[M 08:04-08:05 B 08:10-08:10]")

	f.update(late("t1", 1500), cancelled("t12"), skipping("fast", "A2"))
	rows := f.board("stopId=S&n=3" + at("08:00")).StopTimes
	var flags []string
	for _, row := range rows {
		flags = append(flags, fmt.Sprint(row, " ", row.RealTime, row.Cancelled, row.TripCancelled))
	}
	slices.Sort(flags)
	expect(t, "live", strings.Join(flags, ", "),
		"1 A -08:20 true true true, 1 A -08:25 true false false, 4 A2 -10:00 true true false, 5 A2 -10:00 false false false")
	expect(t, "off", f.board("stopId=A&n=1&realtimeMode=OFF"+at("08:00")).StopTimes, "[1 A -08:00]")
}

func TestPagesOfStopTimesMissAndRepeatNothing(t *testing.T) {
	f := serve(t, demoTown(t))
	for _, place := range []string{"stopId=gare&radius=500", "stopId=mairie&both=true", "stopId=lycee&arriveBy=true"} {
		query := place + "&direction=LATER" + at("07:00")
		whole := f.board(query + "&window=3600").StopTimes
		page := f.board(query + "&n=3")
		forward := page.StopTimes
		for len(forward) < len(whole) {
			page = f.board(query + "&n=3&pageCursor=" + page.NextPageCursor)
			forward = append(forward, page.StopTimes...)
		}
		backward := page.StopTimes
		for len(backward) < len(forward) {
			page = f.board(query + "&n=2&pageCursor=" + page.PreviousPageCursor)
			backward = slices.Concat(page.StopTimes, backward)
		}
		if len(whole) < 15 {
			t.Errorf("%s has only %d events", place, len(whole))
		}
		expect(t, place+" forward", forward[:len(whole)], fmt.Sprint(whole))
		expect(t, place+" backward", backward[len(backward)-len(forward):], fmt.Sprint(forward))
	}
}

func TestAFullBoardEndsWithAWholeSecond(t *testing.T) {
	text := valley
	for i := range 1200 {
		text += fmt.Sprintf("\ntrip x%d line=1 M@12:%02d E@14:00", i, i/30)
	}
	f := serve(t, inline(t, text, "2024-03-04"))
	query := "stopId=M&window=7200" + at("12:00")
	page := f.board(query)
	expect(t, "the rows", []int{len(page.StopTimes), len(f.board(query + "&pageCursor=" + page.NextPageCursor).StopTimes)}, "[990 210]")
}
