package download

import (
	"fmt"
	"net/http"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/hubwalk/hubwalk/internal/base/retry"
)

// maxRetryAfter bounds the pause that a server may ask for.
const maxRetryAfter = 5 * time.Minute

// refusal is the error for a response that holds no file.
func refusal(response *http.Response) error {
	status := response.StatusCode
	err := fmt.Errorf("the server answers %d %s", status, http.StatusText(status))
	if status < http.StatusInternalServerError && status != http.StatusRequestTimeout && status != http.StatusTooManyRequests {
		return backoff.Permanent(err)
	}
	if pause, ok := retry.After(response.Header, maxRetryAfter); ok {
		return fmt.Errorf("%w (%w)", err, &backoff.RetryAfterError{Duration: pause})
	}
	return err
}
