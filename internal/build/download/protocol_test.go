package download

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/retry"
)

// with sets headers, given as names and values in turn.
func with(next http.HandlerFunc, headers ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		for i := 0; i < len(headers); i += 2 {
			w.Header().Set(headers[i], headers[i+1])
		}
		next(w, r)
	}
}

func redirect(to string) http.HandlerFunc {
	return http.RedirectHandler(to, http.StatusFound).ServeHTTP
}

func TestRetryAfter(t *testing.T) {
	for value, want := range map[string]string{
		"120":                             "2m0s true",
		"301":                             "5m0s true",
		"99999999999999999999999":         "5m0s true",
		"Tue, 12 Sep 2023 03:00:42 GMT":   "42s true",
		"Tuesday, 12-Sep-23 03:01:00 GMT": "1m0s true",
		"Tue Sep 12 03:02:00 2023":        "2m0s true",
		"Mon, 11 Sep 2023 03:00:00 GMT":   "0s true",
		"Wed, 13 Sep 2023 03:00:00 GMT":   "5m0s true",
		"-5":                              "0s false",
		"soon":                            "0s false",
	} {
		if got := fmt.Sprint(retry.After(http.Header{"Retry-After": {value}, "Date": {"Tue, 12 Sep 2023 03:00:00 GMT"}}, maxRetryAfter)); got != want {
			t.Errorf("%s: got %s, want %s", value, got, want)
		}
	}
	f := newFixture(t)
	f.Pause, f.Deadline = time.Hour, time.Minute // a pause of our own would end the attempts
	f.expect(is(Downloaded, monday), with(status(503), "Retry-After", "Mon, 11 Sep 2023 03:00:00 GMT"), serve(monday))
}

func TestRedirectThatAsksForAPause(t *testing.T) {
	f := newFixture(t)
	f.Timeout, f.Deadline = 300*time.Millisecond, 600*time.Millisecond
	f.expect("download.deadline", with(redirect("/ready.zip"), "Retry-After", "60"))
}

func TestRedirectThatSetsACookie(t *testing.T) {
	f := newFixture(t)
	f.expect(is(Downloaded, monday), with(redirect("/feed.zip"), "Set-Cookie", "visit=1"), serve(monday))
	f.expectHeader(1, "Cookie", "visit=1")
}

func TestEndlessRedirects(t *testing.T) {
	f := newFixture(t)
	f.Retries = 0
	var loop []http.HandlerFunc
	for range maxRedirects + 1 {
		loop = append(loop, redirect("/feed.zip"))
	}
	f.expect("more redirects than the limit of 10", loop...)
}

func TestValidatorsStayWithTheirAddress(t *testing.T) {
	twin := strings.Replace(monday, "Mon", "Sun", 1) // it has the same tag
	f := newFixture(t)
	f.expect(is(Downloaded, monday), redirect("/monday.zip"), serve(monday))
	f.expect(is(Unchanged, monday), redirect("/monday.zip"), serve(monday))
	f.expectHeader(0, "If-None-Match", "")
	f.expect(is(Downloaded, twin), redirect("/sunday.zip"), serve(twin))
	f.expect("304 Not Modified", redirect("/other.zip"), status(304))

	f.expect(is(Downloaded, monday), serve(monday))
	f.expect(is(Downloaded, twin), redirect("/sunday.zip"), serve(twin))

	f.expect(is(Downloaded, twin), redirect("/monday.zip"), breakOff(monday), redirect("/twin.zip"), serve(twin))
	f.expect(is(Downloaded, tuesday), redirect("/tuesday.zip"), breakOff(tuesday), redirect("/tuesday.zip"), serve(tuesday))
	f.expectHeader(2, "Range", "")
	f.expectHeader(3, "Range", "bytes=40-")
}

func TestResumingNeedsAStrongValidator(t *testing.T) {
	const modified = "Tue, 12 Sep 2023 03:00:00 GMT"
	for _, c := range []struct{ tag, date, want string }{
		{"", "Tue, 12 Sep 2023 03:00:01 GMT", modified},
		{"", modified, ""},
		{`W/"1"`, "Tue, 12 Sep 2023 04:00:00 GMT", ""},
	} {
		f := newFixture(t)
		broken := func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, monday[:40]) }
		f.expect(is(Downloaded, monday), with(broken, "Content-Length", "999", "ETag", c.tag, "Last-Modified", modified, "Date", c.date), serve(monday))
		f.expectHeader(1, "If-Range", c.want)
	}
}

func TestInvalidRangeIsNotJoined(t *testing.T) {
	for _, span := range []string{"bytes 40-39/115", "bytes 40-114/114", "pages 40-114/115"} {
		newFixture(t).expect(is(Downloaded, monday), breakOff(monday), with(status(206), "Content-Range", span), serve(monday))
	}
}

func coded[W io.WriteCloser](t *testing.T, coder func(io.Writer) W, text string) string {
	var b bytes.Buffer
	w := coder(&b)
	if _, err := io.WriteString(w, text); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}
	return b.String()
}

func TestCodingThatWasNotAskedFor(t *testing.T) {
	zipped := coded(t, gzip.NewWriter, monday)
	as := func(coding string, next http.HandlerFunc) http.HandlerFunc {
		return with(next, "Content-Encoding", coding)
	}
	for _, c := range [][2]string{
		{"gzip", zipped}, {"X-Gzip", zipped}, {"deflate, gzip", coded(t, gzip.NewWriter, coded(t, zlib.NewWriter, monday))},
		{"gzip", monday}, {"utf-8", monday},
	} {
		f := newFixture(t)
		f.request.SHA256 = fmt.Sprintf("%x", sha256.Sum256([]byte(monday)))
		f.expect(is(Downloaded, monday), as(c[0], serve(c[1])))
	}
	f := newFixture(t)
	f.expect(is(Downloaded, monday), as("gzip", breakOff(zipped)), as("gzip", serve(zipped)))
	f.expectHeader(1, "Range", "bytes=40-")
	f.Retries = 0
	f.expect(`Content-Encoding "gzip" cannot be undone`, as("gzip", serve(zipped[:30])))
	bomb := strings.Repeat(coded(t, gzip.NewWriter, strings.Repeat("0", 1<<20)), 200)
	f.expect("inflates past the limit of 200 times", as("gzip", serve(bomb)))
}

func TestStatedSizePastTheLimit(t *testing.T) {
	newFixture(t).expect("larger than the limit of 256 GiB", with(status(200), "Content-Length", fmt.Sprint(int64(300<<30))))
}
