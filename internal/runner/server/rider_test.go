package server

import (
	"compress/gzip"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestAnswersAreCompressedIfAsked(t *testing.T) {
	f := serve(t, nil)
	asking := func(coding string) response {
		return f.do(http.MethodGet, "/openapi.json", nil, http.Header{"Accept-Encoding": {coding}})
	}
	plain, packed := asking("identity"), asking("gzip")
	reader, err := gzip.NewReader(strings.NewReader(packed.body))
	must(t, err)
	text, err := io.ReadAll(reader)
	must(t, err)
	if plain.body != string(openAPI) || string(text) != plain.body || packed.header.Get("Content-Encoding") != "gzip" || plain.header.Get("Vary") != "Accept-Encoding" {
		t.Errorf("got %d bytes with %v, and %d with %v", len(plain.body), plain.header, len(text), packed.header)
	}
}

func TestPathsAndStepsMayBeLeftOut(t *testing.T) {
	f := serve(t, nil)
	f.publish(mapped(t))
	f.await("the town", func() bool { return f.get("/v1/info").is(http.StatusOK, "bicycle") })
	for parameter, want := range map[string]string{"": "path calls steps street terminus", "&steps=false": "path calls terminus", "&paths=false": "terminus"} {
		body := f.get("/v1/plan?from=48.1905,1.5990&to=Stade&at=08:00" + parameter).body
		for field := range strings.FieldsSeq("path calls steps street terminus") {
			if strings.Contains(body, `"`+field+`":`) != strings.Contains(want, field) {
				t.Errorf("with %q, %s is not as in %q: %.200s", parameter, field, want, body)
			}
		}
	}
}

func TestErrorsOfRunsAndOfMemoryHaveCodes(t *testing.T) {
	f := serve(t, func(c *Config) { must(t, c.Rules.MaxMemory.UnmarshalText([]byte("1kB"))) })
	f.expect("/v1/trip?trip=t9", http.StatusBadRequest, `"code":"unknown_trip"`)
	f.expect("/v1/trip?trip=t1&date=2031-01-01", http.StatusBadRequest, `"code":"outside_dates"`)
	f.expect("/v1/plan?from=A&to=B&cursor=abc", http.StatusBadRequest, "not one that a plan has given")
	f.publish(mapped(t))
	f.await("the town", func() bool { return f.get("/v1/info").is(http.StatusOK, "bicycle") })
	f.expect("/v1/route?from=48.1905,1.5990&to=Stade&at=08:00&algo=mc", http.StatusBadRequest, `"code":"memory_limit"`)
	f.expect("/v1/walk?from=48.1905,1.5990&to=Stade", http.StatusOK, "journeys")
}
