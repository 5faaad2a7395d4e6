package motis_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/twpayne/go-polyline"

	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/internal/runner/server"
	"github.com/hubwalk/hubwalk/transit"
)

const (
	firstBus  = "1 A 08:00 B 08:10, WALK B 08:10 C 08:12, 2 C 08:15 D 08:25"
	secondBus = "1 A 08:20 B 08:30, WALK B 08:30 C 08:32, 2 C 08:35 D 08:45"
	bothBuses = "1 A 08:00 B 08:10, WALK B 08:10 C 08:12, 2 C 08:35 D 08:45"
	fastTrain = "4 A2 10:00 D 10:10"
	slowTrain = "5 A2 10:00 D 10:30"
)

func TestParametersChooseTheJourney(t *testing.T) {
	f := serveValley(t)
	for query, want := range map[string]string{
		at("08:00"):                                   firstBus,
		at("08:01"):                                   secondBus,
		"&time=2024-03-04T09:00:00.000+01:00":         firstBus,
		at("08:44") + "&arriveBy=true":                firstBus,
		at("08:00") + "&maxTransfers=0":               fastTrain,
		at("08:00") + "&maxTransfers=1":               firstBus,
		at("08:00") + "&maxTravelTime=25":             firstBus,
		at("08:00") + "&maxTravelTime=24":             "",
		at("08:00") + "&maxTravelTime=2000000000":     firstBus,
		at("08:00") + "&requireBikeTransport=true":    slowTrain,
		at("08:00") + "&transitModes=":                "",
		at("08:00") + "&transitModes=TRANSIT":         firstBus,
		at("08:00") + "&transitModes=BUS,TRAM":        firstBus,
		at("08:00") + "&transitModes=BUS,ODM,OTHER":   "",
		at("08:00") + "&transitModes=RAIL":            fastTrain,
		at("08:00") + "&transitModes=HIGHSPEED_RAIL":  fastTrain,
		at("08:00") + "&transitModes=REGIONAL_RAIL":   slowTrain,
		at("08:00") + "&tims=1&withFares=true&via=":   firstBus,
		at("08:00") + "&language=de_DE.UTF-8,de,C":    firstBus,
		at("08:00") + "&minTransferTime=3":            firstBus,
		at("08:00") + "&additionalTransferTime=2":     firstBus,
		at("08:00") + "&minTransferTime=4":            bothBuses,
		at("08:00") + "&additionalTransferTime=3":     bothBuses,
		at("08:45") + "&arriveBy=1&minTransferTime=4": bothBuses,

		at("08:00") + "&transitModes=BUS&transitModes=FERRY,TRAM": firstBus,
	} {
		p := f.plan("fromPlace=S&toPlace=D&maxItineraries=1" + query)
		expect(t, query, p.Itineraries, "["+want+"]")
	}
}

func TestTheLegsAtTheEnds(t *testing.T) {
	f := serveValley(t)
	const walked = "[WALK START 07:58:20 A 08:00, 1 A 08:00 B 08:10, WALK B 08:10 C 08:12]"
	for query, want := range map[string]string{
		"":                            walked,
		"&maxPreTransitTime=100":      walked,
		"&maxPreTransitTime=99":       "[]",
		"&preTransitModes=":           "[]",
		"&maxPostTransitTime=120":     walked,
		"&maxPostTransitTime=119":     "[]",
		"&additionalTransferTime=100": walked,
	} {
		expect(t, query, f.plan("fromPlace=48.799,2.3,0&toPlace=C&numItineraries=1"+at("07:58")+query).Itineraries, want)
	}
}

