// Package osmfile streams the objects of an OpenStreetMap extract, whatever its form.
//
// The objects are those of paulmach/osm. Its package osmpbf is not used: it reads neither plain nodes nor zstd blocks,
// panics on a damaged block, and under cgo needs the headers of zlib, which `go install` cannot count on.
package osmfile

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/paulmach/osm"
)

const (
	// A file may inflate to freeBytes plus maxExpansion times its size. Real extracts expand 2 to 20 times.
	freeBytes    = 64 << 20
	maxExpansion = 200
	// maxList bounds the nodes, members and tags of one object, and the strings of one block.
	maxList = 1 << 19
)

var (
	errHistory   = errors.New("a history file, with several versions of each object: make a snapshot of it with `osmium time-filter`")
	errLongList  = fmt.Errorf("a list is longer than the limit of %d entries", maxList)
	errExpansion = fmt.Errorf("the file inflates past the limit of %d times its size plus %d MiB", maxExpansion, freeBytes>>20)
)

// Visitor receives the objects of one pass, in the order of the file and one at a time.
// Kinds whose function is nil are skipped. An object is valid only during the call, and holds its id,
// version, tags and geometry. A deleted object is not Visible; an unreadable coordinate is NaN.
type Visitor struct {
	Node     func(*osm.Node)
	Way      func(*osm.Way)
	Relation func(*osm.Relation)
	// Progress receives the position in the file. It is required.
	Progress func(offset int64)
}

// File is an open extract that can be read in several passes.
type File struct {
	file *os.File
	size int64
	form form

	blocks                 []block // the data blocks of a PBF file
	inflated               int64   // what its blocks say that they inflate to
	hasHeader, locatesWays bool
}

// Open tells the form of an extract by its content. Errors do not repeat the path.
func Open(ctx context.Context, path string) (*File, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, withoutPath(err)
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file: an extract is one file, which is read several times")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, withoutPath(err)
	}
	f := &File{file: file, size: info.Size()}
	if f.form, err = sniff(f.reader()); err == nil && f.form == formPBF {
		err = f.frame(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return f, nil
}

// Size returns the length of the file in bytes.
func (f *File) Size() int64 { return f.size }

// LocatesWays reports whether the nodes of a way come with their positions.
func (f *File) LocatesWays() bool { return f.locatesWays }

// Close releases the file.
func (f *File) Close() error { return f.file.Close() }

// Scan reads the file from start to end, inflating up to threads PBF blocks at once.
func (f *File) Scan(ctx context.Context, threads int, v Visitor) error {
	if f.form == formPBF {
		return f.scanPBF(ctx, threads, v)
	}
	return f.scanXML(ctx, v)
}

func (f *File) reader() *io.SectionReader { return io.NewSectionReader(f.file, 0, f.size) }

// allowance is the number of bytes that the file may inflate to.
func (f *File) allowance() int64 { return freeBytes + maxExpansion*f.size }

func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
