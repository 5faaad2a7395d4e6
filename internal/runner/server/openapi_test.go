package server

import (
	"fmt"
	"maps"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
)

func TestOpenAPIHasTheRoutesAndParameters(t *testing.T) {
	f := serve(t, nil)
	paths := f.contract().Paths.Map()
	same := func(what string, described, served any) {
		if fmt.Sprint(described) != fmt.Sprint(served) {
			t.Errorf("%s: the file has %v, and the server %v", what, described, served)
		}
	}
	same("paths", slices.Sorted(maps.Keys(paths)), slices.Sorted(maps.Keys(f.routes)))
	for path, item := range paths {
		rt, names := f.routes[path], map[bool][]string{}
		same(path+" methods", slices.Collect(maps.Keys(item.Operations())), rt.methods()[:1])
		for _, parameter := range item.GetOperation(rt.methods()[0]).Parameters {
			p, schema := parameter.Value, parameter.Value.Schema.Value
			names[p.Required] = append(names[p.Required], p.Name)
			switch p.Name {
			case "algo":
				same(path+" algo", []any{schema.Default, schema.Enum}, []any{rt.algorithms[0], rt.algorithms})
			case "format":
				same(path+" format", []any{schema.Default, schema.Enum}, []any{rt.formats[0], rt.formats})
			}
		}
		same(path+" required", names[true], rt.required)
		same(path+" optional", names[false], rt.optional)
	}
}

func TestAnswersKeepToOpenAPI(t *testing.T) {
	message := livetest.Parse(t, monday, `trip { trip_id: "t1" } delay: 0`, `trip { trip_id: "t1" start_time: "12:00:00" schedule_relationship: ADDED }`,
		`trip { trip_id: "t2" } stop_time_update { stop_id: "B" schedule_relationship: SKIPPED }`,
		`trip { trip_id: "t3" schedule_relationship: CANCELED }`)
	o := newOperator(t, forEdition(t, "spring", livetest.WithAlerts(t, message, `
		informed_entity { route_id: "7" } active_period { start: 1700000000 end: 1800000000 } effect: DETOUR cause: STRIKE severity_level: INFO
		header_text { translation { text: "Works" } } description_text { translation { text: "All week" } }
		url { translation { text: "https://example.org/works" } }`)))
	f := serve(t, func(c *Config) {
		c.Queue, c.Live, c.BasemapAttribution = 0, o.live, "Tiles"
		must(t, c.Basemap.UnmarshalText([]byte("/tiles/{z}/{x}/{y}.png")))
	})
	f.await("live updates", func() bool { return f.live[0].state().messages > 0 })
	c := f.contract()
	ask := func(status int, method, url, body string) {
		t.Helper()
		r := f.send(method, url, body)
		if err := c.check(method, url, body, r); err != nil || r.status != status {
			t.Errorf("%s: %v in %d %s", url, err, r.status, r.body)
		}
	}
	const ride, none = "?from=S&to=48.9005,2.3&at=07:00", "?from=A&to=D&at=07:00"
	const seated = "/v1/route?from=A&to=C&at=07:00&algo=mc&traveller=wheelchair"
	const added = "/v1/plan?from=A&to=B&at=11:00&vehicles=bus&max_rides=1&max_walk=5m&live=true"
	for _, url := range []string{
		"/v1/route" + ride, "/v1/route" + ride + "&format=geojson", "/v1/route" + none, "/v1/route" + none + "&format=geojson",
		seated, seated + "&format=geojson", added, added + "&format=geojson",
		"/v1/plan" + ride, "/v1/profile" + ride, "/v1/walk?from=B&to=B",
		"/v1/isochrone?from=A&at=08:00", "/v1/isochrone?from=A&at=08:00&format=geojson", "/v1/isochrone?from=A&at=08:00&format=csv",
		"/v1/isochrone?from=B&at=09:00&arrive_by=true", "/v1/isochrone?from=A&at=08:00&window=5m",
		"/v1/isochrone?from=B&at=09:00&arrive_by=true&window=5m&format=geojson",
		"/v1/stops", "/v1/stops?near=A", "/v1/stops?q=twin&near=A&format=geojson", "/v1/stops?format=csv",
		"/v1/departures?from=S&at=07:00", "/v1/departures?from=D&at=07:00",
		"/v1/departures?from=B&at=07:00&arrivals=true&cancelled=true", "/v1/lines", "/v1/trip?trip=t2", "/v1/trip?trip=t3&date=2024-03-04&format=geojson",
		"/v1/trip?trip=t3&paths=false",
		"/v1/streets?tile=10/518/352", "/v1/info", "/healthz", "/metrics", "/openapi.json",
	} {
		ask(http.StatusOK, http.MethodGet, url, "")
	}
	for _, parameters := range []string{"", "&window=5m&percentiles=25,75", "&format=csv", "&arrive_by=true"} {
		ask(http.StatusOK, http.MethodPost, "/v1/matrix?at=08:00"+parameters, `{"origins":["S"],"destinations":["B","D"]}`)
	}
	ask(http.StatusBadRequest, http.MethodGet, "/v1/walk?from=Twin&to=B", "")
	ask(http.StatusBadRequest, http.MethodGet, "/v1/walk?from=Islamd&to=B", "")
	ask(http.StatusRequestEntityTooLarge, http.MethodPost, "/v1/matrix", strings.Repeat(" ", maxBody+1))

	f.publish(mapped(t))
	f.await("the town", func() bool { return f.get("/v1/info").is(http.StatusOK, "bicycle") })
	const uphill = "/v1/walk?from=48.1905,1.5990&to=Abbaye&traveller=bicycle"
	for _, url := range []string{
		uphill, uphill + "&format=geojson", "/v1/walk?from=48.1905,1.5990&to=gare-1&traveller=wheelchair", "/v1/places?q=moulin", "/v1/stops?q=moulin",
		"/v1/names?tile=13/4132/2841",
	} {
		ask(http.StatusOK, http.MethodGet, url, "")
	}
	defer f.occupy()()
	ask(http.StatusServiceUnavailable, http.MethodGet, trip, "")

	for url := range f.routes {
		if !c.asked[url] {
			t.Errorf("no answer of %s was checked", url)
		}
	}
	for name, schema := range c.Components.Schemas {
		for field, property := range properties(schema.Value, nil) {
			if !c.seen[property] {
				t.Errorf("no body has %s.%s", name, field)
			}
		}
	}
}