func TestDirect(t *testing.T) {
	f := serve(t, inline(t, valley+"\ntrip hop line=1 B@8:01 C@8:09", "2024-03-04"))
	const walk, hop = "[WALK B 08:00 C 08:02]", "[1 B 08:01 C 08:09]"
	for query, want := range map[string][2]string{
		"":                        {walk, "[]"},
		"&directModes=WALK":       {walk, "[]"},
		"&transitModes=":          {walk, "[]"},
		"&maxDirectTime=120":      {walk, "[]"},
		"&maxDirectTime=119":      {"[]", hop},
		"&maxDirectTime=0":        {"[]", hop},
		"&directModes=":           {"[]", hop},
		"&minTransferTime=5":      {walk, hop},
		"&maxPreTransitTime=5000": {walk, "[]"},
	} {
		p := f.plan("fromPlace=B&toPlace=C&numItineraries=1" + at("08:00") + query)
		expect(t, query+" direct", p.Direct, want[0])
		expect(t, query+" itineraries", p.Itineraries, want[1])
	}
	expect(t, "arriving", f.plan("fromPlace=B&toPlace=C&directModes=WALK&arriveBy=true"+at("08:02")).Direct, walk)
	expect(t, "to the same stop", f.plan("fromPlace=B&toPlace=B"+at("08:00")).Direct, "[]")

	// KPublicTransport's request.
	p := ask[plan](f, "/api/v5/plan?fromPlace=B&toPlace=C&transitModes=TRANSIT&directModes=WALK,RENTAL&preTransitModes=WALK"+at("08:00"))
	expect(t, "with rentals", p.Direct, walk)
	expect(t, "the level of version 5", *p.From.Level, "0")
}

func TestPages(t *testing.T) {
	f := serveValley(t)
	query := "fromPlace=S&toPlace=D&numItineraries=1" + at("08:10")
	p := f.plan(query)
	expect(t, "this page", p.Itineraries, "["+secondBus+"]")
	expect(t, "the next", f.plan(query+"&pageCursor="+p.NextPageCursor).Itineraries, "["+fastTrain+"]")
	expect(t, "the previous", f.plan(query+"&pageCursor="+p.PreviousPageCursor).Itineraries, "["+firstBus+"]")
	for length := 1; length < len(p.NextPageCursor); length++ {
		f.refuses("/api/v6/plan?"+query+"&pageCursor="+p.NextPageCursor[:length], http.StatusBadRequest, "cursor")
	}
	f.swap(inline(t, valley, "2024-03-05"), "2024-03-05")
	f.refuses("/api/v6/plan?"+query+"&pageCursor="+p.NextPageCursor, http.StatusBadRequest, "outside the artifact's dates")
}

func TestWhatALegTells(t *testing.T) {
	f := serveValley(t)
	query := "fromPlace=A&toPlace=E&numItineraries=1" + at("08:00")
	joined := f.plan(query).Itineraries[0]
	expect(t, "joined", joined, "1 A 08:00 B 08:10, WALK B 08:10 C 08:12, 2 C 08:15 E 08:40")
	bus, tram := joined.Legs[0], joined.Legs[2]
	expect(t, "the bus", []any{bus.Mode, bus.Headsign, bus.From.Track, bus.TripTo.Name, bus.RealTime, bus.From.Level}, "[BUS North 1 Bridge false <nil>]")
	expect(t, "its stops", bus.IntermediateStops, "[M 08:04-08:05]")
	expect(t, "the tram's", tram.IntermediateStops, "[D 08:25-08:26]")
	points, _, err := polyline.Codec{Dim: 2, Scale: 1e6}.DecodeCoords([]byte(tram.LegGeometry.Points))
	must(t, err)
	expect(t, "its path", []any{len(points) == tram.LegGeometry.Length, points[0], int(points[len(points)-1][0]*100 + 0.5)}, "[true [48.821 2.3] 4887]")

	apart := f.plan(query + "&joinInterlinedLegs=false&withScheduledSkippedStops=true&detailedTransfers=false").Itineraries[0]
	expect(t, "apart", apart, firstBus+", 3 D 08:26 E 08:40")
	expect(t, "transfers", []any{joined.Transfers, apart.Transfers, apart.Legs[3].InterlineWithPreviousLeg}, "[1 1 true]")
	expect(t, "a stop that is passed", apart.Legs[0].IntermediateStops[1].PickupType, "NOT_ALLOWED")
	expect(t, "paths", []bool{apart.Legs[0].LegGeometry.Length > 0, apart.Legs[1].LegGeometry.Length > 0}, "[true false]")
	plain := f.plan(query + "&detailedLegs=false").Itineraries[0].Legs[0]
	expect(t, "without details", []any{plain.LegGeometry.Length, plain.IntermediateStops}, "[0 [M 08:04-08:05]]")
}

