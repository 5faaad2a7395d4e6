package gtfs

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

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
	shapesFile        = "shapes.txt"
	stopsFile         = "stops.txt"
	stopTimesFile     = "stop_times.txt"
	transfersFile     = "transfers.txt"
	tripsFile         = "trips.txt"
)

var (
	requiredFiles = []string{agencyFile, stopsFile, routesFile, tripsFile, stopTimesFile}
	optionalFiles = []string{
		calendarFile, calendarDatesFile, frequenciesFile, transfersFile, pathwaysFile, shapesFile, feedInfoFile, attributionsFile,
	}
	knownFiles = slices.Concat(requiredFiles, optionalFiles)
)

// Files is the tables of a feed, in a zip archive or a folder.
type Files struct {
	path    string
	archive *os.File // nil for a folder
	all     []entry  // tables or not
	entries map[string]entry
}

type entry struct {
	path   string // inside the feed, with forward slashes
	size   uint64
	packed uint64 // its size on the disk
	open   func() (io.ReadCloser, error)
}

// Open finds the tables of the feed at a path. It unpacks nothing. The caller closes the result.
func Open(path string) (*Files, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, err // it names the path
	}
	f := &Files{path: path}
	if err := f.find(); err != nil {
		f.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

func (f *Files) find() error {
	info, err := os.Stat(f.path)
	switch {
	case err != nil:
	case info.IsDir():
		f.all, err = listFolder(f.path, ".")
	default:
		f.all, err = f.listArchive(info.Size())
	}
	if err != nil {
		return err
	}
	return f.choose(f.all)
}

// Close releases the archive.
func (f *Files) Close() {
	if f.archive != nil {
		_ = f.archive.Close() // it was only read
	}
}

// Size returns the number of bytes that Read will read with some options, uncompressed.
func (f *Files) Size(options Options) int64 {
	var size int64
	for name, e := range f.entries {
		size += int64(e.size)
		if options.readsTwice(name) {
			size += int64(e.size)
		}
	}
	return size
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
