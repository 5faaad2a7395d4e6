package table

import (
	"context"
	"io"
	"sync"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Meter reports the bytes read from several files, by any number of goroutines, as one progress.
type Meter struct {
	Progress model.Progress
	Total    int64

	mu   sync.Mutex
	done int64
}

// Watch returns a reader that counts what it reads from source, and fails once ctx is done.
func (m *Meter) Watch(ctx context.Context, source io.Reader) io.Reader {
	return readerFunc(func(p []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		n, err := source.Read(p)
		m.mu.Lock()
		defer m.mu.Unlock()
		m.done += int64(n)
		m.Progress.Report(min(m.done, m.Total), m.Total)
		return n, err
	})
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