func TestRealtimeModes(t *testing.T) {
	f := serveValley(t)
	f.update(late("t1", 300), `alert { informed_entity { route_id: "1" } effect: DETOUR
		header_text { translation { text: "Works" language: "en" } translation { text: "Travaux" language: "fr" } } }`)
	query := "fromPlace=A&toPlace=D&numItineraries=1&language=fr,en" + at("08:00") + "&maxTravelTime=30&realtimeMode="
	expect(t, "live", f.plan(query+"REALTIME").Itineraries, "[]")
	expect(t, "off", f.plan(query+"OFF").Itineraries, "["+firstBus+"]")
	annotated := f.plan(query + "REALTIME_ANNOTATION_ONLY").Itineraries[0]
	expect(t, "annotated", annotated, "1 A 08:05 B 08:15, WALK B 08:15 C 08:17, 2 C 08:15 D 08:25")
	expect(t, "the alert", annotated.Legs[0].Alerts, "[{Travaux DETOUR}]")
}

func TestTravellersInTheDemoTown(t *testing.T) {
	f := serve(t, demoTown(t))
	query := "fromPlace=48.1905,1.5990&toPlace=48.1700,1.6430&numItineraries=1" + at("07:00")
	modes := func(query string) (all []string) {
		for _, l := range f.plan(query).Itineraries[0].Legs {
			all = append(all, l.Mode)
		}
		return all
	}
	// Only the train takes bicycles.
	byTrain := "fromPlace=48.1905,1.5990&toPlace=champfleury&numItineraries=1" + at("07:00")
	expect(t, "walked with a bicycle", modes(byTrain+"&requireBikeTransport=true"), "[WALK REGIONAL_RAIL]")
	expect(t, "cycled", modes(byTrain+"&requireBikeTransport=true&preTransitModes=BIKE&postTransitModes=BIKE"), "[BIKE REGIONAL_RAIL]")
	expect(t, "cycled first", modes(byTrain+"&preTransitModes=WALK,BIKE"), "[BIKE REGIONAL_RAIL]")

	// Cycling all the way would be quicker, but is not allowed.
	expect(t, "slower than cycling", modes(byTrain+"&requireBikeTransport=true&postTransitModes=BIKE&directModes="), "[WALK REGIONAL_RAIL]")

	firstLeg := func(parameters string) time.Duration {
		l := f.plan(query + "&transitModes=" + parameters).Direct[0].Legs[0]
		return l.EndTime.Sub(l.StartTime)
	}
	if usual, slow := firstLeg(""), firstLeg("&pedestrianSpeed=0.5556"); (slow - 2*usual).Abs() > 5*time.Second {
		t.Errorf("a walk of %v takes %v at half the speed", usual, slow)
	}
	both := f.plan(query + "&directModes=BIKE,WALK").Direct
	expect(t, "all the way", []any{both[0].Legs[0].Mode, both[1].Legs[0].Mode, both[1].Duration < both[0].Duration}, "[WALK BIKE true]")

	// Only steps lead to the second platform.
	const platforms = "fromPlace=gare-1&toPlace=gare-2&transitModes="
	expect(t, "on foot", len(f.plan(platforms+at("07:00")).Direct), "1")
	expect(t, "by wheelchair", len(f.plan(platforms+at("07:00")+"&pedestrianProfile=WHEELCHAIR").Direct), "0")

	walk := f.plan(query).Itineraries[0].Legs[0]
	points := 1
	for _, s := range walk.Steps {
		points += s.Polyline.Length - 1
	}
	expect(t, "the steps", []any{walk.Steps[0].RelativeDirection, points == walk.LegGeometry.Length}, "[CONTINUE true]")

	tram := f.plan("fromPlace=remparts&toPlace=universite" + at("07:00")).Itineraries[0].Legs[0]
	expect(t, "a vehicle without exact times", tram.Alerts, "[{About every 6 min }]")
}

func TestTheServersRulesAreTheDefaults(t *testing.T) {
	f := serveValley(t, func(c *server.Config) { c.Rules.ChangeTime = request.Duration(10 * time.Minute) })
	expect(t, "with a long change time", f.plan("fromPlace=S&toPlace=D&numItineraries=1"+at("08:00")).Itineraries, "["+bothBuses+"]")

	f = serve(t, demoTown(t), func(c *server.Config) { c.Rules.Traveller = transit.Bicycle })
	query := "fromPlace=48.1905,1.5990&toPlace=champfleury&numItineraries=1" + at("07:00")
	for stated, want := range map[string]string{"": "[BIKE true]", "&preTransitModes=WALK&postTransitModes=WALK": "[WALK true]"} {
		legs := f.plan(query + "&directModes=" + stated).Itineraries[0].Legs
		expect(t, "for a bicycle"+stated, []any{legs[0].Mode, legs[1].BikesAllowed}, want)
	}
}

