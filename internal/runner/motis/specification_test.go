package motis_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/hubwalk/hubwalk/internal/runner/motis"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
)

// specification is MOTIS's own openapi.yaml, which is no part of the project.
type specification struct{ *openapi3.T }

func loadSpecification(t *testing.T) specification {
	document, err := openapi3.NewLoader().LoadFromFile(shareddata.Path(t, "../motis/openapi.yaml"))
	must(t, err)
	// This is stricter than the file, so that a misspelt field shows. An error has a code too, as elsewhere on the server.
	for name, schema := range document.Components.Schemas {
		if len(schema.Value.Properties) > 0 && name != "Error" {
			schema.Value.AdditionalProperties.Has = new(false)
		}
	}
	return specification{document}
}

var version = regexp.MustCompile(`/v\d/`)

// operation returns that of a path. The file describes only the latest version of each.
func (s specification) operation(path string) *openapi3.Operation {
	if item := s.Paths.Value(path); item != nil {
		return item.Get
	}
	return s.Paths.Value(version.ReplaceAllString(path, "/v6/")).Get
}

func (s specification) validate(path string, status int, body []byte) error {
	schema := s.Components.Schemas["Error"]
	if status == 200 {
		schema = s.operation(path).Responses.Status(status).Value.Content.Get("application/json").Schema
	}
	var value any
	if err := json.Unmarshal(body, &value); err != nil {
		return err
	}
	return schema.Value.VisitJSON(value, openapi3.EnableFormatValidation(), openapi3.SetSchemaErrorMessageCustomizer(func(e *openapi3.SchemaError) string {
		return fmt.Sprint(e.JSONPointer(), ": ", e.Reason)
	}))
}

// tour asks every path about the journeys between two places, as an app would.
func tour(f *fixture, query string) (rides []leg) {
	for _, v := range []string{"v5", "v6"} {
		p := ask[plan](f, "/api/"+v+"/plan?"+query)
		for _, it := range slices.Concat(p.Direct, p.Itineraries) {
			ask[itinerary](f, refreshPath(it.ID))
			rides = append(rides, it.rides()...)
		}
		if len(p.Itineraries) == 0 {
			continue
		}
		ask[plan](f, "/api/"+v+"/plan?"+query+"&pageCursor="+p.NextPageCursor)
		ride := p.Itineraries[0].rides()[0]
		stop, here := ride.From, fmt.Sprintf("%f,%f", ride.From.Lat, ride.From.Lon)
		id, when := url.QueryEscape(stop.StopID), "&time="+ride.ScheduledStartTime.Format(time.RFC3339)
		for _, path := range []string{
			v + "/trip?tripId=" + url.QueryEscape(ride.TripID),
			v + "/stoptimes?n=4&both=true&fetchStops=true&stopId=" + id + when,
			v + "/stoptimes?n=2&arriveBy=true&radius=300&center=" + here + when,
			"v6/one-to-all?maxTravelTime=10&one=" + here + when + "&arriveBy=" + fmt.Sprint(v == "v5"),
			"v1/geocode?text=" + url.QueryEscape(stop.Name),
			"v1/reverse-geocode?place=" + here,
			fmt.Sprintf("%s/map/stops?min=%f,%f&max=%f,%f", strings.Replace(v, "5", "1", 1), stop.Lat-.002, stop.Lon-.002, stop.Lat+.002, stop.Lon+.002),
		} {
			ask[any](f, "/api/"+path)
		}
	}
	return rides
}

// troubles returns live updates for the runs of some rides: a delay, a cancellation and a skipped stop in turn, and an alert.
func troubles(rides []leg) (entities []string) {
	for i, ride := range rides {
		parts := strings.SplitN(ride.TripID, "_", 3)
		change := []string{
			"} delay: 120", "schedule_relationship: CANCELED }",
			fmt.Sprintf("} stop_time_update { stop_id: %q schedule_relationship: SKIPPED }", ride.To.StopID),
		}[i%3]
		entities = append(entities, fmt.Sprintf("trip_update { trip { trip_id: %q start_date: %q %s }", parts[2], parts[0], change))
	}
	return append(entities, `alert { informed_entity { route_type: 3 } active_period { start: 1690000000 end: 1720000000 } cause: STRIKE effect: REDUCED_SERVICE
		severity_level: WARNING header_text { translation { text: "Strike" } } url { translation { text: "https://operator.example" } } }`)
}

