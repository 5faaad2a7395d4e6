package download

import (
	"fmt"
	"net/http"
	"strings"
	"time"
)

// validators tell one version of a file from another. They mean nothing at any other address than
// the one that sent them (RFC 9110, 8.8.1).
type validators struct {
	From         string `json:"from,omitempty"` // the fingerprint of that address, after redirects
	ETag         string `json:"etag,omitempty"`
	LastModified string `json:"last_modified,omitempty"`
	Settled      bool   `json:"settled,omitempty"` // the second of LastModified was over when the file was sent
	Coding       string `json:"coding,omitempty"`  // Content-Encoding; ranges count the coded bytes
}

func validatorsOf(response *http.Response) validators {
	header := response.Header
	sent, _ := http.ParseTime(header.Get("Date")) // without one, nothing is settled
	modified, err := http.ParseTime(header.Get("Last-Modified"))
	return validators{
		From: fingerprint(response.Request.URL.String()), ETag: header.Get("ETag"), LastModified: header.Get("Last-Modified"),
		Settled: err == nil && sent.Sub(modified) >= time.Second,
		Coding:  strings.ToLower(strings.Join(header.Values("Content-Encoding"), ",")),
	}
}

// strong returns what If-Range may carry: a strong entity tag or, if there is no tag at all, a settled date (13.1.5).
func (v validators) strong() string {
	switch {
	case v.ETag == "" && v.Settled:
		return v.LastModified
	case strings.HasPrefix(v.ETag, "W/"):
		return ""
	}
	return v.ETag
}

// holdings is what the store has when an attempt begins.
type holdings struct {
	whole   *version // nil if there is none
	partial version
}

// condition has a request, first or redirected, ask only for what is lacking from its address.
func (h holdings) condition(get *http.Request) {
	for _, name := range []string{"If-None-Match", "If-Modified-Since", "Range", "If-Range"} {
		get.Header.Del(name)
	}
	from := fingerprint(get.URL.String())
	switch v := h.whole; {
	case v == nil || v.From != from:
	case v.ETag != "":
		get.Header.Set("If-None-Match", v.ETag)
	case v.LastModified != "":
		get.Header.Set("If-Modified-Since", v.LastModified)
	}
	if h.partial.Size > 0 && h.partial.From == from {
		get.Header.Set("Range", fmt.Sprintf("bytes=%d-", h.partial.Size))
		get.Header.Set("If-Range", h.partial.strong())
	}
}

// resumedSize returns the size of the whole file, or -1 if the response does not continue the partial copy (14.4).
func (h holdings) resumedSize(response *http.Response) int64 {
	var first, last, size int64
	_, err := fmt.Sscanf(strings.ToLower(response.Header.Get("Content-Range")), "bytes %d-%d/%d", &first, &last, &size)
	if err != nil || first != h.partial.Size || last < first || size <= last {
		return -1
	}
	// What a 206 leaves out is as it was.
	v, was := validatorsOf(response), h.partial
	for _, pair := range [][2]string{{v.ETag, was.ETag}, {v.LastModified, was.LastModified}, {v.Coding, was.Coding}} {
		if pair[0] != "" && pair[0] != pair[1] {
			return -1
		}
	}
	return size
}

// asked reports whether the request behind a response had one of some headers.
func asked(response *http.Response, names ...string) bool {
	for _, name := range names {
		if response.Request.Header.Get(name) != "" {
			return true
		}
	}
	return false
}
