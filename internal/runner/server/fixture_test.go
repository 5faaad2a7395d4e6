package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/runner/request"
	"github.com/hubwalk/hubwalk/internal/testkit/networktest"
)

// trip asks for the one ride of the test network.
const trip = "/v1/route?from=A&to=B&at=07:00"

// arrivingAt returns an artifact in which that ride arrives at a minute past eight.
func arrivingAt(t *testing.T, minute int) []byte {
	t.Helper()
	network := networktest.Parse(t, fmt.Sprintf(`
		station S name=Central at=48.8,2.3
		stop A name=Central platform=1 code=17 at=48.8,2.3 station=S
		stop B name=Twin at=48.9,2.3
		stop C name=Twin at=48.903,2.3
		stop D name=Island at=48.95,2.3
		walk B C 100
		walk B C 100 steps=yes
		link t1 t2
		trip t2 line=7 B@9:30/noboarding C@9:31
		trip t1 line=7 headsign=North short=N1 direction=0 A@8:00 B@8:%02d
		trip t3 line=7 C@23:00 B@23:01`, minute))
	network.Timetable.Coverage = []model.Coverage{{Version: "spring"}}
	line := &network.Timetable.Lines[0]
	line.ID, line.ShortName, line.LongName, line.Agency, line.Color, line.Type = "7", "7", "Central to Twin", "Buses", "00AA00", 3
	line.TextColor = "FFFFFF"
	onward := &network.Timetable.Routes[0].Trips[0]
	onward.Headway, onward.Requests = 600, []model.Requests{model.PhoneToBoard, model.TellDriverToAlight}
	file, err := os.ReadFile(network.Write(t))
	must(t, err)
	return file
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fixture is a running server on loopback.
type fixture struct {
	*Server
	t         *testing.T
	path, url string
	client    *http.Client
	log       sharedText
	stop      func() error // shuts it down, and waits for that
}

// serve starts a server with one turn. The ride arrives at 08:10.
func serve(t *testing.T, change func(*Config)) *fixture {
	t.Helper()
	dir := t.TempDir()
	f := &fixture{t: t, path: filepath.Join(dir, format.FileName)}
	f.publish(arrivingAt(t, 10))
	must(t, f.start(change, func(config Config) (*Server, error) { return New(dir, config) }))
	return f
}

func (f *fixture) start(change func(*Config), open func(Config) (*Server, error)) (err error) {
	t := f.t
	f.client = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 16}}
	config := Config{
		Searches: 1, Queue: 16, Timeout: time.Minute, Rules: request.DefaultRules(),
		Poll: 2 * time.Millisecond, Log: slog.New(slog.NewTextHandler(&f.log, nil)),
	}
	if change != nil {
		change(&config)
	}
	f.Server, err = open(config)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	f.url = "http://" + listener.Addr().String()

	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error)
	go func() { served <- f.Serve(ctx, listener) }()
	f.stop = sync.OnceValue(func() error {
		cancel()
		return errors.Join(<-served, f.Close())
	})
	t.Cleanup(func() { must(t, f.stop()) })
	return nil
}

// publish replaces the file as prep does.
func (f *fixture) publish(file []byte) {
	f.t.Helper()
	must(f.t, os.WriteFile(f.path+".new", file, 0o644))
	must(f.t, os.Rename(f.path+".new", f.path))
}

// response has the status 0 if there was none, and then the error for its body.
type response struct {
	status int
	header http.Header
	body   string
}

func (f *fixture) get(path string) response { return f.send(http.MethodGet, path, "") }

func (f *fixture) send(method, path, body string) response {
	return f.do(method, path, strings.NewReader(body), nil)
}

func (f *fixture) do(method, path string, body io.Reader, header http.Header) response {
	question, err := http.NewRequest(method, f.url+path, body)
	if err != nil {
		return response{body: err.Error()}
	}
	maps.Copy(question.Header, header)
	answer, err := f.client.Do(question)
	if err != nil {
		return response{body: err.Error()}
	}
	text, err := io.ReadAll(answer.Body)
	if err := errors.Join(err, answer.Body.Close()); err != nil {
		return response{body: err.Error()}
	}
	return response{answer.StatusCode, answer.Header, string(text)}
}

func (r response) is(status int, text string) bool {
	return r.status == status && strings.Contains(r.body, text)
}

func (r response) arrivesAt(minute int) bool {
	return r.is(http.StatusOK, fmt.Sprintf(`"arrival":"2024-03-04T08:%02d:00Z"`, minute))
}

func (f *fixture) expect(path string, status int, text string) {
	f.t.Helper()
	if r := f.get(path); !r.is(status, text) {
		f.t.Errorf("%.80s: got %d %s, want %d and %s", path, r.status, r.body, status, text)
	}
}

// await fails only after far longer than anything here should take.
func (f *fixture) await(what string, holds func() bool) {
	f.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			f.t.Fatalf("waited in vain for %s; the log is\n%s", what, f.log.String())
		}
	}
}

type sharedText struct {
	mutex sync.Mutex
	text  []byte
}

func (s *sharedText) Write(p []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.text = append(s.text, p...)
	return len(p), nil
}

func (s *sharedText) String() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return string(s.text)
}
