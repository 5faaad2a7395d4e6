package city

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
)

// Source is an OpenStreetMap extract, a GTFS feed or some SRTM tiles. It has either a Path or a URL.
type Source struct {
	Name        string `toml:"name"` // of a feed: the prefix of its ids, if there are several feeds
	Path        string `toml:"path"`
	URL         string `toml:"url"`
	SHA256      string `toml:"sha256"`
	Attribution string `toml:"attribution"`
	// Agencies are those of a feed that are kept, by id or by name. Without any, all are.
	Agencies []string `toml:"agencies"`
	// Bikes is BikesAllowed if a feed's trips take bicycles unless it says otherwise.
	Bikes string `toml:"bikes"`

	// The URL and the values of Headers may name environment variables, as ${NAME}.
	Headers map[string]string `toml:"headers"`
	// MaxStale is how old a cached copy may be, to be used when the URL fails.
	MaxStale Duration `toml:"max_stale"`
}

// BikesAllowed is the only value of Source.Bikes.
const BikesAllowed = "allowed"

var (
	notInName  = regexp.MustCompile(`[^\pL\pM\pN_.-]+`)
	sha256Form = regexp.MustCompile(`^[0-9a-fA-F]{64}$`)
	headerForm = regexp.MustCompile(`^[A-Za-z0-9_.-]+$`)
)

// sourceAt returns the source at a path or a URL, as given on the command line.
func sourceAt(place string) Source {
	if strings.HasPrefix(place, "http://") || strings.HasPrefix(place, "https://") {
		return Source{URL: place}
	}
	return Source{Path: place}
}

// ExtractsAt returns the extracts, or the tiles, at some paths or URLs.
func ExtractsAt(places ...string) (extracts []Source) {
	for _, place := range places {
		extracts = append(extracts, sourceAt(place))
	}
	return extracts
}

// ExtractName names the extract at an index, in messages and in the cache: osm, osm-2, osm-3...
func ExtractName(i int) string {
	if i == 0 {
		return "osm"
	}
	return fmt.Sprintf("osm-%d", i+1)
}

// FeedsAt returns the feeds given on the command line, each as a place or as name=place.
func FeedsAt(arguments []string) []Source {
	var feeds []Source
	for _, argument := range arguments {
		feed := sourceAt(argument)
		if name, place, ok := strings.Cut(argument, "="); ok && !notInName.MatchString(name) {
			if _, err := os.Stat(argument); err != nil { // a file may have = in its name
				feed = sourceAt(place)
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

// FileName returns the name of a source's tiles, if it has one, or else its path or the end of its URL.
func (s *Source) FileName() string {
	if u, err := url.Parse(s.URL); err == nil && s.URL != "" {
		return cmp.Or(s.Name, path.Base(u.Path))
	}
	return cmp.Or(s.Name, s.Path)
}

func (s *Source) stem() string {
	base := filepath.Base(s.FileName())
	if stem := strings.Trim(notInName.ReplaceAllString(strings.TrimSuffix(base, path.Ext(base)), "-"), "-."); stem != "" {
		return stem
	}
	return "gtfs"
}

func checkExtracts(extracts []Source) error {
	var problems []error
	for i, extract := range extracts {
		problems = append(problems, extract.checkNoFeed(ExtractName(i), "an extract"))
	}
	return errors.Join(problems...)
}

func checkTiles(sources []Source) error {
	var problems []error
	for _, tiles := range sources {
		if u, err := url.Parse(tiles.URL); err == nil && strings.HasSuffix(u.Path, "/") {
			problems = append(problems, errors.New("elevation: a url must be that of a tile or of a zip archive of tiles, not of a folder"))
		}
		problems = append(problems, tiles.checkNoFeed("elevation", "heights"))
	}
	return errors.Join(problems...)
}

// checkNoFeed is check for a source that is something else than a feed.
func (s *Source) checkNoFeed(key, what string) error {
	switch {
	case s.Agencies != nil:
		return fmt.Errorf("%s: agencies goes with a feed, not with %s", key, what)
	case s.Bikes != "":
		return fmt.Errorf("%s: bikes goes with a feed, not with %s", key, what)
	}
	return s.check(key)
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
		case feed.Bikes != "" && feed.Bikes != BikesAllowed:
			problems = append(problems, fmt.Errorf("%s: bikes is %q: write %q, or leave the key out", key, feed.Bikes, BikesAllowed))
		case feed.Agencies != nil && len(feed.Agencies) == 0:
			problems = append(problems, fmt.Errorf("%s: agencies is empty: list those to keep, or leave the key out to keep all", key))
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
