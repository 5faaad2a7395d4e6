package download

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/disk"
)

const (
	// maxSize is above the size of the whole planet's extract. It ends a response that does not.
	maxSize = 256 << 30
	// maxRetryAfter bounds the pause that a server may ask for.
	maxRetryAfter = 5 * time.Minute
)

// transfer is the download of one source, over as many attempts as it takes.
type transfer struct {
	request  Request
	store    *store
	get      *http.Request
	client   *http.Client
	timeout  time.Duration
	progress model.Progress
}

func newTransfer(request Request, store *store, timeout time.Duration, progress model.Progress) (*transfer, error) {
	address, err := expand(request.URL, url.QueryEscape)
	if err != nil {
		return nil, err
	}
	get, err := http.NewRequest(http.MethodGet, address, nil)
	if err != nil {
		return nil, withoutURL(err)
	}
	get.Header.Set("User-Agent", "hubwalk/"+cli.Version())
	get.Header.Set("Accept-Encoding", "identity") // ranges and hashes count the file's own bytes
	for name, value := range request.Headers {
		if value, err = expand(value, strings.TrimSpace); err != nil {
			return nil, fmt.Errorf("header %s: %w", name, err)
		}
		get.Header.Set(name, value)
	}
	client := &http.Client{CheckRedirect: keepSecrets(request.Headers)}
	return &transfer{request: request, store: store, get: get, client: client, timeout: timeout, progress: progress}, nil
}

// attempt makes one request. Its error is a backoff.Permanent if another would fare no better.
func (t *transfer) attempt(ctx context.Context) (State, error) {
	watched, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(t.timeout, func() { cancel(fmt.Errorf("no data for %v (download.timeout)", t.timeout)) })
	defer silence.Stop()

	partial, offset := t.store.partial()
	response, err := t.client.Do(t.conditional(watched, partial, offset))
	if err != nil {
		return "", cmp.Or(context.Cause(watched), withoutURL(err))
	}
	defer response.Body.Close() //nolint:errcheck // it is only read

	size := response.ContentLength
	switch status := response.StatusCode; {
	case status == http.StatusNotModified && t.store.held != nil:
		return Unchanged, t.store.confirm(ctx, *t.store.held)
	case status == http.StatusOK:
		t.store.dropPartial()
		offset, partial = 0, t.versionOf(response)
		err = disk.WriteJSON(ctx, t.store.path(partialInfoFile), partial)
	case offset > 0 && (status == http.StatusPartialContent || status == http.StatusRequestedRangeNotSatisfiable):
		if size = t.resumedSize(response, partial, offset); size < 0 {
			t.store.dropPartial()
			return t.attempt(ctx)
		}
	default:
		return "", refusal(response)
	}
	if err == nil {
		err = t.receive(response.Body, offset, size, func() { silence.Reset(t.timeout) })
	}
	if _, local := errors.AsType[*fs.PathError](err); local {
		return "", backoff.Permanent(err)
	} else if err != nil {
		return "", cmp.Or(context.Cause(watched), err)
	}
	return Downloaded, t.finish(ctx, partial, offset > 0 || size < 0)
}

// conditional asks only for what the store lacks.
func (t *transfer) conditional(ctx context.Context, partial version, offset int64) *http.Request {
	get := t.get.Clone(ctx)
	if held := t.store.held; held != nil && held.ETag != "" {
		get.Header.Set("If-None-Match", held.ETag)
	} else if held != nil && held.LastModified != "" {
		get.Header.Set("If-Modified-Since", held.LastModified)
	}
	if offset > 0 {
		get.Header.Set("Range", fmt.Sprintf("bytes=%d-", offset))
		get.Header.Set("If-Range", partial.validator())
	}
	return get
}

func (t *transfer) versionOf(response *http.Response) version {
	return version{Address: t.store.address, ETag: response.Header.Get("ETag"), LastModified: response.Header.Get("Last-Modified")}
}

// resumedSize returns the size of the whole file, or -1 if the response does not continue the partial copy.
func (t *transfer) resumedSize(response *http.Response, partial version, offset int64) int64 {
	var first, last, size int64
	_, err := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-%d/%d", &first, &last, &size)
	if validator := t.versionOf(response).validator(); err != nil || first != offset || (validator != "" && validator != partial.validator()) {
		return -1
	}
	return size
}

// receive appends the body to the partial copy. The size is negative if it is unknown.
func (t *transfer) receive(body io.Reader, done, size int64, alive func()) error {
	f, err := os.OpenFile(t.store.path(partialFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	_, err = io.Copy(f, io.TeeReader(io.LimitReader(body, maxSize-done), counter(func(n int) {
		done += int64(n)
		alive()
		t.progress.Report(done, max(size, 0))
	})))
	switch {
	case done >= maxSize:
		t.store.dropPartial()
		err = backoff.Permanent(fmt.Errorf("larger than the limit of %d GiB", maxSize>>30))
	case errors.Is(err, io.ErrUnexpectedEOF) || (err == nil && done < size):
		err = fmt.Errorf("the transfer broke off after %d bytes", done)
	}
	return errors.Join(err, f.Close())
}

// counter is a writer that only passes on how much it is given.
type counter func(int)

func (c counter) Write(p []byte) (int, error) {
	c(len(p))
	return len(p), nil
}

// finish checks the finished transfer and makes it the copy. A bad one is worth another attempt only if it
// is doubtful: pieced together, or of a size that the server did not state.
func (t *transfer) finish(ctx context.Context, v version, doubtful bool) (err error) {
	path := t.store.path(partialFile)
	if v.SHA256, v.Size, err = disk.Hash(ctx, path); err == nil {
		err = t.request.Check(ctx, path)
	}
	if err == nil {
		err = CheckSum(v.SHA256, t.request.SHA256)
	}
	if err == nil {
		return backoff.Permanent(t.store.adopt(ctx, v))
	}
	t.store.dropPartial()
	if err = fmt.Errorf("the download is refused: %w", err); doubtful {
		return err
	}
	return backoff.Permanent(err)
}

// CheckSum compares a SHA-256 with the one that is required, if any.
func CheckSum(actual, required string) error {
	if required != "" && !strings.EqualFold(actual, required) {
		return fmt.Errorf("its SHA-256 is %s, but sha256 requires %s", actual, required)
	}
	return nil
}

// refusal is the error for a response that holds no file.
func refusal(response *http.Response) error {
	status := response.StatusCode
	err := fmt.Errorf("the server answers %d %s", status, http.StatusText(status))
	if status < http.StatusInternalServerError && status != http.StatusRequestTimeout && status != http.StatusTooManyRequests {
		return backoff.Permanent(err)
	}
	if seconds, bad := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 32); bad == nil {
		return fmt.Errorf("%w (%w)", err, &backoff.RetryAfterError{Duration: min(time.Duration(seconds)*time.Second, maxRetryAfter)})
	}
	return err
}
