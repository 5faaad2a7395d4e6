package gtfs

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// maxDepth keeps a wrong path, such as a home folder, from being searched to its end.
const maxDepth = 3

// TextFiles returns the files of a folder among which Open looks for tables. Their paths are inside
// the folder, with forward slashes, and each subfolder's are together and in order of name.
func TextFiles(folder string) ([]string, error) {
	entries, err := listFolder(folder, ".")
	var paths []string
	for _, e := range entries {
		if path.Ext(tableName(e.path)) == ".txt" {
			paths = append(paths, e.path)
		}
	}
	return paths, err
}

// listFolder lists the files in and under a folder inside root.
func listFolder(root, folder string) ([]entry, error) {
	children, err := os.ReadDir(filepath.Join(root, folder))
	if err != nil {
		return nil, err
	}
	var entries []entry
	for _, child := range children {
		inner := path.Join(folder, child.Name())
		full := filepath.Join(root, inner)
		info, err := os.Stat(full) // follows links
		switch {
		case isClutter(inner):
		case err != nil:
			if slices.Contains(knownFiles, tableName(inner)) {
				return nil, err
			}
		case info.Mode().IsRegular():
			size := uint64(info.Size())
			entries = append(entries, entry{inner, size, size, func() (io.ReadCloser, error) { return os.Open(full) }})
		case info.IsDir() && strings.Count(inner, "/") < maxDepth:
			below, err := listFolder(root, inner)
			if err != nil && !errors.Is(err, fs.ErrPermission) {
				return nil, err
			}
			entries = append(entries, below...)
		}
	}
	return entries, nil
}
