// Package disk reads and writes files for the builder: promptly cancelled, and never left half written.
package disk

import (
	"bufio"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
)

const (
	// A file written in whole, aligned huge pages is cached as such by Linux, and maps three times as fast.
	hugePage = 2 << 20
	// chunk is how much is moved between two looks at the context. Being smaller, it never bypasses the buffer.
	chunk = hugePage / 2
)

// Write creates a file and has fill write it. On failure the file is removed.
func Write(ctx context.Context, path string, fill func(io.Writer) error) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(f, hugePage)
	if err = fill(writer{ctx, buffered}); err == nil {
		err = buffered.Flush()
	}
	if err = errors.Join(err, f.Close()); err != nil {
		_ = os.Remove(path) // the first failure is the one to report
	}
	return err
}

// WriteJSON replaces a file by a value, in one step.
func WriteJSON(ctx context.Context, path string, value any) error {
	if err := Write(ctx, path+".tmp", func(w io.Writer) error { return json.NewEncoder(w).Encode(value) }); err != nil {
		return err
	}
	return Commit(path+".tmp", path)
}

// Sync waits until a file, or the entries of a folder, would survive a power cut.
func Sync(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}

// Commit moves a finished file to its place: sync, then rename. If it fails, nothing has moved.
func Commit(from, to string) error {
	if err := Sync(from); err != nil {
		return err
	}
	if err := os.Rename(from, to); err != nil {
		return err
	}
	_ = Sync(filepath.Dir(to)) // not every file system can; at worst a power cut brings back the old file, whole
	return nil
}

// Read opens a file and has use read it.
func Read(ctx context.Context, path string, use func(io.Reader) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(use(Reader(ctx, f)), f.Close())
}

// Hash returns the SHA-256 of a file, in hexadecimal, and its size.
func Hash(ctx context.Context, path string) (sum string, size int64, err error) {
	hash := sha256.New()
	err = Read(ctx, path, func(r io.Reader) error {
		size, err = io.CopyBuffer(hash, r, make([]byte, chunk/4))
		return err
	})
	return hex.EncodeToString(hash.Sum(nil)), size, err
}

// Reader returns a reader that fails once the context is cancelled.
func Reader(ctx context.Context, r io.Reader) io.Reader { return reader{ctx, r} }

type reader struct {
	ctx context.Context
	r   io.Reader
}

func (r reader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.r.Read(p[:min(len(p), chunk)])
}

type writer struct {
	ctx context.Context
	w   io.Writer
}

func (w writer) Write(p []byte) (written int, err error) {
	for part := range slices.Chunk(p, chunk) {
		if err := w.ctx.Err(); err != nil {
			return written, err
		}
		n, err := w.w.Write(part)
		if written += n; err != nil {
			return written, err
		}
	}
	return written, nil
}
