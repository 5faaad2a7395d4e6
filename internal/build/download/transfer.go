package download

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/http/cookiejar"
	"os"
	"strings"
	"time"

	"github.com/cenkalti/backoff/v5"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/retry"
	"github.com/hubwalk/hubwalk/internal/base/secret"
	"github.com/hubwalk/hubwalk/internal/build/disk"
)

const (
	// maxSize is above the size of the whole planet's extract. It ends a response that does not.
	maxSize      = 256 << 30
	maxRedirects = 10
)

var errTooLarge = fmt.Errorf("larger than the limit of %d GiB", maxSize>>30)

// transfer is the download of one source, over as many attempts as it takes.
type transfer struct {
	request  Request
	store    *store
	get      *http.Request
	cookies  http.CookieJar // some servers set one as they redirect, and want it back
	timeout  time.Duration
	progress model.Progress
}

func newTransfer(request Request, store *store, timeout time.Duration, progress model.Progress) (*transfer, error) {
	get, err := secret.Get(request.URL, request.Headers)
	if err != nil {
		return nil, err
	}
	if get.Header.Get("Accept-Encoding") == "" {
		get.Header.Set("Accept-Encoding", "identity") // ranges and hashes count the file's own bytes
	}
	cookies, err := cookiejar.New(nil)
	return &transfer{request: request, store: store, get: get, cookies: cookies, timeout: timeout, progress: progress}, err
}

// attempt makes one request. Its error is a backoff.Permanent if another would fare no better.
func (t *transfer) attempt(ctx context.Context) (State, error) {
	watched, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(t.timeout, func() { cancel(fmt.Errorf("no data for %v (download.timeout)", t.timeout)) })
	defer silence.Stop()

	held := holdings{t.store.latest(), t.store.partial()}
	response, err := t.ask(watched, held, func(pause time.Duration) { silence.Reset(pause + t.timeout) })
	if err != nil {
		return "", cmp.Or(context.Cause(watched), secret.WithoutURL(err))
	}
	defer response.Body.Close() //nolint:errcheck // it is only read

	partial, size := held.partial, response.ContentLength
	switch status := response.StatusCode; {
	case status == http.StatusNotModified && asked(response, "If-None-Match", "If-Modified-Since"):
		return Unchanged, t.store.confirm(ctx, *held.whole)
	case status == http.StatusOK || status == http.StatusNonAuthoritativeInfo:
		t.store.dropPartial()
		partial = version{Address: t.store.address, validators: validatorsOf(response)}
		err = disk.WriteJSON(ctx, t.store.path(partialInfoFile), partial)
	case asked(response, "Range") && (status == http.StatusPartialContent || status == http.StatusRequestedRangeNotSatisfiable):
		if size = held.resumedSize(response); size < 0 {
			t.store.dropPartial()
			return t.attempt(ctx)
		}
	default:
		return "", refusal(response)
	}
	if err == nil {
		err = t.receive(response.Body, partial.Size, size, func() { silence.Reset(t.timeout) })
	}
	if _, local := errors.AsType[*fs.PathError](err); local {
		return "", backoff.Permanent(err)
	} else if err != nil {
		return "", cmp.Or(context.Cause(watched), err)
	}
	return Downloaded, t.finish(ctx, partial, partial.Size > 0 || size < 0)
}

// ask sends the request and follows its redirects (RFC 9110, 15.4). It calls pausing before each of those.
func (t *transfer) ask(ctx context.Context, held holdings, pausing func(time.Duration)) (*http.Response, error) {
	client := http.Client{Jar: t.cookies, CheckRedirect: func(next *http.Request, via []*http.Request) error {
		if len(via) > maxRedirects {
			return fmt.Errorf("more redirects than the limit of %d", maxRedirects)
		}
		secret.Keep(next, via[0], t.request.Headers)
		held.condition(next)
		pause, _ := retry.After(next.Response.Header, maxRetryAfter)
		pausing(pause)
		select {
		case <-time.After(pause):
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}}
	get := t.get.Clone(ctx)
	held.condition(get)
	return client.Do(get)
}

// receive appends the body to the partial copy. The size is negative if it is unknown.
func (t *transfer) receive(body io.Reader, done, size int64, alive func()) error {
	if size >= maxSize {
		return backoff.Permanent(errTooLarge)
	}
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
		err = backoff.Permanent(errTooLarge)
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

// finish checks the finished transfer and makes it the latest copy. A bad one is worth another attempt only if it
// is doubtful: pieced together, or of a size that the server did not state.
func (t *transfer) finish(ctx context.Context, v version, doubtful bool) error {
	path, err := t.content(ctx, &v)
	if err == nil {
		err = t.request.Check(ctx, path)
	}
	if err == nil {
		err = CheckSum(v.SHA256, t.request.SHA256)
	}
	if err == nil {
		return backoff.Permanent(t.store.adopt(ctx, path, v))
	}
	t.store.dropPartial()
	if err = refused(err); doubtful {
		return err
	}
	return backoff.Permanent(err)
}

// content returns the file that the finished transfer carries, and gives v its hash and its size.
func (t *transfer) content(ctx context.Context, v *version) (path string, err error) {
	path = t.store.path(partialFile)
	// A server may call the gzip of an .osm.gz a coding. The required hash then says which is the file.
	if v.SHA256, v.Size, err = disk.Hash(ctx, path); err != nil || v.Coding == "" || v.SHA256 == t.request.SHA256 {
		return path, err
	}
	decoded := t.store.path(decodedFile)
	if err := decode(ctx, path, decoded, v.Coding, v.Size); err != nil {
		return "", fmt.Errorf("its Content-Encoding %.40q cannot be undone: %w", v.Coding, err)
	}
	v.SHA256, v.Size, err = disk.Hash(ctx, decoded)
	return decoded, err
}

// CheckSum compares a SHA-256 with the one that is required, if any.
func CheckSum(actual, required string) error {
	if required != "" && !strings.EqualFold(actual, required) {
		return fmt.Errorf("its SHA-256 is %s, but sha256 requires %s", actual, required)
	}
	return nil
}
