package gtfs

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/input/deflate64"
)

var errEncrypted = errors.New("the file is protected by a password")

func (f *Files) listArchive(size int64) (entries []entry, err error) {
	if f.archive, err = os.Open(f.path); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(f.archive, size)
	if archive == nil { // with an archive, the error is about paths that are unsafe to unpack
		return nil, notAnArchive(f.archive, err)
	}
	archive.RegisterDecompressor(deflate64.Method, deflate64.NewReader)
	for _, file := range archive.File {
		name := path.Clean(strings.ReplaceAll(file.Name, `\`, "/"))
		if isClutter(name) || file.FileInfo().IsDir() {
			continue
		}
		open := file.Open
		if encrypted := file.Flags&1 != 0; encrypted {
			open = func() (io.ReadCloser, error) { return nil, errEncrypted }
		}
		entries = append(entries, entry{name, file.UncompressedSize64, min(file.CompressedSize64, uint64(size)), open})
	}
	return entries, nil
}

// notAnArchive says what a file is instead.
func notAnArchive(file io.ReaderAt, cause error) error {
	start := make([]byte, 64)
	n, _ := file.ReadAt(start, 0)
	switch start = bytes.TrimLeft(start[:n], "\ufeff \t\r\n"); {
	case n == 0:
		return table.ErrEmpty
	case bytes.HasPrefix(start, []byte("PK")):
		return fmt.Errorf("the zip archive is truncated or damaged: %w", cause)
	case bytes.HasPrefix(start, []byte("<")):
		return errors.New("the file is an HTML or XML page, not a zip archive")
	}
	return errors.New("the file is neither a zip archive nor a folder")
}

// CheckArchive reports whether a file has the tables of a feed, and whether all that it holds is whole.
// Its errors do not repeat the path.
func CheckArchive(ctx context.Context, path string) error {
	f := &Files{path: path}
	defer f.Close()
	if err := f.find(); err != nil {
		return err
	}
	room := uint64(table.MaxSize)
	for _, e := range f.all {
		if e.size > room {
			return table.ErrTooLarge
		}
		room -= e.size
	}
	for _, e := range f.all {
		// What cannot be opened at all is not damaged, and Read refuses it if it is a table.
		if err := e.drain(ctx); err != nil && !errors.Is(err, errEncrypted) && !errors.Is(err, zip.ErrAlgorithm) {
			return fmt.Errorf("%.100q: %w", e.path, err)
		}
	}
	return nil
}

// drain reads an entry to its end, where its checksum is verified.
func (e entry) drain(ctx context.Context) error {
	content, err := e.open()
	if err != nil {
		return err
	}
	defer content.Close() //nolint:errcheck // only read
	_, err = io.Copy(io.Discard, new(table.Meter).Watch(ctx, content))
	return err
}