func TestBadRequests(t *testing.T) {
	f := serveValley(t)
	const good = "/api/v6/plan?fromPlace=A&toPlace=D&time=2024-03-04T08:00:00Z&"
	for _, parameters := range []string{
		"via=M", "radius=100", "transferTimeFactor=1.5", "requireCarTransport=true", "noCompulsoryReservation=true",
		"directModes=CAR", "directModes=WALK,RENTAL", "preTransitModes=RENTAL", "postTransitModes=WALK,CAR_PARKING", "transitModes=ROCKET",
		"cyclingSpeed=5&preTransitModes=BIKE", "elevationCosts=HIGH&directModes=BIKE",
		"pedestrianSpeed=0", "pedestrianSpeed=3", "pedestrianSpeed=NaN", "pedestrianProfile=PRAM", "realtimeMode=SOON",
		"maxTransfers=-1", "maxTransfers=two", "maxTravelTime=99999999999", "arriveBy=maybe", "fromPlace=B",
	} {
		name, _, _ := strings.Cut(parameters, "=")
		f.refuses(good+parameters, http.StatusBadRequest, name)
	}
	for path, words := range map[string]string{
		good + "pedestrianProfile=WHEELCHAIR":                          "not built for a wheelchair",
		good + "x=%zz":                                                 "escape",
		"/api/v6/plan?fromPlace=A":                                     "toPlace is missing",
		"/api/v6/plan?fromPlace=A&toPlace=D&time=08:00":                "time",
		"/api/v6/plan?fromPlace=A&toPlace=D":                           "outside the artifact's dates",
		"/api/v6/plan?fromPlace=A&toPlace=50,2" + at("08:00"):          "from the nearest street",
		"/api/v6/plan?toPlace=D&fromPlace=" + strings.Repeat("x", 600): "longer than the limit",
		"/api/v6/one-to-all?one=A":                                     "maxTravelTime is missing",
		"/api/v6/one-to-all?one=A&maxTravelTime=9&via=B":               "via",
		"/api/v6/one-to-all?one=A&maxTravelTime=9&minTransferTime=5":   "minTransferTime",
		"/api/v6/stoptimes?center=48.8,2.3":                            "give stopId",
		"/api/v1/geocode":                                              "text is missing",
		"/api/v1/reverse-geocode?place=91,0":                           "not a latitude",
		"/api/v6/map/stops?min=48,2":                                   "max is missing",
	} {
		f.refuses(path, http.StatusBadRequest, words)
	}
	// A name or a code is no id.
	for _, id := range []string{"Docks", "@Docks", "17"} {
		f.refuses("/api/v6/plan?fromPlace=A&toPlace="+id+at("08:00"), http.StatusNotFound, "no stop has the id")
	}
	f.refuses("/api/v1/rentals", http.StatusNotFound, "")
}

func TestItSharesTheServersLimitsAndMetrics(t *testing.T) {
	f := serveValley(t, func(c *server.Config) { c.Timeout, c.Origins = time.Nanosecond, []server.Origin{"https://app.example"} })
	path := "/api/v6/plan?fromPlace=A&toPlace=D" + at("08:00")
	f.refuses(path, http.StatusServiceUnavailable, "longer than the limit")
	if _, metrics := f.get("/metrics"); !strings.Contains(string(metrics), `hubwalk_requests_total{code="503",path="/api/v6/plan"} 1`) {
		t.Error("the metrics do not count the request")
	}
	question, err := http.NewRequestWithContext(t.Context(), http.MethodGet, f.url+path, nil)
	must(t, err)
	question.Header.Set("Origin", "https://app.example")
	answer, err := http.DefaultClient.Do(question)
	must(t, err)
	must(t, answer.Body.Close())
	expect(t, "the origin", answer.Header.Get("Access-Control-Allow-Origin"), "https://app.example")

	answer, err = http.Post(f.url+path, "application/json", strings.NewReader("{}"))
	must(t, err)
	must(t, answer.Body.Close())
	expect(t, "a POST", []any{answer.StatusCode, answer.Header.Get("Allow")}, "[405 GET, HEAD]")
}
