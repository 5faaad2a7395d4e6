package download

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"strings"
)

const maxRedirects = 10

var variable = regexp.MustCompile(`\$\{(\w+)\}`)

// Redact returns a URL without its user, password and query, where keys are commonly found.
func Redact(address string) string {
	u, err := url.Parse(address)
	if err != nil {
		return "(not a URL)"
	}
	return u.Scheme + "://" + u.Host + u.Path
}

// expand replaces each ${NAME} by that environment variable, passed through escape.
func expand(text string, escape func(string) string) (expanded string, err error) {
	expanded = variable.ReplaceAllStringFunc(text, func(match string) string {
		name := variable.FindStringSubmatch(match)[1]
		value := strings.TrimSpace(os.Getenv(name))
		if value == "" {
			err = fmt.Errorf("the environment variable %s is not set", name)
		}
		return escape(value)
	})
	return expanded, err
}

// keepSecrets is a redirect policy under which the request's own headers, and the address that it came
// from, reach no other origin.
func keepSecrets(headers map[string]string) func(*http.Request, []*http.Request) error {
	return func(next *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects {
			return errors.New("too many redirects")
		}
		if next.Header.Get("Referer") != via[0].Header.Get("Referer") {
			next.Header.Del("Referer")
		}
		from, to := via[0].URL, next.URL
		if to.Host != from.Host || (to.Scheme != from.Scheme && to.Scheme != "https") {
			for name := range headers {
				next.Header.Del(name)
			}
		}
		return nil
	}
}

// withoutURL strips the address that net/http puts in its errors.
func withoutURL(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err
	}
	return err
}
