package batch

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
)

// numbers gives 0, 1, ... up to a count, and tells how many it has given.
func numbers(count int64) (next func() (int64, bool), given *atomic.Int64) {
	given = new(atomic.Int64)
	return func() (int64, bool) {
		n := given.Add(1)
		return n - 1, n <= count
	}, given
}

func TestASlowItemHoldsBackBoundedOutput(t *testing.T) {
	const count, size, threads = 3000, 16 << 10, 4
	failure := errors.New("the first item failed")
	for _, outcome := range []error{nil, failure} {
		synctest.Test(t, func(t *testing.T) {
			next, given := numbers(count)
			release, done := make(chan error), make(chan error)
			var rejected strings.Builder
			out := Output{Threads: threads, Rows: io.Discard, Reject: func(err error) { fmt.Fprint(&rejected, err, " ") }}
			go func() {
				done <- inOrder(t.Context(), out, "", next, func(_ context.Context, item int64, c *chunk) error {
					if c.text = append(c.text, make([]byte, size)...); item%700 == 0 {
						c.rejected = append(c.rejected, fmt.Errorf("%d", item))
					}
					if item == 0 {
						return <-release
					}
					return nil
				})
			}()
			synctest.Wait()
			if ahead := given.Load(); ahead < maxHeld/size/2 || ahead > maxHeld/size+threads*maxChunk {
				t.Errorf("%d items were read while the first was in progress", ahead)
			}
			release <- outcome
			if err := <-done; !errors.Is(err, outcome) {
				t.Errorf("got %v, want %v", err, outcome)
			}
			if want := "0 700 1400 2100 2800 "; outcome == nil && rejected.String() != want {
				t.Errorf("rejected %s, want %s", &rejected, want)
			}
		})
	}
}

func TestAFailedWriteStopsTheRun(t *testing.T) {
	reader, writer := io.Pipe()
	full := errors.New("the disk is full")
	reader.CloseWithError(full)
	next, _ := numbers(math.MaxInt64)
	err := inOrder(t.Context(), Output{Threads: 3, Rows: writer}, "header\n", next, func(context.Context, int64, *chunk) error { return nil })
	if !errors.Is(err, full) {
		t.Errorf("got %v, want %v", err, full)
	}
}