// validateTours checks the answers of tours for every traveller, with and without live updates. Some answer must hold each of the texts.
func validateTours(t *testing.T, f *fixture, queries []string, texts ...string) {
	s, answers, unasked := loadSpecification(t), 0, maps.Clone(motis.Endpoints)
	f.check = func(address string, status int, body []byte) {
		path, _, _ := strings.Cut(address, "?")
		if err := s.validate(path, status, body); err != nil {
			t.Fatalf("%s: %v", address, err)
		}
		answers++
		delete(unasked, path)
		texts = slices.DeleteFunc(texts, func(text string) bool { return strings.Contains(string(body), text) })
	}
	var rides []leg
	var ids []string
	for _, query := range queries {
		for _, traveller := range []string{
			"&joinInterlinedLegs=false", "&pedestrianProfile=WHEELCHAIR",
			"&requireBikeTransport=true&preTransitModes=BIKE&postTransitModes=BIKE&directModes=",
		} {
			rides = append(rides, tour(f, query+traveller)...)
		}
		for _, it := range f.plan(query).Itineraries {
			ids = append(ids, it.ID)
		}
	}
	f.update(troubles(rides)...)
	for _, query := range queries {
		tour(f, query+"&directModes=WALK,BIKE")
	}
	for _, id := range ids {
		ask[itinerary](f, refreshPath(id))
	}
	f.refuses("/api/v6/plan", 400, "missing")
	f.refuses("/api/v6/stoptimes?stopId=nowhere", 404, "no stop")
	if t.Logf("%d answers", answers); len(texts)+len(unasked) > 0 {
		t.Errorf("no answer had %q, and none came from %v", texts, slices.Collect(maps.Keys(unasked)))
	}
}

var everywhere = []string{`"mode":"BIKE"`, `"realTime":true`, `"cancelled":true`, `"cause":"STRIKE"`, `"impactPeriod"`, `"steps"`, `"ADDRESS"`}

func TestTheDemoTownKeepsToTheSpecification(t *testing.T) {
	loadSpecification(t)
	validateTours(t, serve(t, demoTown(t)), []string{
		"fromPlace=48.1905,1.5990&toPlace=48.1700,1.6430" + at("07:00"), "fromPlace=boisrond&toPlace=universite&arriveBy=true" + at("09:00"),
	}, append(slices.Clone(everywhere), "About every", `"parentId"`)...)
}

func TestPortoKeepsToTheSpecification(t *testing.T) {
	loadSpecification(t)
	f := serve(t, porto(t, "2023-09-11"))
	trips := portoTrips(f, 400)
	seated := slices.IndexFunc(trips, func(trip doorToDoor) bool {
		_, body := f.get("/api/v6/plan?joinInterlinedLegs=false&" + trip.motis())
		return strings.Contains(string(body), `"interlineWithPreviousLeg":true`)
	})
	if seated < 0 {
		t.Fatal("nobody stays seated")
	}
	queries := []string{trips[seated].motis(), trips[0].motis(), trips[1].motis(), trips[2].motis()}
	validateTours(t, f, queries, append(slices.Clone(everywhere), `"interlineWithPreviousLeg":true`)...)
}

func TestTheValidationCanFail(t *testing.T) {
	s := loadSpecification(t)
	_, good := serveValley(t).get("/api/v6/plan?fromPlace=A&toPlace=E" + at("08:00"))
	must(t, s.validate("/api/v6/plan", 200, good))
	for old, broken := range map[string]string{
		`"mode":"BUS"`: `"mode":"bus"`, `"transfers":1,`: ``, `"track"`: `"platform"`, `"startTime":"2024-03-04T`: `"startTime":"`,
	} {
		if s.validate("/api/v6/plan", 200, []byte(strings.Replace(string(good), old, broken, 1))) == nil {
			t.Errorf("%s in place of %s passes", broken, old)
		}
	}
}

func TestTheManualHasEveryParameter(t *testing.T) {
	s := loadSpecification(t)
	manual, err := os.ReadFile("../../../docs/motis.md")
	must(t, err)
	for path := range motis.Endpoints {
		for _, parameter := range s.operation(path).Parameters {
			if name := parameter.Value.Name; !strings.Contains(string(manual), "`"+name+"`") {
				t.Errorf("the manual lacks %s, of %s", name, path)
			}
		}
	}
}
