package gtfs

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"

	"github.com/hubwalk/hubwalk/internal/base/table"
)

const (
	agencyFile        = "agency.txt"
	attributionsFile  = "attributions.txt"
	calendarFile      = "calendar.txt"
	calendarDatesFile = "calendar_dates.txt"
	feedInfoFile      = "feed_info.txt"
	frequenciesFile   = "frequencies.txt"
	pathwaysFile      = "pathways.txt"
	routesFile        = "routes.txt"
	stopsFile         = "stops.txt"
	stopTimesFile     = "stop_times.txt"
	transfersFile     = "transfers.txt"
	tripsFile         = "trips.txt"

	// maxDepth keeps a wrong path, such as a home folder, from being searched to its end.
	maxDepth = 3
)

var (
	requiredFiles = []string{agencyFile, stopsFile, routesFile, tripsFile, stopTimesFile}
	optionalFiles = []string{
		calendarFile, calendarDatesFile, frequenciesFile, transfersFile, pathwaysFile, feedInfoFile, attributionsFile,
	}
	knownFiles = slices.Concat(requiredFiles, optionalFiles)
)

// Files is the tables of a feed, in a zip archive or a folder.
type Files struct {
	path    string
	archive *os.File // nil for a folder
	entries map[string]entry
}

type entry struct {
	path string // inside the feed, with forward slashes
	size uint64
	open func() (io.ReadCloser, error)
}

// Open finds the tables of the feed at a path. It unpacks nothing. The caller closes the result.
func Open(path string) (*Files, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	f := &Files{path: path}
	var entries []entry
	if info.IsDir() {
		entries, err = f.listFolder(".", 0)
	} else {
		entries, err = f.listArchive(info.Size())
	}
	if err == nil {
		err = f.choose(entries)
	}
	if err != nil {
		f.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// Close releases the archive.
func (f *Files) Close() {
	if f.archive != nil {
		_ = f.archive.Close() // it was only read
	}
}

// Size returns the number of bytes that Read will read, uncompressed.
func (f *Files) Size() int64 {
	var size int64
	for _, e := range f.entries {
		size += int64(e.size)
	}
	return size
}

func (f *Files) listFolder(folder string, depth int) ([]entry, error) {
	children, err := os.ReadDir(filepath.Join(f.path, folder))
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, child := range children {
		inner := path.Join(folder, child.Name())
		full := filepath.Join(f.path, inner)
		info, err := os.Stat(full) // follows links
		switch {
		case isClutter(inner):
		case err != nil:
			if slices.Contains(knownFiles, tableName(inner)) {
				return nil, err
			}
		case info.Mode().IsRegular():
			entries = append(entries, entry{inner, uint64(info.Size()), func() (io.ReadCloser, error) { return os.Open(full) }})
		case info.IsDir() && depth < maxDepth:
			below, err := f.listFolder(inner, depth+1)
			if err != nil && !errors.Is(err, fs.ErrPermission) {
				return nil, err
			}
			entries = append(entries, below...)
		}
	}
	return entries, nil
}

func (f *Files) listArchive(size int64) (entries []entry, err error) {
	if f.archive, err = os.Open(f.path); err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(f.archive, size)
	if archive == nil { // with an archive, the error is about paths that are unsafe to unpack
		return nil, notAnArchive(f.archive, err)
	}
	for _, file := range archive.File {
		name := path.Clean(strings.ReplaceAll(file.Name, `\`, "/"))
		if isClutter(name) || file.FileInfo().IsDir() {
			continue
		}
		open := file.Open
		if encrypted := file.Flags&1 != 0; encrypted {
			open = func() (io.ReadCloser, error) { return nil, errors.New("the file is protected by a password") }
		}
		entries = append(entries, entry{name, file.UncompressedSize64, open})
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

// isClutter recognises what macOS and version control leave beside the files.
func isClutter(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return part == "__MACOSX" || strings.HasPrefix(part, ".")
	})
}

func tableName(name string) string { return strings.ToLower(path.Base(name)) }

// choose keeps the tables of the one folder that holds a feed.
func (f *Files) choose(entries []entry) error {
	root, err := findRoot(entries)
	if err != nil {
		return err
	}
	f.entries = map[string]entry{}
	for _, e := range entries {
		name := tableName(e.path)
		if path.Dir(e.path) != root || !slices.Contains(knownFiles, name) {
			continue
		}
		if other, ok := f.entries[name]; ok {
			return fmt.Errorf("there are two files for one table: %q and %q", other.path, e.path)
		}
		if e.size > table.MaxSize {
			return fmt.Errorf("%s: %w", name, table.ErrTooLarge)
		}
		f.entries[name] = e
	}
	missing := slices.DeleteFunc(slices.Clone(requiredFiles), f.has)
	if !f.has(calendarFile) && !f.has(calendarDatesFile) {
		missing = append(missing, calendarFile+" or "+calendarDatesFile)
	}
	if len(missing) > 0 {
		return fmt.Errorf("the feed lacks %s", strings.Join(missing, ", "))
	}
	return nil
}

func (f *Files) has(name string) bool {
	_, ok := f.entries[name]
	return ok
}

// findRoot returns the folder with the most required tables, if no other has as many.
func findRoot(entries []entry) (string, error) {
	tables, most, hint := map[string]int{}, 0, ""
	for _, e := range entries {
		if name := tableName(e.path); slices.Contains(requiredFiles, name) {
			tables[path.Dir(e.path)]++
			most = max(most, tables[path.Dir(e.path)])
		} else if hint == "" && path.Ext(name) == ".zip" {
			hint = fmt.Sprintf("; if %q is a feed, give that file itself", e.path)
		}
	}
	maps.DeleteFunc(tables, func(_ string, count int) bool { return count < most })
	switch roots := slices.Sorted(maps.Keys(tables)); len(roots) {
	case 0:
		return "", fmt.Errorf("this is no GTFS feed: it has none of %s%s", strings.Join(requiredFiles, ", "), hint)
	case 1:
		return roots[0], nil
	default:
		return "", fmt.Errorf("several folders hold a feed: %q; give each as a feed of its own", roots)
	}
}
