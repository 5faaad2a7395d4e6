// Package srtm reads heights from SRTM tiles: squares of one degree, such as N48E002.hgt, of 1 or 3 arc seconds.
package srtm

import (
	"archive/zip"
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// A tile has so many rows of as many big-endian int16, from the north-west. Its edges repeat those of its neighbours.
const (
	coarseSide, fineSide = 1201, 3601
	coarseSize, fineSize = 2 * coarseSide * coarseSide, 2 * fineSide * fineSide
)

// corner is the south-west corner of a tile, in degrees.
type corner struct{ lat, lon int }

func (c corner) String() string {
	part := func(degrees, width int, plus, minus string) string {
		if degrees < 0 {
			return fmt.Sprintf("%s%0*d", minus, width, -degrees)
		}
		return fmt.Sprintf("%s%0*d", plus, width, degrees)
	}
	return part(c.lat, 2, "N", "S") + part(c.lon, 3, "E", "W")
}

var nameForm = regexp.MustCompile(`^([NS])(\d\d)([EW])(\d\d\d)(\.|$)`)

func cornerOf(file string) (c corner, ok bool) {
	m := nameForm.FindStringSubmatch(strings.ToUpper(path.Base(filepath.ToSlash(file))))
	if m == nil {
		return c, false
	}
	signs := map[string]string{"S": "-", "W": "-"}
	c.lat, _ = strconv.Atoi(signs[m[1]] + m[2])
	c.lon, _ = strconv.Atoi(signs[m[3]] + m[4])
	return c, -90 <= c.lat && c.lat < 90 && -180 <= c.lon && c.lon < 180
}

// TileName returns the tile that a file's name stands for, such as N48E002, or nothing.
func TileName(file string) string {
	if c, ok := cornerOf(file); ok {
		return c.String()
	}
	return ""
}

// Source is a tile, which may be packed with gzip; a zip archive of tiles; or a folder of those.
type Source struct {
	Path string
	Name string // the name of the file, for a copy whose path has lost it
}

// file is a tile that has not been read yet.
type file struct {
	corner corner
	title  string // for messages
	path   string
	member string // in the archive at path, if that is one
}

// Files lists the files under a folder that hold tiles, in order, with slashes.
func Files(dir string) ([]string, error) { return list(os.DirFS(dir), ".hgt", ".hgt.gz", ".zip") }

// list passes over hidden files, such as those that macOS adds.
func list(folder fs.FS, suffixes ...string) (names []string, _ error) {
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		isHidden := name != "." && strings.HasPrefix(path.Base(name), ".")
		hasSuffix := func(suffix string) bool { return strings.HasSuffix(strings.ToLower(name), suffix) }
		switch {
		case err != nil:
			return err
		case isHidden && entry.IsDir():
			return fs.SkipDir
		case !isHidden && !entry.IsDir() && slices.ContainsFunc(suffixes, hasSuffix):
			names = append(names, name)
		}
		return nil
	})
	return names, err
}

// files lists the tiles of a source. It is an error if there are none.
func (s Source) files() (all []file, err error) {
	info, err := os.Stat(s.Path)
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		all, err = filesUnder(s.Path)
	default:
		all, err = s.filesInside()
	}
	if err == nil && len(all) == 0 {
		return nil, fmt.Errorf("%s holds no SRTM tile, such as N48E002.hgt or N48E002.hgt.gz; GDAL makes them from other rasters", s.title())
	}
	return all, err
}

func (s Source) title() string {
	if s.Name != "" {
		return s.Name
	}
	return s.Path
}

func filesUnder(dir string) (all []file, _ error) {
	names, err := Files(dir)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", dir, err)
	}
	for _, name := range names {
		inside, err := Source{Path: filepath.Join(dir, name)}.filesInside()
		if err != nil {
			return nil, err
		}
		all = append(all, inside...)
	}
	return all, nil
}

// filesInside tells an archive by its content, since an address need not end in .zip.
func (s Source) filesInside() (all []file, _ error) {
	if info, err := os.Stat(s.Path); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is not a regular file", s.title())
	}
	archive, err := zip.OpenReader(s.Path)
	switch {
	case err == nil:
		defer archive.Close() //nolint:errcheck // it was only read
	case strings.EqualFold(filepath.Ext(s.title()), ".zip"):
		return nil, fmt.Errorf("%s: %w", s.title(), err)
	default:
		f, err := named(file{title: s.title(), path: s.Path})
		return []file{f}, err
	}
	members, err := list(archive, ".hgt", ".hgt.gz")
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.title(), err)
	}
	for _, member := range members {
		f, err := named(file{title: s.title() + "/" + member, path: s.Path, member: member})
		if err != nil {
			return nil, err
		}
		all = append(all, f)
	}
	return all, nil
}

func named(f file) (_ file, err error) {
	var ok bool
	if f.corner, ok = cornerOf(f.title); !ok {
		err = fmt.Errorf("%s: the name of an SRTM tile is its south-west corner, as in N48E002.hgt", f.title)
	}
	return f, err
}

// read returns the heights, as they are stored.
func (f file) read() ([]byte, error) {
	heights := bytes.NewBuffer(make([]byte, 0, fineSize+bytes.MinRead)) // growing would take twice the memory
	err := f.copyTo(heights)
	if heights.Len() < fineSize {
		return bytes.Clone(heights.Bytes()), err
	}
	return heights.Bytes(), err
}

// copyTo writes the heights, and checks their size.
func (f file) copyTo(w io.Writer) error {
	folder, name := os.DirFS(filepath.Dir(f.path)), filepath.Base(f.path)
	if f.member != "" {
		archive, err := zip.OpenReader(f.path)
		if err != nil {
			return fmt.Errorf("%s: %w", f.title, err)
		}
		defer archive.Close() //nolint:errcheck // it was only read
		folder, name = archive, f.member
	}
	size, err := inflate(w, folder, name)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", f.title, err)
	case size > fineSize:
		return fmt.Errorf("%s has more than the %d bytes of an SRTM tile of 1 arc second", f.title, fineSize)
	case !isTileSize(size):
		return fmt.Errorf("%s has %d bytes of heights, but an SRTM tile has %d for 3 arc seconds, or %d for 1", f.title, size, coarseSize, fineSize)
	}
	return nil
}

func isTileSize(size int64) bool { return size == coarseSize || size == fineSize }

// inflate copies a file that may be packed with gzip, but no more than shows that it is too large.
func inflate(w io.Writer, folder fs.FS, name string) (size int64, _ error) {
	stored, err := folder.Open(name)
	if err != nil {
		return 0, err
	}
	defer stored.Close() //nolint:errcheck // it was only read
	info, err := stored.Stat()
	if err != nil {
		return 0, err
	}
	buffered := bufio.NewReader(stored)
	var heights io.Reader = buffered
	// The mark of gzip is also a height, of 8,075 m.
	if start, _ := buffered.Peek(2); string(start) == "\x1f\x8b" && !isTileSize(info.Size()) {
		if heights, err = gzip.NewReader(buffered); err != nil {
			return 0, err
		}
	}
	size, err = io.Copy(w, io.LimitReader(heights, fineSize+1))
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return 0, errors.New("it is cut short")
	}
	return size, err
}

// Check reads all the tiles of a source, and reports the first that has a wrong name or size.
func Check(ctx context.Context, source Source) error {
	files, err := source.files()
	for i := 0; i < len(files) && err == nil; i++ {
		err = errors.Join(ctx.Err(), files[i].copyTo(io.Discard))
	}
	return err
}
