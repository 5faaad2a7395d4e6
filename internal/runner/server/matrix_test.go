package server

import (
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"
)

func (f *fixture) expectMatrix(parameters, body string, status int, text string) {
	f.t.Helper()
	if r := f.send(http.MethodPost, "/v1/matrix?at=07:58"+parameters, body); !r.is(status, text) {
		f.t.Errorf("%s with %.80s: got %d %.500s, want %d and %s", parameters, body, r.status, r.body, status, text)
	}
}

func TestMatrix(t *testing.T) {
	f := serve(t, nil)
	const lists = `{"origins": ["A", "B"], "destinations": ["B", "48.903,2.3", "D"]}`
	f.expectMatrix("", lists, http.StatusOK, `"seconds":[[720,820,null],[0,100,null]]}`)
	f.expectMatrix("&algo=walk", "\ufeff"+`{"origins": ["B", "C"]}`, http.StatusOK, `"seconds":[[0,100],[100,0]]}`)
	// Those who leave at 07:58, 07:59 and 08:00 catch the only ride, and the one at 08:01 does not.
	f.expectMatrix("&window=4m&percentiles=25,75,76", `{"origins": ["A"], "destinations": ["B"]}`, http.StatusOK,
		`"window_seconds":240,"percentiles":[{"percentile":25,"seconds":[[600]]},{"percentile":75,"seconds":[[720]]},{"percentile":76,"seconds":[[null]]}]}`)
	f.expectMatrix("&window=4m&format=csv", lists, http.StatusOK, "source,destination,p50\nA,B,660\nA,\"48.903,2.3\",760\nA,D,\nB,B,0\n")
}

func TestBadMatricesGetTheirCause(t *testing.T) {
	f := serve(t, nil)
	many := func(count int) string { return `["A"` + strings.Repeat(`,"A"`, count-1) + "]" }
	const one = `{"origins": ["A"]}`
	for _, c := range []struct{ parameters, body, want string }{
		{"", "", `the body: EOF; write {\"origins\"`},
		{"", `{"origins": ["A"], "at": "08:00"}`, "other parameters in the URL"},
		{"", `{"origins": [[48.8, 2.3]]}`, "the body: "},
		{"", one + "]", "goes on after"},
		{"", `{"origins": ["A"], "destinations": []}`, "1 origins and 0 destinations"},
		{"", `{"origins": ["A", "Islamd"]}`, `origins[1]: no stop or station is called`},
		{"", `{"origins": ["A"], "destinations": ["2.3,48.9"]}`, `did you mean 48.9,2.3","code":"far_from_streets"`},
		{"", `{"origins": ["` + strings.Repeat("a", 513) + `"]}`, "limit of 512 bytes"},
		{"", fmt.Sprintf(`{"origins": ["A"], "destinations": %s}`, many(10_001)), "limit of 10000"},
		{"", fmt.Sprintf(`{"origins": %s}`, many(1001)), "1002001 travel times, and the limit is 1000000"},
		{"&window=1h&percentiles=1,2", fmt.Sprintf(`{"origins": %s}`, many(1000)), "2000000 travel times"},
		{"&percentiles=50", one, "over a window"},
		{"&window=1h&percentiles=0", one, "from 1 to 100"},
		{"&window=25h", one, "not from 0 to 24h"},
		{"&window=17h", one, `"code":"outside_dates"`},
	} {
		f.expectMatrix(c.parameters, c.body, http.StatusBadRequest, c.want)
	}
	if r := f.get("/v1/matrix"); r.status != http.StatusMethodNotAllowed || r.header.Get("Allow") != http.MethodPost {
		t.Errorf("GET: got %+v", r)
	}
}

func TestABodyOfUnstatedLengthIsBoundedToo(t *testing.T) {
	f := serve(t, nil)
	body := io.MultiReader(strings.NewReader(strings.Repeat(" ", maxBody+1)))
	if r := f.do(http.MethodPost, "/v1/matrix", body, nil); !r.is(http.StatusRequestEntityTooLarge, "limit of 1 MiB") {
		t.Errorf("got %+v", r)
	}
}

func TestAMatrixKeepsToTheQueueAndTheTimeout(t *testing.T) {
	const one = `{"origins": ["A"]}`
	f := serve(t, func(c *Config) { c.Queue = 0 })
	defer f.occupy()()
	f.expectMatrix("", one, http.StatusServiceUnavailable, `"code":"overloaded"`)

	f = serve(t, func(c *Config) { c.Timeout = time.Millisecond })
	long := `{"origins": ["A"` + strings.Repeat(`,"A"`, 999) + "]}"
	f.expectMatrix("&window=16h", long, http.StatusServiceUnavailable, `"code":"timeout"`)
}
