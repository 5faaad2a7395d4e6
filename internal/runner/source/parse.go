package source

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/secret"
)

var (
	// named splits FEED=REST. A feed's name has no colon or slash, so no URL or header looks like one.
	named      = regexp.MustCompile(`(?s)^([\pL\pM\pN_.+-]+)=(.*)$`)
	headerForm = regexp.MustCompile(`^([A-Za-z0-9_.-]+) *:\s*(.*?)\s*$`)
	webAddress = regexp.MustCompile(`(?i)^https?://`)
)

var errScheme = errors.New("a URL must start with http:// or https://")

// IsURL reports whether a place is meant as a URL, and not as a file.
func IsURL(place string) bool { return strings.Contains(place, "://") }

// ParseURL reads one URL, and its headers given as NAME: VALUE. Its errors quote neither the URL nor a value.
func ParseURL(url string, headers []string) (Source, error) {
	if !webAddress.MatchString(url) {
		return Source{}, errScheme
	}
	s := Source{URL: url, Headers: map[string]string{}}
	for _, header := range headers {
		parts := headerForm.FindStringSubmatch(header)
		if parts == nil {
			return Source{}, errors.New("write a header as NAME: VALUE")
		}
		s.Headers[parts[1]] = parts[2]
	}
	_, err := secret.Get(s.URL, s.Headers)
	return s, err
}

// Parse reads sources given as [FEED=]FILE or [FEED=]URL, and headers given as [FEED=]NAME: VALUE.
// Its errors quote no URL and no value, which may hold a secret.
func Parse(places, headers []string) ([]Source, error) {
	var sources []Source
	for _, place := range places {
		s := sourceAt(place)
		switch {
		case s.Path == "" && s.URL == "":
			return nil, errors.New("give a file or a URL")
		case IsURL(s.Path):
			return nil, errScheme
		}
		s.Feed = freeName(s.Feed, sources)
		sources = append(sources, s)
	}
	for _, header := range headers {
		if err := addHeader(sources, header); err != nil {
			return nil, err
		}
	}
	for _, s := range sources {
		if _, err := secret.Get(s.URL, s.Headers); s.URL != "" && err != nil {
			return nil, fmt.Errorf("%s: %w", s, err)
		}
	}
	return sources, nil
}

// freeName labels the further sources of one feed, as in bus, bus+2 and bus+3.
func freeName(feed string, earlier []Source) string {
	name := feed
	for n := 2; slices.ContainsFunc(earlier, func(s Source) bool { return s.Feed == name }); n++ {
		name = fmt.Sprint(feed, "+", n)
	}
	return name
}

func sourceAt(place string) (s Source) {
	if parts := named.FindStringSubmatch(place); parts != nil {
		if _, err := os.Stat(place); err != nil { // a file may have = in its name
			s.Feed, place = parts[1], parts[2]
		}
	}
	if webAddress.MatchString(place) {
		s.URL, s.Headers = place, map[string]string{}
	} else {
		s.Path = place
	}
	return s
}

// addHeader gives a header to one source alone, so that no operator sees another's key.
func addHeader(sources []Source, header string) error {
	feed := ""
	if parts := named.FindStringSubmatch(header); parts != nil {
		feed, header = parts[1], parts[2]
	}
	parts := headerForm.FindStringSubmatch(header)
	owners := slices.DeleteFunc(slices.Clone(sources), func(s Source) bool { return s.URL == "" || feed != "" && s.Feed != feed })
	switch {
	case parts == nil:
		return errors.New("write a header as [FEED=]NAME: VALUE")
	case len(owners) == 0:
		return fmt.Errorf("the header %s goes with no URL", parts[1])
	case len(owners) > 1:
		return fmt.Errorf("there are several URLs, so the header %s must name its feed, as FEED=%[1]s: VALUE", parts[1])
	}
	owners[0].Headers[parts[1]] = parts[2]
	return nil
}
