package follow

import (
	"context"
	"errors"
	"net/http"

	"github.com/hubwalk/hubwalk/internal/runner/source"
)

var errUnchanged = errors.New("the file has not changed")

// version is what a web server calls one state of a file. The zero value is none.
type version struct {
	url string // after redirects; a tag or a date means nothing at another (RFC 9110, 8.8.1)
	tag string // ETag
	// date is Last-Modified, if there is no tag.
	date string
}

func versionOf(response *http.Response) version {
	header := response.Header
	v := version{url: response.Request.URL.String(), tag: header.Get("ETag")}
	sent, _ := http.ParseTime(header.Get("Date"))
	modified, err := http.ParseTime(header.Get("Last-Modified"))
	// Within the second of its date, the file could change again and keep that date.
	if v.tag == "" && err == nil && sent.After(modified) {
		v.date = header.Get("Last-Modified")
	}
	return v
}

func (v version) isAskedIn(request *http.Request) bool {
	return request.URL.String() == v.url && (v.tag != "" || v.date != "")
}

// condition has a request, first or redirected, ask for the file only if it is no longer this version.
func (v version) condition(request *http.Request) {
	request.Header.Del("If-None-Match")
	request.Header.Del("If-Modified-Since")
	switch {
	case !v.isAskedIn(request):
	case v.tag != "":
		request.Header.Set("If-None-Match", v.tag)
	default:
		request.Header.Set("If-Modified-Since", v.date)
	}
}

// askIfChanged returns the source's answer, or errUnchanged.
func (v version) askIfChanged(ctx context.Context, s source.Source) (*http.Response, error) {
	response, err := s.Ask(ctx, http.MethodGet, v.condition)
	if err != nil || response.StatusCode != http.StatusNotModified || !v.isAskedIn(response.Request) {
		return response, err
	}
	_ = response.Body.Close() // it is empty
	// "Not modified since" is also the answer for an older file, as after a rollback.
	if v.tag == "" && v.hasOtherDate(ctx, s, response) {
		return s.Ask(ctx, http.MethodGet, nil)
	}
	return nil, errUnchanged
}

// hasOtherDate reports whether the file behind a 304 has another date than this version. Not every server's 304 says.
func (v version) hasOtherDate(ctx context.Context, s source.Source, notModified *http.Response) bool {
	date := notModified.Header.Get("Last-Modified")
	if date != "" {
		return date != v.date
	}
	head, err := s.Ask(ctx, http.MethodHead, nil)
	if err != nil {
		return false
	}
	_ = head.Body.Close() // it is empty
	return head.StatusCode == http.StatusOK && head.Header.Get("Last-Modified") != v.date
}
