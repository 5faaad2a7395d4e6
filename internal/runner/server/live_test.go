package server

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/MobilityData/gtfs-realtime-bindings/golang/gtfs"

	"github.com/hubwalk/hubwalk/internal/runner/source"
	"github.com/hubwalk/hubwalk/internal/testkit/livetest"
)

var monday = time.Date(2024, 3, 4, 7, 0, 0, 0, time.UTC)

// lateBy is the nth message. It delays the ride by some minutes.
func lateBy(t *testing.T, n, minutes int, others ...string) []byte {
	t.Helper()
	late := fmt.Sprintf(`trip { trip_id: "t1" } delay: %d`, 60*minutes)
	return livetest.Message(t, monday.Add(time.Duration(n)*time.Second), append(others, late)...)
}

// operator is a live source on loopback.
type operator struct {
	answer atomic.Pointer[http.HandlerFunc]
	live   Live
}

func newOperator(t *testing.T, first []byte) *operator {
	o := &operator{}
	o.give(first)
	web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*o.answer.Load())(w, r) }))
	t.Cleanup(web.Close)
	o.live = Live{Sources: []source.Source{{Feed: "town", URL: web.URL + "/trips?key=sesame"}}, Interval: time.Millisecond, MaxAge: time.Hour}
	return o
}

func (o *operator) do(answer http.HandlerFunc) { o.answer.Store(&answer) }

func (o *operator) give(message []byte) {
	o.do(func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(message) })
}

func (o *operator) configure(c *Config) { c.Live = o.live }

func (f *fixture) awaitArrival(minute int) {
	f.t.Helper()
	f.await(fmt.Sprint("an arrival at 08:", minute), func() bool { return f.get(trip).arrivesAt(minute) })
}

func (f *fixture) awaitFailures(more int) {
	f.t.Helper()
	want := f.live[0].state().failures + more
	f.await("more failures", func() bool { return f.live[0].state().failures >= want })
}

func TestLiveUpdatesAreShownAndCarriedOver(t *testing.T) {
	o := newOperator(t, lateBy(t, 0, 5, `trip { trip_id: "gone" } delay: 1`))
	f := serve(t, o.configure)
	f.awaitArrival(15)
	f.expect(trip, http.StatusOK, `"delay_seconds":300,"scheduled_departure":"2024-03-04T08:00:00Z","scheduled_arrival":"2024-03-04T08:10:00Z"`)
	f.expect(trip+"&live=false", http.StatusOK, `"arrival":"2024-03-04T08:10:00Z"`)
	f.expect("/v1/info", http.StatusOK, `"matched":1,"added":0,"unmatched":1,"unmatched_reasons":{"unknown_trip":1}`)
	for _, series := range []string{
		`in_force{feed="town"} 1`, `age_seconds{feed="town"} `, `messages_total{feed="town"} 1`,
		`trips{feed="town",outcome="matched"} 1`, `unmatched_trips{feed="town",reason="unknown_trip"} 1`,
	} {
		f.expect("/metrics", http.StatusOK, "hubwalk_live_"+series)
	}
	f.publish(arrivingAt(t, 20)) // the message stays the same, so nothing but the switch applies it
	f.awaitArrival(25)
}

func TestABadSourceIsLoggedOnceAndChangesNothing(t *testing.T) {
	o := newOperator(t, lateBy(t, 5, 5))
	o.live.Sources[0].Timeout = 500 * time.Millisecond
	f := serve(t, o.configure)
	f.awaitArrival(15)
	next := lateBy(t, 6, 9)
	for why, spoil := range map[string]func(){
		"503 Service Unavailable": func() {
			o.do(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) })
		},
		"no whole message came": func() { o.do(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }) },
		"is cut short":          func() { o.give(next[:len(next)-1]) },
		"is older":              func() { o.give(lateBy(t, 4, 9)) },
		"unexpected EOF": func() {
			o.do(func(w http.ResponseWriter, _ *http.Request) {
				w.Header().Set("Content-Length", "1000")
				_, _ = w.Write(next)
			})
		},
	} {
		spoil()
		f.await(why, func() bool { return strings.Contains(f.log.String(), why) })
		if f.awaitFailures(2); strings.Count(f.log.String(), why) != 1 || !f.get(trip).arrivesAt(15) {
			t.Errorf("%s: the answer is %s, and the log\n%s", why, f.get(trip).body, f.log.String())
		}
	}
	o.give(next)
	if f.awaitArrival(19); strings.Contains(f.log.String()+f.get("/v1/info").body+f.get("/metrics").body, "sesame") {
		t.Errorf("the key is shown:\n%s", f.log.String())
	}
}

