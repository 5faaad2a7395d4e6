package download

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/secret"
)

// Copy is a whole local copy.
type Copy struct {
	Path      string
	SHA256    string
	Size      int64
	State     State
	Confirmed time.Time // when the server last sent or confirmed it
	Failure   error     // why it is Stale
	Untried   bool      // no build has succeeded with it

	request Request
	store   *store
}

func newCopy(request Request, s *store, v *version, state State) Copy {
	return Copy{
		Path: s.path(copyPrefix + v.SHA256), SHA256: v.SHA256, Size: v.Size, State: state, Confirmed: v.Confirmed,
		Untried: v == s.fresh, request: request, store: s,
	}
}

// Keep says that the copy has built, and so lets it replace the last one that did.
func (c Copy) Keep(ctx context.Context) error {
	if !c.Untried {
		return nil
	}
	return c.store.keep(ctx, *c.store.fresh)
}

// Reject removes an untried copy that cannot be read. It returns what Fetch would have if the download had failed.
func (c Copy) Reject(cause error) (Copy, error) {
	c.store.dropFresh()
	return fallBack(c.request, c.store, refused(cause))
}

func refused(cause error) error { return fmt.Errorf("the download is refused: %w", cause) }

func fallBack(request Request, s *store, failure error) (Copy, error) {
	failure = fmt.Errorf("%s: %w", secret.Redact(request.URL), failure)
	switch {
	case s.withdrawn():
		return Copy{}, errors.Join(failure, errWithdrawn)
	case s.safest() == nil:
		return Copy{}, failure
	}
	stale := newCopy(request, s, s.safest(), Stale)
	stale.Failure = failure
	if age := time.Since(stale.Confirmed); request.MaxStale == 0 || age > request.MaxStale {
		return Copy{}, errors.Join(failure,
			fmt.Errorf("the cached copy is %v old, and max_stale allows %v; --offline would use it", age.Round(time.Second), request.MaxStale))
	}
	return stale, nil
}
