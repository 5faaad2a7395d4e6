package server

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/rs/cors"
)

// Origin is a web site whose pages may call the server from a browser, or * for any.
type Origin string

// UnmarshalText refuses what no browser would send, and so would silently match nothing.
func (o *Origin) UnmarshalText(text []byte) error {
	origin := strings.TrimSuffix(string(text), "/")
	u, err := url.Parse(origin)
	if origin != "*" && (err != nil || u.Host == "" || !strings.EqualFold(origin, u.Scheme+"://"+u.Host)) {
		return fmt.Errorf("%q is not an origin: write it as in https://example.org or http://localhost:3000, or * for any", text)
	}
	*o = Origin(origin)
	return nil
}

// shareWith adds the headers of cross-origin resource sharing, and answers the requests that ask for them.
func shareWith(origins []Origin, handler http.Handler) http.Handler {
	if len(origins) == 0 {
		return handler // to the library, none means all
	}
	options := cors.Options{ExposedHeaders: []string{"Retry-After"}, MaxAge: 3600}
	for _, origin := range origins {
		options.AllowedOrigins = append(options.AllowedOrigins, string(origin))
	}
	return cors.New(options).Handler(handler)
}
