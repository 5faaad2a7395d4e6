package city

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

// Source is an OpenStreetMap extract or a GTFS feed. It has either a Path or a URL.
type Source struct {
	Name        string `toml:"name"` // of a feed: the prefix of its ids, if there are several feeds
	Path        string `toml:"path"`
	URL         string `toml:"url"`
	SHA256      string `toml:"sha256"`
	Attribution string `toml:"attribution"`

	// The URL and the values of Headers may name environment variables, as ${NAME}.
	Headers map[string]string `toml:"headers"`
	// MaxStale is how old a cached copy may be, to be used when the URL fails.
	MaxStale Duration `toml:"max_stale"`
}

var (
	notInName  = regexp.MustCompile(`[^\pL\pM\pN_.-]+`)
	sha256Form = regexp.MustCompile(`^[0-9a-fA-F]{64}$`)
	headerForm = regexp.MustCompile(`^[A-Za-z0-9_.-]+$`)
)

// SourceAt returns the source at a path or a URL, as given on the command line.
func SourceAt(place string) Source {
	if strings.HasPrefix(place, "http://") || strings.HasPrefix(place, "https://") {
		return Source{URL: place}
	}
	return Source{Path: place}
}

// FeedsAt returns the feeds given on the command line, each as a place or as name=place.
func FeedsAt(arguments []string) []Source {
	var feeds []Source
	for _, argument := range arguments {
		feed := SourceAt(argument)
		if name, place, ok := strings.Cut(argument, "="); ok && !notInName.MatchString(name) {
			if _, err := os.Stat(argument); err != nil { // a file may have = in its name
				feed = SourceAt(place)
				feed.Name = name
			}
		}
		feeds = append(feeds, feed)
	}
	nameFeeds(feeds)
	return feeds
}

// nameFeeds calls each feed that has no name after its file, numbered if that name is taken.
func nameFeeds(feeds []Source) {
	taken := map[string]bool{"": true}
	for _, feed := range feeds {
		taken[feed.Name] = true
	}
	for i := range feeds {
		if feed := &feeds[i]; feed.Name == "" {
			stem := feed.stem()
			feed.Name = stem
			for n := 2; taken[feed.Name]; n++ {
				feed.Name = fmt.Sprintf("%s-%d", stem, n)
			}
			taken[feed.Name] = true
		}
	}
}

func (s *Source) stem() string {
	base := filepath.Base(s.Path)
	if u, err := url.Parse(s.URL); err == nil && s.URL != "" {
		base = path.Base(u.Path)
	}
	if stem := strings.Trim(notInName.ReplaceAllString(strings.TrimSuffix(base, path.Ext(base)), "-"), "-."); stem != "" {
		return stem
	}
	return "gtfs"
}

func checkFeeds(feeds []Source) error {
	var problems []error
	seen := map[string]bool{}
	for _, feed := range feeds {
		key := fmt.Sprintf("gtfs %q", feed.Name)
		switch {
		case notInName.MatchString(feed.Name):
			problems = append(problems, fmt.Errorf("%s: a name may hold only letters, digits and _ . -", key))
		case seen[feed.Name]:
			problems = append(problems, fmt.Errorf("%s: two feeds have this name", key))
		}
		seen[feed.Name] = true
		problems = append(problems, feed.check(key))
	}
	return errors.Join(problems...)
}

// check never quotes the URL or a header's value, which may hold a secret.
func (s *Source) check(key string) error {
	u, err := url.Parse(s.URL)
	switch {
	case (s.Path == "") == (s.URL == ""):
		return fmt.Errorf("%s: give either a path or a url", key)
	case s.URL != "" && (err != nil || u.Host == "" || (u.Scheme != "http" && u.Scheme != "https")):
		return fmt.Errorf("%s: url is not an http or https address; for a local file, use path", key)
	case s.Path != "" && (len(s.Headers) > 0 || s.MaxStale > 0):
		return fmt.Errorf("%s: headers and max_stale go with a url, not with a path", key)
	case s.SHA256 != "" && !sha256Form.MatchString(s.SHA256):
		return fmt.Errorf("%s: sha256 must be 64 hexadecimal digits", key)
	}
	for name := range s.Headers {
		if !headerForm.MatchString(name) {
			return fmt.Errorf("%s: %q cannot be the name of a header", key, name)
		}
	}
	return nil
}
