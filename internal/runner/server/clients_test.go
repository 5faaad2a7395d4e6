package server

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// dial sends the start of a request on a connection of its own, and reads nothing.
func (f *fixture) dial(text string) net.Conn {
	f.t.Helper()
	connection, err := net.Dial("tcp", strings.TrimPrefix(f.url, "http://"))
	must(f.t, err)
	f.t.Cleanup(func() { must(f.t, connection.Close()) })
	must(f.t, connection.(*net.TCPConn).SetReadBuffer(256<<10)) // or the system may grow it to hold a whole answer
	_, err = io.WriteString(connection, text)
	must(f.t, err)
	return connection
}

func matrixRequest(body string) string {
	return fmt.Sprintf("POST /v1/matrix?at=07:00&format=csv HTTP/1.1\r\nHost: test\r\nConnection: close\r\nContent-Length: %d\r\n\r\n%s", len(body), body)
}

func TestClientsThatNeverReadHoldNoTurnAndBoundedMemory(t *testing.T) {
	// The labels make an answer of 23 MB, which is more than the sockets take.
	const pairs, row = 150 * 150, 2*(1+510) + len(",,0\n")
	place := `"A` + strings.Repeat(" ", 510) + `"`
	large := matrixRequest(`{"origins": [` + place + strings.Repeat(","+place, 149) + "]}")

	f := serve(t, nil)
	f.outbox.mutex.Lock()
	f.outbox.limit = 5 * pairs * row / 2
	f.outbox.mutex.Unlock()
	var deaf []net.Conn
	for i := range 3 {
		deaf = append(deaf, f.dial(large))
		_, err := deaf[i].Read(make([]byte, 1)) // the answer is on its way
		must(t, err)
		f.expect(trip, http.StatusOK, "08:10:00")
	}
	for i, connection := range deaf {
		must(t, connection.SetReadDeadline(time.Now().Add(30*time.Second)))
		read, err := io.Copy(io.Discard, connection)
		if cutOff := read < int64(pairs*row); err != nil || cutOff != (i == 0) {
			t.Errorf("client %d got %d bytes, and %v; only the first should be cut off", i, read, err)
		}
	}
	f.await("the answers to be let go", func() bool { return f.outbox.size() == 0 })
}

func TestAClientThatNeverEndsItsBodyHoldsNoTurn(t *testing.T) {
	f := serve(t, func(c *Config) { c.Queue = 0 })
	request := strings.Replace(matrixRequest(`{"origins": ["A"]}`), "Host:", "Expect: 100-continue\r\nHost:", 1)
	connection := f.dial(strings.TrimSuffix(request, "]}"))
	_, err := connection.Read(make([]byte, 1)) // the server has started to read the body
	must(t, err)
	f.expect(trip, http.StatusOK, "08:10:00")
}

func TestCORS(t *testing.T) {
	const site, allow = "https://maps.example", "Access-Control-Allow-Origin"
	for _, c := range []struct {
		allowed    []Origin
		from, want string
	}{
		{nil, site, ""},
		{[]Origin{"http://localhost:3000", site}, site, site},
		{[]Origin{site}, site + ".org", ""},
		{[]Origin{"*"}, site, "*"},
	} {
		f := serve(t, func(config *Config) { config.Origins = c.allowed })
		for _, path := range []string{trip, "/v1/route"} {
			if r := f.do(http.MethodGet, path, nil, http.Header{"Origin": {c.from}}); r.header.Get(allow) != c.want {
				t.Errorf("%v, asked from %s: got %+v", c.allowed, c.from, r)
			}
		}
		r := f.do(http.MethodOptions, "/v1/matrix", nil, http.Header{
			"Origin": {c.from}, "Access-Control-Request-Method": {http.MethodPost}, "Access-Control-Request-Headers": {"content-type"},
		})
		if r.header.Get(allow) != c.want || c.want != "" && r.status != http.StatusNoContent {
			t.Errorf("%v, a preflight from %s: got %+v", c.allowed, c.from, r)
		}
	}
}

func TestOrigins(t *testing.T) {
	for text, want := range map[string]Origin{
		"*": "*", "https://a.example/": "https://a.example", "http://[::1]:3000": "http://[::1]:3000",
		"": "", "a.example": "", "localhost:3000": "", "https://a.example/map": "", "https://me@a.example": "", "https://a\r\nb": "",
	} {
		var got Origin
		if err := got.UnmarshalText([]byte(text)); got != want || (err != nil) != (want == "") {
			t.Errorf("%q is %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestAnArtifactWithoutANameIsNamedByItsPath(t *testing.T) {
	town := filepath.Join(t.TempDir(), "town")
	must(t, os.Mkdir(town, 0o755))
	t.Chdir(town)
	for path, want := range map[string]string{"/srv/lyon/network.hw": "lyon", "/srv/nice.hw": "nice", "network.hw": "town"} {
		if got := nameOf(path); got != want {
			t.Errorf("%s is named %q, want %q", path, got, want)
		}
	}
}
