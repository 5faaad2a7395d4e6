package source

import (
	"bytes"
	"compress/gzip"
	"compress/zlib"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hubwalk/hubwalk/internal/testkit/routecheck"
	"github.com/hubwalk/hubwalk/transit"
)

func TestParse(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("day=1.pb", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	const web = "http://127.0.0.1/t?key=sesame"
	for _, c := range []struct{ places, headers, want string }{
		{"day=1.pb", "", `"" day=1.pb map[];`},
		{web, "X-Key: a=b", `"" http://127.0.0.1/t map[X-Key:a=b];`},
		{"bus=b.pb|rail=" + web, "X-Key:1", `"bus" b.pb map[];"rail" http://127.0.0.1/t map[X-Key:1];`},
		{"bus=" + web + "|rail=" + web, "bus=X-Key:1", `"bus" http://127.0.0.1/t map[X-Key:1];"rail" http://127.0.0.1/t map[];`},
		{"bus=" + web + "|rail=" + web, "X-Key: sesame", "must name its feed"},
		{"b.pb", "X-Key: sesame", "goes with no URL"},
		{web, "sesame", "write a header as"},
		{web, "X-Key: ${HUBWALK_UNSET}", "HUBWALK_UNSET is not set"},
		{"a.pb|b.pb", "", `"" a.pb map[];"+2" b.pb map[];`},
		{"bus=" + web + "|bus+alerts=" + web, "bus+alerts=X-Key:1", `"bus" http://127.0.0.1/t map[];"bus+alerts" http://127.0.0.1/t map[X-Key:1];`},
		{"bus=", "", "give a file"},
		{"ftp://user:sesame@127.0.0.1/t", "", "must start with http"},
	} {
		split := func(list string) []string { return strings.FieldsFunc(list, func(r rune) bool { return r == '|' }) }
		sources, err := Parse(split(c.places), split(c.headers))
		got := fmt.Sprint(err)
		for _, s := range sources {
			got += fmt.Sprintf("%q %s %v;", s.Feed, s, s.Headers)
		}
		if !strings.Contains(got, c.want) || strings.Contains(got, "sesame") {
			t.Errorf("%s with %s: got %s, want %s", c.places, c.headers, got, c.want)
		}
	}
}

func TestKeysReachTheirOwnHostAlone(t *testing.T) {
	t.Setenv("HUBWALK_TEST_KEY", "sesame")
	echo := http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if to := r.FormValue("to"); to != "" {
			http.Redirect(w, r, to, http.StatusFound)
		} else {
			_, _ = io.WriteString(w, r.Header.Get("X-Key")+r.Referer())
		}
	})
	own, other := httptest.NewServer(echo), httptest.NewServer(echo)
	defer own.Close()
	read := func(query string) string {
		message, err := Source{URL: own.URL + "/?key=${HUBWALK_TEST_KEY}" + query, Headers: map[string]string{"X-Key": "${HUBWALK_TEST_KEY}"}}.Read(t.Context())
		return fmt.Sprint(string(message), err)
	}
	routecheck.Expect(t, "its own host", read(""), "sesame<nil>")
	routecheck.Expect(t, "another", read("&to="+other.URL), "<nil>")
	own.Close()
	other.Close()
	if got := read(""); !strings.Contains(got, "refused") || strings.Contains(got, "sesame") {
		t.Errorf("a host that is down gives %s", got)
	}
}

func TestATooLargeMessageIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "large.pb")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, transit.MaxMessage+1)); err != nil {
		t.Fatal(err)
	}
	_, err := Source{Path: path}.Read(t.Context())
	routecheck.ExpectError(t, err, "limit of 64 MiB")
}

func TestCompressedMessagesAreRead(t *testing.T) {
	const message = "a message"
	var gzipped, deflated, bomb bytes.Buffer
	for w, content := range map[io.WriteCloser][]byte{
		gzip.NewWriter(&gzipped): []byte(message), zlib.NewWriter(&deflated): []byte(message),
		gzip.NewWriter(&bomb): make([]byte, transit.MaxMessage+1),
	} {
		_, err := w.Write(content)
		if err := errors.Join(err, w.Close()); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		accept, coding string
		body           []byte
		want           string
	}{
		{"", "gzip", gzipped.Bytes(), message},
		{"gzip", "gzip", gzipped.Bytes(), message},
		{"br, gzip, deflate", "deflate", deflated.Bytes(), message},
		{"", "x-gzip", gzipped.Bytes(), message},
		{"", "", gzipped.Bytes(), message},
		{"", "UTF-8", []byte(message), message},
		{"", "br", []byte{1}, "compressed as br"},
		{"", "", gzipped.Bytes()[:15], "undoing its gzip: unexpected EOF"},
		{"", "", bomb.Bytes(), "limit of 64 MiB"},
	} {
		web := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Encoding", c.coding)
			_, _ = w.Write(c.body)
		}))
		got, err := Source{URL: web.URL, Headers: map[string]string{"Accept-Encoding": c.accept}}.Read(t.Context())
		if web.Close(); !strings.Contains(fmt.Sprint(string(got), err), c.want) {
			t.Errorf("asking for %q and given %q: got %q and %v, want %s", c.accept, c.coding, got, err, c.want)
		}
	}
	path := filepath.Join(t.TempDir(), "trips.pb.gz")
	if err := os.WriteFile(path, gzipped.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	got, err := Source{Path: path}.Read(t.Context())
	routecheck.Expect(t, "a file", fmt.Sprint(string(got), err), message+"<nil>")
}
