package page

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"strings"
)

// Basemap is the address of an operator's own tiles, with {z}, {x} and {y} in it. The zero value is none.
type Basemap struct {
	template string
	origin   string
}

// plainHost matches the hosts that a Content-Security-Policy can name, with their ports.
var plainHost = regexp.MustCompile(`^[A-Za-z0-9.-]+(:[0-9]+)?$`)

// UnmarshalText reads an http or https address, or a path on the page's own server.
func (b *Basemap) UnmarshalText(text []byte) error {
	const example = "as in https://tiles.example.org/{z}/{x}/{y}.png"
	template := strings.TrimSpace(string(text))
	rest := template
	for _, part := range []string{"{z}", "{x}", "{y}"} {
		if !strings.Contains(rest, part) {
			return fmt.Errorf("the address of the tiles has no %s: write it %s", part, example)
		}
		rest = strings.ReplaceAll(rest, part, "%7B") // which no host may hold
	}
	if strings.ContainsAny(rest, "{}") {
		return fmt.Errorf("only {z}, {x} and {y} are filled in, %s", example)
	}
	address, err := url.Parse(rest)
	switch {
	case err == nil && address.Host == "" && strings.HasPrefix(rest, "/"):
		*b = Basemap{template: template}
	case err != nil || address.Scheme != "http" && address.Scheme != "https" || !plainHost.MatchString(address.Host):
		return fmt.Errorf("the address of the tiles needs http or https and a fixed host name, %s", example)
	case address.User != nil:
		return errors.New("the address of the tiles is sent to every visitor, so it cannot hold a user or a password")
	default:
		*b = Basemap{template, address.Scheme + "://" + address.Host}
	}
	return nil
}

// String returns the address as it was given.
func (b Basemap) String() string { return b.template }