func TestOldUpdatesExpire(t *testing.T) {
	path := filepath.Join(t.TempDir(), "trips.pb")
	f := serve(t, func(c *Config) {
		c.Live = Live{Sources: []source.Source{{Path: path}}, Interval: time.Millisecond, MaxAge: 100 * time.Millisecond}
	})
	f.expect("/v1/info", http.StatusOK, `"in_force":false`)
	for n := range 2 {
		must(t, os.WriteFile(path, lateBy(t, n, 5), 0o600))
		f.await("the expiry", func() bool { return strings.Count(f.log.String(), "back to the timetable") == n+1 })
		f.awaitArrival(10)
	}
	f.publish(arrivingAt(t, 20))
	f.awaitArrival(20)
	if got := f.live[0].state().messages; got != 2 {
		t.Errorf("%d messages count as new, want 2", got)
	}
}

func heapInUse() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// Each answer must be that of one artifact under one message: it arrives at 08:10 or 08:30, plus its own delay.
func TestUpdatesAndSwapsUnderLoad(t *testing.T) {
	const updates, extraRuns = 1000, 40
	var extras []string // they give each snapshot a weight that would show if it were kept
	for i := range extraRuns {
		extras = append(extras, fmt.Sprintf(`trip { trip_id: "t1" schedule_relationship: DUPLICATED }
			trip_properties { trip_id: "extra%d" start_date: "20240304" start_time: "12:%02[1]d:00" }`, i))
	}
	m := livetest.Parse(t, monday, append(extras, `trip { trip_id: "t1" } delay: 0`)...)
	o := newOperator(t, livetest.Encode(t, m))
	o.do(func(w http.ResponseWriter, _ *http.Request) { // one source is read by one goroutine
		*m.Header.Timestamp++
		*m.Entity[extraRuns].TripUpdate.Delay = int32(60 * (1 + *m.Header.Timestamp%9))
		_, _ = w.Write(livetest.Encode(t, m))
	})
	f := serve(t, func(c *Config) { c.Live, c.Searches = o.live, 4 })
	received := func() int { return f.live[0].state().messages }
	f.await("a message", func() bool { return received() > 0 })

	var load sync.WaitGroup
	var answers atomic.Int64
	times := regexp.MustCompile(`"departure":"2024-03-04T08:0(\d):00Z","arrival":"2024-03-04T08:[13](\d):00Z".*"delay_seconds":(\d+)`)
	for _, filter := range []string{"", "&vehicles=bus", "&algo=csa"} {
		load.Go(func() {
			for ; received() < updates; time.Sleep(time.Millisecond) {
				r := f.get(trip + filter)
				if got := times.FindStringSubmatch(r.body); got == nil || got[1] != got[2] || got[3] != fmt.Sprint(60*int(got[1][0]-'0')) {
					t.Errorf("got %d %s", r.status, r.body)
					return
				}
				answers.Add(1)
			}
		})
	}
	files, heaps := [][]byte{arrivingAt(t, 30), arrivingAt(t, 10)}, []int64{}
	for tenth := range 10 {
		f.await("more messages", func() bool { return received() >= (tenth+1)*updates/10 })
		heaps = append(heaps, heapInUse())
		if tenth < 2 || tenth > 7 { // in between, one artifact takes 700 updates
			f.publish(files[tenth%2])
		}
	}
	load.Wait()
	t.Logf("%d answers, %d switches, and a heap of %v bytes", answers.Load(), f.artifact.switches.Load(), heaps)
	// A snapshot weighs over 10 kB.
	if grown := min(heaps[7], heaps[8], heaps[9]) - max(heaps[0], heaps[1]); grown > 1<<20 || f.artifact.switches.Load() < 2 {
		t.Errorf("the heap has grown by %d bytes", grown)
	}
}

