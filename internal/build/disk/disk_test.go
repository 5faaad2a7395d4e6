package disk

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"testing"
)

func TestLargeWritesAreWholeOrAbsent(t *testing.T) {
	path, content := filepath.Join(t.TempDir(), "file"), bytes.Repeat([]byte("abcdefg"), chunk/2)
	fill := func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	}
	if err := Write(t.Context(), path, fill); err != nil {
		t.Fatal(err)
	}
	sum, size, err := Hash(t.Context(), path)
	if want := fmt.Sprintf("%x", sha256.Sum256(content)); err != nil || sum != want || size != int64(len(content)) {
		t.Errorf("got %s, %d, %v; want %s, %d", sum, size, err, want, len(content))
	}

	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(cancelled, path, fill); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
	if _, _, err := Hash(t.Context(), path); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("after a failed write: got %v, want no file", err)
	}
}
