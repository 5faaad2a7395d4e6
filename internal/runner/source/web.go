package source

import (
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/retry"
	"github.com/hubwalk/hubwalk/internal/base/secret"
)

const (
	maxRedirects = 10
	// maxPause bounds Retry-After, so that one mistaken answer does not silence a source for good.
	maxPause = time.Hour
)

// Ask sends a request to the source's URL, and follows redirects. If amend is not nil, it sees each request before it goes.
// The caller closes the body, whatever the status.
func (s Source) Ask(ctx context.Context, method string, amend func(*http.Request)) (*http.Response, error) {
	request, err := secret.Get(s.URL, s.Headers)
	if err != nil {
		return nil, err
	}
	request.Method = method
	// net/http asks for gzip itself, and undoes it only if it has done the asking.
	request.Header.Del("Accept-Encoding")
	if amend == nil {
		amend = func(*http.Request) {}
	}
	amend(request)
	client := http.Client{CheckRedirect: func(next *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects {
			return fmt.Errorf("more redirects than the limit of %d", maxRedirects)
		}
		secret.Keep(next, via[0], s.Headers)
		amend(next)
		return nil
	}}
	response, err := client.Do(request.WithContext(ctx))
	return response, secret.WithoutURL(err)
}

// Content returns what a response with status 200 carries. Any other status is an error.
func Content(response *http.Response) (io.Reader, error) {
	if response.StatusCode != http.StatusOK {
		pause, _ := retry.After(response.Header, maxPause)
		return nil, statusError{response.StatusCode, pause}
	}
	switch coding := strings.ToLower(response.Header.Get("Content-Encoding")); coding {
	case "deflate":
		return zlib.NewReader(response.Body)
	case "br", "zstd":
		return nil, fmt.Errorf("the answer is compressed as %s, though gzip was asked for", coding)
	default: // object stores send whatever label the uploader gave
		return response.Body, nil
	}
}

type statusError struct {
	status int
	pause  time.Duration
}

func (e statusError) Error() string {
	text := fmt.Sprintf("the answer is %d %s", e.status, http.StatusText(e.status))
	if e.pause > 0 {
		text += fmt.Sprintf(", and asks for a pause of %.0f s", e.pause.Seconds())
	}
	return text
}

// Pause returns how long the server behind an error has asked to be left alone, or 0.
func Pause(err error) time.Duration {
	refusal, _ := errors.AsType[statusError](err)
	return refusal.pause
}