// mapped returns the demo town, with names, a slope, an entrance and every traveller.
func mapped(t *testing.T) []byte {
	t.Helper()
	options := pipeline.Options{City: city.Default(), Out: t.TempDir()}
	c := &options.City
	c.Demo, c.Date, c.Days, c.Travellers = true, "2023-09-11", 1, []model.Traveller{model.Wheelchair, model.Bicycle}
	_, err := pipeline.Build(t.Context(), options, unobserved{})
	must(t, err)
	file, err := os.ReadFile(filepath.Join(options.Out, format.FileName))
	must(t, err)
	return file
}

type unobserved struct{}

func (unobserved) Begin(string) model.Progress { return nil }
func (unobserved) End(report.Step)             {}
func (unobserved) Warn(string)                 {}

func TestTheCheckOfAnswersCanFail(t *testing.T) {
	f := serve(t, nil)
	c, good := f.contract(), f.get(trip)
	for old, broken := range map[string]string{
		`"rides":1`:                        `"rides":"1"`,
		`"walk_seconds":0,`:                ``,
		`"mode":"ride"`:                    `"mode":"fly"`,
		`"arrival":"2024-03-04T08:10:00Z"`: `"arrival":"08:10"`,
		`"kind":"stop"`:                    `"kind":"stop","colour":"red"`,
	} {
		r := good
		if r.body = strings.Replace(good.body, old, broken, 1); c.check(http.MethodGet, trip, "", r) == nil {
			t.Errorf("%s in place of %s passes", broken, old)
		}
	}
}