func TestOnlyALaterTimestampRevivesAnExpiredSource(t *testing.T) {
	o := newOperator(t, lateBy(t, 5, 5))
	o.live.MaxAge = 50 * time.Millisecond
	f := serve(t, o.configure)
	expiries := func(n int) {
		f.await("an expiry", func() bool { return strings.Count(f.log.String(), "back to the timetable") == n })
	}
	expiries(1)
	for _, message := range [][]byte{lateBy(t, 5, 6), lateBy(t, 4, 7)} {
		o.give(message)
		f.awaitFailures(3)
		f.expect("/v1/info", http.StatusOK, `"in_force":false,"age_seconds":`)
	}
	o.give(livetest.Message(t, time.Now().Add(time.Hour)))
	expiries(2)
	o.give(lateBy(t, 6, 8)) // it is earlier than that one, which was from the future
	expiries(3)
	if got, log := f.live[0].state().messages, f.log.String(); got != 3 || strings.Count(log, "has not moved on") != 1 {
		t.Errorf("%d messages count as new, want 3; the log is\n%s", got, log)
	}
}

// forEdition has a message name the feed_version that it is for.
func forEdition(t *testing.T, version string, m *gtfs.FeedMessage) []byte {
	t.Helper()
	livetest.SetText(m.Header, 4, version)
	return livetest.Encode(t, m)
}

func TestDoubtfulMessagesAreAppliedWithAWarning(t *testing.T) {
	const known, unknown = `trip { trip_id: "t1" start_date: "20240304" } delay: 60`, `trip { trip_id: "gone" } delay: 60`
	o := newOperator(t, lateBy(t, 0, 5))
	f := serve(t, o.configure)
	f.awaitArrival(15)
	f.expect("/v1/info", http.StatusOK, `"warnings":["far_timestamp"]`)
	f.expect("/metrics", http.StatusOK, `hubwalk_live_warning{feed="town",kind="far_timestamp"} 1`)
	f.expect("/metrics", http.StatusOK, `hubwalk_live_timestamp_age_seconds{feed="town"} `)

	stamp := time.Now().Add(-time.Minute)
	for _, c := range []struct {
		version string
		entity  *gtfs.FeedEntity
		updates []string
		want    string
	}{
		{"spring", nil, []string{known, unknown}, `"warnings":[]`},
		{"", &gtfs.FeedEntity{Vehicle: &gtfs.VehiclePosition{}}, nil, `"warnings":["empty"]`},
		{"", &gtfs.FeedEntity{Alert: &gtfs.Alert{}}, nil, `"warnings":[]`},
		{"", nil, []string{known, unknown, unknown}, `"warnings":["mostly_unmatched"]`},
		{"autumn", nil, []string{known}, `"feed_version":"autumn","artifact_feed_version":"spring","warnings":["other_feed_version"]`},
	} {
		for range 2 {
			stamp = stamp.Add(time.Second)
			m, before := livetest.Parse(t, stamp, c.updates...), f.live[0].state().messages
			if c.entity != nil {
				m.Entity = append(m.Entity, c.entity)
			}
			o.give(forEdition(t, c.version, m))
			f.await("the message", func() bool { return f.live[0].state().messages > before })
			f.expect("/v1/info", http.StatusOK, c.want)
		}
	}
	f.awaitArrival(11)
	for _, doubt := range source.Doubts {
		if got := strings.Count(f.log.String(), "warning="+string(doubt)); got != 1 {
			t.Errorf("%s is logged %d times", doubt, got)
		}
	}
}
