package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/hubwalk/hubwalk/internal/base/cli"
)

// standardInput stands for it among the names of files.
const standardInput = "-"

// withFile opens a file, or standard input, for the length of a call.
func withFile(ctx context.Context, path string, stdin io.Reader, use func(name string, source io.Reader) error) error {
	name, source, size := "standard input", stdin, int64(0)
	if path != standardInput {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close() //nolint:errcheck // it is only read
		name, source = path, file
		if state, err := file.Stat(); err == nil {
			size = state.Size()
		}
	}
	// A read from a terminal or a pipe cannot be interrupted, but one from an io.Pipe can.
	relayed, relay := io.Pipe()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { relay.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(relay, source)
		relay.CloseWithError(err)
	}()
	return use(name, sized{relayed, size})
}

// sized lets a reader's user refuse a large file before reading it. The size of a stream is 0.
type sized struct {
	io.Reader
	size int64
}

func (s sized) Size() int64 { return s.size }

func warn(stderr io.Writer, format string, args ...any) {
	fmt.Fprintln(stderr, "query: warning:", cli.Printable(fmt.Sprintf(format, args...)))
}

// badRows names the rows that are left out, and fails the command at its end if there were any.
type badRows struct {
	stderr io.Writer
	count  int
}

func (b *badRows) reject(err error) {
	b.count++
	fmt.Fprintln(b.stderr, "query:", cli.Printable(err.Error()))
}

func (b *badRows) err() error {
	switch b.count {
	case 0:
		return nil
	case 1:
		return errors.New("1 bad row was left out")
	default:
		return fmt.Errorf("%d bad rows were left out", b.count)
	}
}

// headroom keeps the collector quiet for as long as the result is alive. The artifact is not on the heap, which
// is so small that a stream of results would start a collection every few hundred searches. These bytes count
// towards the heap and are never touched; unlike a larger GOGC, they cost no more when the heap is large.
func headroom() []byte { return make([]byte, 16<<20) }
