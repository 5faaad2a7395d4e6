package download

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zlib"

	"github.com/hubwalk/hubwalk/internal/build/disk"
)

// A response may be decoded to freeBytes plus maxExpansion times its size.
const freeBytes, maxExpansion = 64 << 20, 200

// decode writes a file of some size without the content codings that a server has applied to it (RFC 9110, 8.4).
func decode(ctx context.Context, from, to, codings string, size int64) error {
	limit := min(freeBytes+maxExpansion*size, maxSize)
	return disk.Read(ctx, from, func(content io.Reader) (err error) {
		for _, coding := range slices.Backward(strings.Split(codings, ",")) {
			if content, err = undo(strings.TrimSpace(coding), content); err != nil {
				return err
			}
		}
		return disk.Write(ctx, to, func(w io.Writer) error {
			written, err := io.Copy(w, io.LimitReader(content, limit+1))
			if written > limit {
				return fmt.Errorf("it inflates past the limit of %d times its size plus %d MiB", maxExpansion, freeBytes>>20)
			}
			return err
		})
	})
}

// undo leaves content as it is unless it has a coding that we know. Object stores send whatever label
// the uploader gave, and the check of the format has the last word.
func undo(coding string, content io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(content)
	start, _ := buffered.Peek(2) // a failure shows in the next read
	switch {
	case (coding == "gzip" || coding == "x-gzip") && bytes.Equal(start, []byte("\x1f\x8b")):
		return gzip.NewReader(buffered)
	case coding == "deflate":
		return zlib.NewReader(buffered)
	}
	return buffered, nil
}
