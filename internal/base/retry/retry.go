// Package retry reads how long a web server asks to be left alone.
package retry

import (
	"errors"
	"net/http"
	"strconv"
	"time"
)

// After returns the pause that a response asks for, in seconds or up to a date (RFC 9110, 10.2.3), but at most a limit.
func After(header http.Header, limit time.Duration) (pause time.Duration, asked bool) {
	value := header.Get("Retry-After")
	seconds, err := strconv.ParseUint(value, 10, 32)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return min(time.Duration(seconds)*time.Second, limit), true
	}
	until, err := http.ParseTime(value)
	if err != nil {
		return 0, false
	}
	now, err := http.ParseTime(header.Get("Date")) // the server's clock may not be ours
	if err != nil {
		now = time.Now()
	}
	return min(max(until.Sub(now), 0), limit), true
}
