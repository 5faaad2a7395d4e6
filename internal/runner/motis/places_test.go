package motis_test

import (
	"fmt"
	"testing"
)

type match struct {
	Type, ID, Name string
	Modes          []string
}

func TestGeocode(t *testing.T) {
	f := serve(t, inline(t, valley+"\nstop M2 name=Mill at=48.8101,2.3\nstop M3 name=Mill at=48.9,2.3\ntrip m line=2 M2@9:00 M3@9:10", "2024-03-04"))
	for query, want := range map[string]string{
		"geocode?text=centr":                                       "[{STOP S Central [BUS HIGHSPEED_RAIL REGIONAL_RAIL]}]",
		"geocode?text=mill":                                        "[{STOP @M Mill [BUS TRAM]} {STOP M3 Mill [TRAM]}]",
		"geocode?text=mill&numResults=1":                           "[{STOP @M Mill [BUS TRAM]}]",
		"geocode?text=mill&mode=BUS":                               "[{STOP @M Mill [BUS TRAM]}]",
		"geocode?text=mill&min=48.85,2.4&max=49,2.2":               "[{STOP M3 Mill [TRAM]}]",
		"geocode?text=mill&type=STOP&place=48.89,2.3&numResults=1": "[{STOP M3 Mill [TRAM]}]",
		"geocode?text=mill&type=PLACE":                             "[]",
		"reverse-geocode?place=48.8211,2.3&numResults=2":           "[{STOP C Castle [TRAM]} {STOP B Bridge [BUS]}]",
		"reverse-geocode?place=48.8211,2.3&type=PLACE":             "[]",
	} {
		expect(t, query, ask[[]match](f, "/api/v1/"+query), want)
	}
	expect(t, "a board of namesakes", f.board("stopId=@M&n=1"+at("08:30")).StopTimes, "[2 M2 -09:00]")
}

func TestStreetsAreAddresses(t *testing.T) {
	f := serve(t, demoTown(t))
	types := func(query string) (all []string) {
		for _, m := range ask[[]match](f, "/api/v1/geocode?text=remparts"+query) {
			all = append(all, m.Type+" "+m.Name)
		}
		return all
	}
	expect(t, "both types", types(""), "[STOP Remparts ADDRESS Boulevard des Remparts]")
	expect(t, "stops", types("&type=STOP"), "[STOP Remparts]")
	expect(t, "streets", types("&type=ADDRESS"), "[ADDRESS Boulevard des Remparts]")
	street := ask[[]match](f, "/api/v1/geocode?text=remparts&type=ADDRESS")[0]
	expect(t, "the way back", ask[[]match](f, "/api/v1/reverse-geocode?type=ADDRESS&place="+street.ID)[0].Name, street.Name)
	expect(t, "a plan from there", len(f.plan("toPlace=stade&fromPlace="+street.ID+at("07:00")).Itineraries) > 0, "true")
}

func TestMapStops(t *testing.T) {
	f := serveValley(t)
	for query, want := range map[string]string{
		"min=48.79,2.2&max=48.811,2.4":              "[A - A2 - M -]",
		"min=48.79,2.4&max=48.811,2.2&grouped=true": "[S - M -]",
		"min=48.79,2.2&max=48.811,2.4&modes=RAIL":   "[A2 -]",
		"min=0,0&max=1,1":                           "[]",
	} {
		expect(t, query, ask[[]place](f, "/api/v6/map/stops?"+query), want)
	}
}

type reached struct {
	Place       place
	Duration, K int
}

func (r reached) String() string { return fmt.Sprintf("%s:%d/%d", r.Place.StopID, r.Duration, r.K) }

func TestOneToAll(t *testing.T) {
	f := serveValley(t)
	for query, want := range map[string]string{
		"one=A&maxTravelTime=40" + at("08:00"):                               "[A:0/0 A2:1/0 B:10/1 C:12/1 D:25/2 E:40/2 M:4/1]",
		"one=A&maxTravelTime=40&maxTransfers=0" + at("08:00"):                "[A:0/0 A2:1/0 B:10/1 C:12/1 M:4/1]",
		"one=A&maxTravelTime=11" + at("08:00"):                               "[A:0/0 A2:1/0 B:10/1 M:4/1]",
		"one=A&maxTravelTime=40&transitModes=TRAM" + at("08:00"):             "[A:0/0 A2:1/0]",
		"one=D&maxTravelTime=25&arriveBy=true" + at("08:25"):                 "[A:25/2 B:12/1 C:10/1 D:0/0 M:20/2]",
		"one=48.799,2.3&maxTravelTime=7&maxPreTransitTime=100" + at("07:58"): "[A:2/0 A2:3/0 M:6/1]",
		"one=48.799,2.3&maxTravelTime=7&maxPreTransitTime=99" + at("07:58"):  "[A:2/0 A2:3/0]",
	} {
		expect(t, query, ask[struct{ All []reached }](f, "/api/v6/one-to-all?"+query).All, want)
	}
}
