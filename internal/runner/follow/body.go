package follow

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/runner/source"
)

const (
	// startSize covers an artifact's header, whose checksum depends on all its bytes, and those of its first sections.
	startSize = 4 << 10
	chunkSize = 1 << 20
	maxSize   = 32 << 30
)

// body is an artifact on its way in, of which the start has come.
type body struct {
	start []byte
	rest  io.Reader
	size  int64 // by its header
}

// openBody refuses what is no artifact, before more than its start is read.
func openBody(response *http.Response) (*body, error) {
	content, err := source.Content(response)
	if err != nil {
		return nil, err
	}
	start, err := readStart(content)
	if err != nil {
		return nil, fmt.Errorf("the download broke off after %d bytes: %w", len(start), err)
	}
	if strings.HasPrefix(http.DetectContentType(start), "text/html") {
		return nil, fmt.Errorf("%w: it is an HTML page; the URL must be that of %s itself", ErrRefused, format.FileName)
	}
	size, err := format.StatedSize(start)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrRefused, err)
	}
	if size > maxSize {
		return nil, fmt.Errorf("%w: its header gives a size past the limit of %d GiB", ErrRefused, maxSize>>30)
	}
	return &body{start, content, int64(size)}, nil
}

func readStart(file io.Reader) ([]byte, error) { return io.ReadAll(io.LimitReader(file, startSize)) }

// save writes the body to disk, and calls progress after each MiB. It stops one byte past the stated size,
// which ends an endless answer and leaves a file that no check passes.
func (b *body) save(path string, progress func()) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	content := io.LimitReader(io.MultiReader(bytes.NewReader(b.start), b.rest), b.size+1)
	var saved int64
	for err == nil {
		var n int64
		n, err = io.CopyN(file, content, chunkSize)
		saved += n
		progress()
	}
	if !errors.Is(err, io.EOF) {
		return errors.Join(fmt.Errorf("the download broke off after %d of %d bytes: %w", saved, b.size, err), file.Close())
	}
	return errors.Join(file.Sync(), file.Close())
}
