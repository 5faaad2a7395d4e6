// Package secret puts API keys into HTTP requests, and keeps them out of messages and away from other hosts.
package secret

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"os"
	"regexp"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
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

// Get returns a request. The address and the headers' values may name environment variables, as ${NAME}.
func Get(address string, headers map[string]string) (*http.Request, error) {
	address, err := expand(address, url.QueryEscape)
	if err != nil {
		return nil, err
	}
	get, err := http.NewRequest(http.MethodGet, address, nil)
	if err != nil {
		return nil, WithoutURL(err)
	}
	get.Header.Set("User-Agent", "hubwalk/"+cli.Version())
	for name, value := range headers {
		if value, err = expand(value, strings.TrimSpace); err != nil {
			return nil, fmt.Errorf("header %s: %w", name, err)
		}
		get.Header.Set(name, value)
	}
	return get, nil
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

// Keep has a redirected request bring the source's own headers, and the address that it came
// from, to no other origin.
func Keep(next, first *http.Request, headers map[string]string) {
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

// WithoutURL strips the address that net/http puts in its errors.
func WithoutURL(err error) error {
	if wrapped, ok := errors.AsType[*url.Error](err); ok {
		return wrapped.Err
	}
	return err
}
