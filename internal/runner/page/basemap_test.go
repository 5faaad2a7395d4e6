package page

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestABasemapOpensThePolicyOnlyToItsPictures(t *testing.T) {
	for address, want := range map[string]string{
		"https://tiles.example.org/a/{z}/{x}/{y}.png?key=1": policy + " https://tiles.example.org",
		" HTTP://127.0.0.1:81/?z={z}&x={x}&y={y} ":          policy + " http://127.0.0.1:81",
		"/tiles/{z}/{x}/{y}.png":                            policy,
	} {
		var basemap Basemap
		if err := basemap.UnmarshalText([]byte(address)); err != nil {
			t.Fatal(err)
		}
		question, answer := httptest.NewRequest(http.MethodGet, "/", nil), httptest.NewRecorder()
		file, _ := Find(question)
		file.Under(basemap).ServeHTTP(answer, question)
		if got := answer.Header().Get("Content-Security-Policy"); got != want || basemap.String() != strings.TrimSpace(address) {
			t.Errorf("%q is read as %q, with the policy %q", address, basemap, got)
		}
	}
}

func TestAWrongBasemapIsExplained(t *testing.T) {
	for address, want := range map[string]string{
		"https://example.org/{z}/{x}.png":             "has no {y}",
		"https://{s}.example.org/{z}/{x}/{y}.png":     "only {z}, {x} and {y}",
		"https://{z}.example.org/{z}/{x}/{y}.png":     "fixed host",
		"https://a;script-src/{z}/{x}/{y}.png":        "fixed host",
		"example.org/{z}/{x}/{y}.png":                 "http or https",
		"//example.org/{z}/{x}/{y}.png":               "http or https",
		"file:///tiles/{z}/{x}/{y}.png":               "http or https",
		"https://me:word@example.org/{z}/{x}/{y}.png": "password",
	} {
		if err := new(Basemap).UnmarshalText([]byte(address)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, and not %q", address, err, want)
		}
	}
}
