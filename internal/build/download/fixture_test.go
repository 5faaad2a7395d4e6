package download

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"
	"time"
)

var (
	monday  = "feed of Monday " + strings.Repeat("m", 100)
	tuesday = "feed of Tuesday " + strings.Repeat("t", 100)
)

// fixture is a client, and a server on loopback that answers with a list of handlers, one per request.
type fixture struct {
	Client
	t       *testing.T
	request Request
	// failing has each build fail, so that no copy is kept.
	failing bool
	last    Copy

	mutex    sync.Mutex
	handlers []http.HandlerFunc
	seen     []http.Header
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{t: t, Client: Client{Retries: 2, Pause: time.Millisecond, Timeout: time.Minute, Deadline: time.Minute}}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { f.next(r)(w, r) }))
	t.Cleanup(server.Close)
	f.request = Request{URL: server.URL + "/feed.zip", Dir: t.TempDir(), Check: func(_ context.Context, path string) error {
		if content, err := os.ReadFile(path); err != nil || !strings.HasPrefix(string(content), "feed") {
			return errors.New("it is no feed")
		}
		return nil
	}}
	return f
}

func (f *fixture) next(r *http.Request) http.HandlerFunc {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.seen = append(f.seen, r.Header); len(f.seen) > len(f.handlers) {
		return status(http.StatusGone)
	}
	return f.handlers[len(f.seen)-1]
}

// expect fetches, and wants one request per handler. The outcome is the state and the content, or the error.
func (f *fixture) expect(want string, handlers ...http.HandlerFunc) (outcome string) {
	f.t.Helper()
	f.mutex.Lock()
	f.handlers, f.seen = handlers, nil
	f.mutex.Unlock()
	held, err := f.Fetch(f.t.Context(), f.request, nil)
	if outcome = fmt.Sprint(err); err == nil {
		content, _ := os.ReadFile(held.Path)
		outcome = fmt.Sprintf("%s: %s.", held.State, content)
	}
	if f.last = held; !f.failing {
		if err := held.Keep(f.t.Context()); err != nil {
			f.t.Fatal(err)
		}
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if !strings.Contains(outcome, want) || len(f.seen) != len(handlers) {
		f.t.Fatalf("got %q after %d requests, want %q after %d", outcome, len(f.seen), want, len(handlers))
	}
	return outcome
}

func (f *fixture) expectHeader(request int, name, want string) {
	f.t.Helper()
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if got := f.seen[request].Get(name); got != want {
		f.t.Errorf("request %d has %s: %q, want %q", request, name, got, want)
	}
}

func is(state State, content string) string { return fmt.Sprintf("%s: %s.", state, content) }

func tag(content string) string { return fmt.Sprintf(`"%d"`, len(content)) }

func serve(content string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", tag(content))
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(content))
	}
}

func status(code int) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(code) }
}

// breakOff sends the first 40 bytes of content, and hangs up.
func breakOff(content string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("ETag", tag(content))
		w.Header().Set("Content-Length", fmt.Sprint(len(content)))
		fmt.Fprint(w, content[:40])
		w.(http.Flusher).Flush()
	}
}

func hang(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }
