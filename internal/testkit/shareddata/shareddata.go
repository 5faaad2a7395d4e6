// Package shareddata finds the real cities that some tests and benchmarks read. They are not part of the project.
package shareddata

import (
	"os"
	"path/filepath"
	"testing"
)

// Path returns a file or folder under $HUBWALK_DATA, or else under ../shared/data beside the clone.
// It skips the test if that is absent.
func Path(tb testing.TB, name string) string {
	tb.Helper()
	root := os.Getenv("HUBWALK_DATA")
	if root == "" {
		root = filepath.Join(moduleRoot(tb), "..", "shared", "data")
	}
	path := filepath.Join(root, name)
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("no real data for %s: set HUBWALK_DATA to run this", name)
	}
	return path
}

func moduleRoot(tb testing.TB) string {
	tb.Helper()
	dir, err := os.Getwd()
	if err != nil {
		tb.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			break
		}
	}
	return dir
}
