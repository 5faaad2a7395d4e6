package download

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestConditionalRequests(t *testing.T) {
	f := newFixture(t)
	f.expect(is(Downloaded, monday), serve(monday))
	f.expect(is(Unchanged, monday), serve(monday))
	f.expect(is(Downloaded, tuesday), serve(tuesday))
	if err := Prune(t.Context(), f.request.Dir, nil); err != nil {
		t.Fatal(err)
	}
	if files, _ := os.ReadDir(f.request.Dir); len(files) != 2 {
		t.Errorf("the folder holds %v, want one copy and its description", files)
	}

	dated := func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "", time.Unix(1e9, 0), strings.NewReader(monday))
	}
	f.expect(is(Downloaded, monday), dated)
	f.expect(is(Unchanged, monday), dated)
	f.request.URL += "?other"
	f.expect(is(Downloaded, monday), dated)
}

func TestDamagedCopyIsFetchedAgain(t *testing.T) {
	f := newFixture(t)
	f.expect(is(Downloaded, monday), serve(monday))
	copies, _ := filepath.Glob(filepath.Join(f.request.Dir, copyPrefix+"*"))
	if err := os.WriteFile(copies[0], []byte(strings.ToUpper(monday)), 0o666); err != nil {
		t.Fatal(err)
	}
	f.expect(is(Downloaded, monday), serve(monday))
}

func TestRetries(t *testing.T) {
	f := newFixture(t)
	var pauses []time.Duration
	f.Retrying = func(_ error, pause time.Duration) { pauses = append(pauses, pause) }
	f.expect("404 Not Found", status(404))
	f.expect("502 Bad Gateway", status(500), status(429), status(502))
	f.expect(is(Downloaded, monday), func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", "0")
		w.WriteHeader(http.StatusServiceUnavailable)
	}, serve(monday))
	if len(pauses) != 3 || pauses[0] == 0 || pauses[2] != 0 {
		t.Errorf("got the pauses %v, want two of our own and the server's 0", pauses)
	}
}

func TestResuming(t *testing.T) {
	f := newFixture(t)
	f.expect(is(Downloaded, monday), breakOff(monday), serve(monday))
	f.expectHeader(1, "Range", "bytes=40-")

	f.Retries = 0
	f.expect("broke off after 40 bytes", breakOff(tuesday))
	f.expect(is(Downloaded, tuesday), serve(tuesday)) // by the next build
	f.expectHeader(0, "Range", "bytes=40-")
}

func TestTwoVersionsAreNeverJoined(t *testing.T) {
	newFixture(t).expect(is(Downloaded, tuesday), breakOff(monday), serve(tuesday))
	ignoresIfRange := func(w http.ResponseWriter, r *http.Request) {
		r.Header.Del("If-Range")
		serve(tuesday)(w, r)
	}
	newFixture(t).expect(is(Downloaded, tuesday), breakOff(monday), ignoresIfRange, ignoresIfRange)
	newFixture(t).expect(is(Downloaded, monday), breakOff(monday), status(416), serve(monday))
}

func TestTimeouts(t *testing.T) {
	f := newFixture(t)
	f.Retries, f.Timeout = 0, 300*time.Millisecond
	f.expect("no data for 300ms (download.timeout)", hang)
	f.expect("no data for 300ms", func(w http.ResponseWriter, r *http.Request) {
		breakOff(monday)(w, r)
		hang(w, r)
	})
	f.Timeout, f.Deadline = time.Minute, 300*time.Millisecond
	f.expect("download.deadline", hang)
}

func TestBadDownloadKeepsTheCopy(t *testing.T) {
	f := newFixture(t)
	f.expect(is(Downloaded, monday), serve(monday))
	f.expect("it is no feed", serve("<html>Down for maintenance</html>"))
	f.Offline = true
	f.expect(is(Offline, monday))
}

func TestOnlyACopyThatBuiltReplacesTheLast(t *testing.T) {
	f := newFixture(t)
	f.request.MaxStale = time.Hour
	f.expect(is(Downloaded, monday), serve(monday))
	f.failing = true
	f.expect(is(Downloaded, tuesday), serve(tuesday))
	f.expect(is(Stale, monday), status(404))
	f.expect(is(Unchanged, tuesday), serve(tuesday))

	stale, err := f.last.Reject(errors.New("no stops"))
	if content, _ := os.ReadFile(stale.Path); err != nil || string(content) != monday || !strings.Contains(stale.Failure.Error(), "no stops") {
		t.Errorf("in place of the rejected copy: got %+v, %v", stale, err)
	}
	f.failing = false
	f.expect(is(Downloaded, tuesday), serve(tuesday))
	f.expect(is(Stale, tuesday), status(404))
}

func TestRequiredHash(t *testing.T) {
	f := newFixture(t)
	f.request.SHA256 = fmt.Sprintf("%X", sha256.Sum256([]byte(monday)))
	f.expect("but sha256 requires", serve(tuesday))
	f.expect(is(Downloaded, monday), serve(monday))
	f.expect(is(Unchanged, monday))
	f.request.SHA256, f.request.MaxStale = strings.Repeat("0", 64), time.Hour
	f.expect("404", status(404))
}

func TestSourceIsDown(t *testing.T) {
	f := newFixture(t)
	f.Offline = true
	f.expect("no whole copy is cached")
	f.Offline, f.request.MaxStale = false, time.Hour
	f.expect("404", status(404))
	f.expect(is(Downloaded, monday), serve(monday))
	f.expect(is(Stale, monday), status(404))
	f.request.MaxStale = time.Nanosecond
	f.expect("max_stale allows 1ns", status(404))
	f.request.MaxStale = 0
	f.expect("max_stale allows 0s", status(404))
}

func TestCancellingNeverFallsBack(t *testing.T) {
	f := newFixture(t)
	f.request.MaxStale = time.Hour
	f.expect(is(Downloaded, monday), serve(monday))
	ctx, cancel := context.WithCancel(t.Context())
	f.Pause, f.Deadline, f.Retrying = time.Hour, 9*time.Hour, func(error, time.Duration) { cancel() }
	f.handlers = append(f.handlers, status(500))
	if _, err := f.Fetch(ctx, f.request, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
}

func TestSecrets(t *testing.T) {
	f := newFixture(t)
	f.request.URL += "?key=${HUBWALK_TEST_KEY}"
	f.request.Headers = map[string]string{"X-Key": "Bearer ${HUBWALK_TEST_KEY}"}
	f.expect("HUBWALK_TEST_KEY is not set")

	t.Setenv("HUBWALK_TEST_KEY", "sesame")
	mirror := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.Contains(fmt.Sprint(r.Header), "sesame") {
			t.Errorf("another origin was sent %v", r.Header)
		}
		serve(monday)(w, r)
	}))
	defer mirror.Close()
	f.expect(is(Downloaded, monday), http.RedirectHandler("/moved?key=sesame", http.StatusFound).ServeHTTP, http.RedirectHandler(mirror.URL, http.StatusFound).ServeHTTP)
	f.expectHeader(1, "X-Key", "Bearer sesame")

	f.Retries = 0
	written := f.expect("/feed.zip: EOF", func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	files, _ := filepath.Glob(filepath.Join(f.request.Dir, "*"))
	for _, file := range files {
		content, _ := os.ReadFile(file)
		written += string(content)
	}
	if strings.Contains(written, "sesame") {
		t.Errorf("the key is in an error or in the cache: %s", written)
	}
}
