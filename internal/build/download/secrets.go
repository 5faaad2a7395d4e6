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

// keepSecrets has a redirected request bring the source's own headers, and the address that it came
// from, to no other origin.
func keepSecrets(next, first *http.Request, headers map[string]string) {
	if next.Header.Get("Referer") != first.Header.Get("Referer") {
		next.Header.Del("Referer")
	}
	from, to := first.URL, next.URL
	if to.Host != from.Host || (to.Scheme != from.Scheme && to.Scheme != "https") {
		for name := range headers {
			next.Header.Del(name)
		}
	}
}

// withoutURL strips the address that net/http puts in its errors.
func withoutURL(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err
	}
	return err
}
