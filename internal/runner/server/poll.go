package server

import (
	"context"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/hubwalk/hubwalk/internal/runner/source"
)

// firstWait is how long a starting server waits for its sources before it answers without them.
const firstWait = 2 * time.Second

// poller reads one source again and again.
type poller struct {
	poll     func(context.Context) error
	interval time.Duration   // from the end of one reading to the next
	wake     <-chan struct{} // cuts the interval short; it may be nil
}

// startPollers runs pollers until the context ends. It returns once all have tried, or after firstWait,
// with a function that waits for their end.
func startPollers(ctx context.Context, pollers []poller) (wait func()) {
	var running sync.WaitGroup
	tried := make(chan struct{}, len(pollers))
	for _, p := range pollers {
		running.Go(func() {
			err := p.poll(ctx)
			tried <- struct{}{}
			for p.rest(ctx, source.Pause(err)) {
				err = p.poll(ctx)
			}
		})
	}
	patience, cancel := context.WithTimeout(ctx, firstWait)
	defer cancel()
	for range pollers {
		select {
		case <-tried:
		case <-patience.Done():
		}
	}
	return running.Wait
}

// rest waits for the interval, or for the pause that the source has asked for. It reports whether to go on.
func (p poller) rest(ctx context.Context, pause time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-p.wake:
	case <-time.After(max(p.interval, pause)):
	}
	return ctx.Err() == nil
}

// troubles holds the kinds of error that have been logged, so that each is logged once.
type troubles map[string]bool

// note reports whether an error is of a new kind. The numbers in an error, such as ports, make no other kind.
func (t troubles) note(err error) (isNew bool) {
	const maxKinds = 16
	kind := strings.Join(strings.FieldsFunc(err.Error(), unicode.IsDigit), "")
	if t[kind] || len(t) >= maxKinds {
		return false
	}
	t[kind] = true
	return true
}
