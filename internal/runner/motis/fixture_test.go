package motis_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/pipeline"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/demo"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/internal/runner/server"
	"github.com/hubwalk/hubwalk/internal/runner/source"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
	"github.com/hubwalk/hubwalk/internal/testkit/shareddata"
)

// artifacts is the folder of the networks that tests share.
var artifacts string

func TestMain(m *testing.M) {
	var err error
	if artifacts, err = os.MkdirTemp("", "motis-test-"); err != nil {
		log.Fatal(err)
	}
	m.Run()
	if err := os.RemoveAll(artifacts); err != nil {
		log.Fatal(err)
	}
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

type silent struct{}

func (silent) Begin(string) model.Progress { return nil }
func (silent) End(report.Step)             {}
func (silent) Warn(string)                 {}

var built sync.Map // the files, by their sources and first date

// build returns the artifact of a folder's extract and feed, for two days and for every traveller.
func build(tb testing.TB, extract string, date city.Date) string {
	tb.Helper()
	key := extract + string(date)
	if file, ok := built.Load(key); ok {
		return file.(string)
	}
	c := city.Default()
	c.Date, c.Days, c.Travellers = date, 2, []model.Traveller{model.Wheelchair, model.Bicycle}
	c.Extracts, c.GTFS = city.ExtractsAt(extract), city.FeedsAt([]string{filepath.Join(filepath.Dir(extract), "gtfs.zip")})
	c.GTFS[0].Bikes = city.BikesAllowed
	out, err := os.MkdirTemp(artifacts, "")
	must(tb, err)
	_, err = pipeline.Build(tb.Context(), pipeline.Options{City: c, Out: out, Offline: true}, silent{})
	must(tb, err)
	file := filepath.Join(out, format.FileName)
	built.Store(key, file)
	return file
}

func demoTown(tb testing.TB) string {
	dir := filepath.Join(artifacts, "demo")
	must(tb, demo.Write(dir))
	return build(tb, filepath.Join(dir, "streets.osm"), "2024-03-04")
}

func porto(tb testing.TB, date city.Date) string {
	if testing.Short() {
		tb.Skip("builds a real city")
	}
	return build(tb, shareddata.Path(tb, "porto/streets.osm.pbf"), date)
}

// valley is written as for networktest.Parse. Line 1 is a bus, 2 and 3 are trams, 4 is a fast train and 5 a slow one.
const valley = `
	station S name=Central at=48.8,2.3
	stop A name=Central platform=1 code=17 at=48.8,2.3 station=S
	stop A2 name=Central platform=2 at=48.8,2.3002 station=S
	stop M name=Mill at=48.81,2.3
	stop P name=Pass at=48.815,2.3
	stop B name=Bridge at=48.82,2.3
	stop C name=Castle at=48.821,2.3
	stop D name=Docks at=48.85,2.3
	stop E name=East at=48.87,2.3
	node home at=48.799,2.3
	walk home A 100
	walk A A2 30
	walk B C 120
	trip t1 line=1 headsign=North direction=1 A@8:00 M@8:04-8:05 P@8:07/noboarding/noalighting B@8:10
	trip t12 line=1 A@8:20 M@8:24-8:25 P@8:27/noboarding/noalighting B@8:30
	trip t2 line=2 C@8:15 D@8:25
	trip t3 line=2 bikes=yes C@8:35 D@8:45
	trip t4 line=3 D@8:26 E@8:40
	link t2 t4
	trip fast line=4 short=IC5 A2@10:00 D@10:10
	trip slow line=5 bikes=yes A2@10:00 D@10:30`

// inline returns the artifact of a network like the valley, for two days in UTC.
func inline(tb testing.TB, text, date string) string {
	network := networktest.Parse(tb, "network days=2 date="+date+"\n"+strings.ReplaceAll(text, " line=", " days=0,1 line="))
	for i := range network.Timetable.Lines {
		line := &network.Timetable.Lines[i]
		line.Type = map[string]int{"1": 3, "2": 0, "3": 900, "4": 101, "5": 2}[line.ID]
	}
	return network.Write(tb)
}

func serveValley(tb testing.TB, changes ...func(*server.Config)) *fixture {
	return serve(tb, inline(tb, valley, "2024-03-04"), changes...)
}

// at gives a time of the first date as a parameter.
func at(clock string) string { return "&time=2024-03-04T" + clock + ":00Z" }

// late is an entity that delays a trip of the first date.
func late(trip string, seconds int) string {
	return fmt.Sprintf(`trip_update { trip { trip_id: %q start_date: "20240304" } delay: %d }`, trip, seconds)
}

func cancelled(trip string) string {
	return fmt.Sprintf(`trip_update { trip { trip_id: %q start_date: "20240304" schedule_relationship: CANCELED } }`, trip)
}

func skipping(trip, stop string) string {
	return fmt.Sprintf(`trip_update { trip { trip_id: %q start_date: "20240304" } stop_time_update { stop_id: %q schedule_relationship: SKIPPED } }`, trip, stop)
}

// fixture is a running server on loopback, which follows a file of live updates.
type fixture struct {
	tb                      testing.TB
	url, artifact, liveFile string
	client                  *http.Client
	messages                int
	// check, if set, sees every answer.
	check func(path string, status int, body []byte)
}

func serve(tb testing.TB, artifact string, changes ...func(*server.Config)) *fixture {
	tb.Helper()
	dir := tb.TempDir()
	f := &fixture{tb: tb, client: http.DefaultClient, artifact: filepath.Join(dir, format.FileName), liveFile: filepath.Join(dir, "live.txtpb")}
	must(tb, os.Symlink(artifact, f.artifact))
	config := server.Config{
		Searches: 1, Queue: 16, Timeout: time.Minute, Rules: request.DefaultRules(), Poll: 10 * time.Millisecond, Log: slog.New(slog.DiscardHandler),
		Live: server.Live{Sources: []source.Source{{Path: f.liveFile}}, Interval: 10 * time.Millisecond, MaxAge: time.Hour},
	}
	for _, change := range changes {
		change(&config)
	}
	s, err := server.New(dir, config)
	must(tb, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(tb, err)
	f.url = "http://" + listener.Addr().String()
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- s.Serve(ctx, listener) }()
	tb.Cleanup(func() {
		cancel()
		must(tb, errors.Join(<-served, s.Close()))
	})
	return f
}

func (f *fixture) get(path string) (status int, body []byte) {
	f.tb.Helper()
	answer, err := f.client.Get(f.url + path)
	must(f.tb, err)
	body, err = io.ReadAll(answer.Body)
	must(f.tb, errors.Join(err, answer.Body.Close()))
	if f.check != nil && strings.HasPrefix(path, "/api/") {
		f.check(path, answer.StatusCode, body)
	}
	return answer.StatusCode, body
}

// ask returns an answer that must have status 200.
func ask[T any](f *fixture, path string) (answer T) {
	f.tb.Helper()
	status, body := f.get(path)
	if status != http.StatusOK {
		f.tb.Fatalf("%s: %d %s", path, status, body)
	}
	must(f.tb, json.Unmarshal(body, &answer))
	return answer
}

// refuses expects an error in the form of MOTIS.
func (f *fixture) refuses(path string, status int, words string) {
	f.tb.Helper()
	var problem struct{ Error string }
	got, body := f.get(path)
	if err := json.Unmarshal(body, &problem); err != nil || got != status || problem.Error == "" || !strings.Contains(problem.Error, words) {
		f.tb.Errorf("%.200s: got %d %.300s, want %d and %q", path, got, body, status, words)
	}
}

// await asks /v1/info until it holds a text. It fails only after far longer than that should take.
func (f *fixture) await(text string) {
	f.tb.Helper()
	for deadline := time.Now().Add(30 * time.Second); ; time.Sleep(2 * time.Millisecond) {
		_, info := f.get("/v1/info")
		if strings.Contains(string(info), text) {
			return
		}
		if time.Now().After(deadline) {
			f.tb.Fatalf("waited in vain for %s in %s", text, info)
		}
	}
}

// swap has the server take another artifact, which starts on a date.
func (f *fixture) swap(artifact, firstDate string) {
	f.tb.Helper()
	must(f.tb, os.Symlink(artifact, f.artifact+".new"))
	must(f.tb, os.Rename(f.artifact+".new", f.artifact))
	f.await(fmt.Sprintf(`"first_date":%q`, firstDate))
}

// update puts a message in force. Each of its entities is given by its fields, in protobuf's text format.
func (f *fixture) update(entities ...string) {
	f.tb.Helper()
	f.messages++
	text := fmt.Sprintf(`header { gtfs_realtime_version: "2.0" timestamp: %d }`, f.messages)
	for i, entity := range entities {
		text += fmt.Sprintf("\nentity { id: '%d' %s }", i, entity)
	}
	must(f.tb, os.WriteFile(f.liveFile+".new", []byte(text), 0o644))
	must(f.tb, os.Rename(f.liveFile+".new", f.liveFile))
	f.await(fmt.Sprintf(`"messages":%d,`, f.messages))
}

// These are the parts of the answers that tests look at. They share no code with the adapter's.
type (
	plan struct {
		From, To                           place
		Direct, Itineraries                []itinerary
		PreviousPageCursor, NextPageCursor string
	}
	itinerary struct {
		ID                  string
		StartTime, EndTime  time.Time
		Duration, Transfers int
		Legs                []leg
	}
	leg struct {
		Mode, TripID, RouteShortName, Headsign, WheelchairAccessible           string
		From, To, TripFrom, TripTo                                             place
		StartTime, EndTime, ScheduledStartTime, ScheduledEndTime               time.Time
		RealTime, Scheduled, Cancelled, InterlineWithPreviousLeg, BikesAllowed bool
		IntermediateStops                                                      []place
		LegGeometry                                                            line
		Distance                                                               int
		Alerts                                                                 []struct{ HeaderText, Effect string }
		Steps                                                                  []struct {
			RelativeDirection, StreetName string
			Polyline                      line
		}
	}
	line struct {
		Points            string
		Precision, Length int
	}
	place struct {
		Name, StopID, Track, ScheduledTrack, PickupType          string
		Lat, Lon                                                 float64
		Level                                                    *float64
		Arrival, Departure, ScheduledArrival, ScheduledDeparture time.Time
		Cancelled                                                bool
		Modes                                                    []string
	}
)

func (f *fixture) plan(query string) plan {
	f.tb.Helper()
	return ask[plan](f, "/api/v6/plan?"+query)
}

func refreshPath(id string) string {
	return "/api/v6/refresh-itinerary?itineraryId=" + url.QueryEscape(id)
}
func tripPath(id string) string { return "/api/v6/trip?tripId=" + url.QueryEscape(id) }

func clock(t time.Time) string { return strings.TrimSuffix(t.UTC().Format(time.TimeOnly), ":00") }

// String gives the legs in UTC, as in "WALK A 08:00 B 08:05, 7 B 08:06 C 08:10".
func (it itinerary) String() string {
	var legs []string
	for _, l := range it.Legs {
		by := l.Mode
		if l.TripID != "" {
			by = l.RouteShortName
		}
		legs = append(legs, fmt.Sprint(by, " ", l.From.label(), " ", clock(l.StartTime), " ", l.To.label(), " ", clock(l.EndTime)))
	}
	return strings.Join(legs, ", ")
}

// String gives the times too, as in "B 08:04-08:05".
func (p place) String() string {
	times := [2]string{}
	for i, t := range []time.Time{p.Arrival, p.Departure} {
		if !t.IsZero() {
			times[i] = clock(t)
		}
	}
	return p.label() + " " + times[0] + "-" + times[1]
}

func (p place) label() string {
	if p.StopID == "" {
		return p.Name
	}
	return p.StopID
}

func (it itinerary) rides() []leg {
	return slices.DeleteFunc(slices.Clone(it.Legs), func(l leg) bool { return l.TripID == "" })
}

func expect(tb testing.TB, what string, got any, want string) {
	tb.Helper()
	if text := fmt.Sprint(got); text != want {
		tb.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}
