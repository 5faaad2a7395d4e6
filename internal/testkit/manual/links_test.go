package manual

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	code        = regexp.MustCompile("(?s)```.*?```")
	link        = regexp.MustCompile(`\]\(([^):]+)\)`) // one with a colon leads to another site
	heading     = regexp.MustCompile(`(?m)^#+ (.+)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func TestLinks(t *testing.T) {
	for _, broken := range brokenLinks(t, os.DirFS("../../..")) {
		t.Error(broken)
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	got := brokenLinks(t, fstest.MapFS{
		"README.md": {Data: []byte("[good](docs/a.md#from-go-too) [away](https://example.org) [gone](docs/b.md)")},
		"docs/a.md": {Data: []byte("## From `Go`, too\n```\n# code\n```\n[back](../README.md) [none](#code)")},
	})
	if want := []string{"README.md: docs/b.md leads nowhere", "docs/a.md: #code leads nowhere"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// brokenLinks follows the links of the README and of the pages under docs, to their files and their headings.
func brokenLinks(t *testing.T, root fs.FS) (broken []string) {
	pages, err := fs.Glob(root, "docs/*.md")
	if err != nil || len(pages) == 0 {
		t.Fatalf("found no manual: %v", err)
	}
	for _, page := range append([]string{"README.md"}, pages...) {
		for _, match := range link.FindAllStringSubmatch(prose(t, root, page), -1) {
			name, anchor, _ := strings.Cut(match[1], "#")
			target := page
			if name != "" {
				target = path.Join(path.Dir(page), name)
			}
			if _, err := fs.Stat(root, target); err != nil || anchor != "" && !slices.Contains(anchors(prose(t, root, target)), anchor) {
				broken = append(broken, fmt.Sprintf("%s: %s leads nowhere", page, match[1]))
			}
		}
	}
	return broken
}

// prose returns a page without its blocks of code.
func prose(t *testing.T, root fs.FS, page string) string {
	text, err := fs.ReadFile(root, page)
	if err != nil {
		t.Fatal(err)
	}
	return code.ReplaceAllString(string(text), "")
}

func anchors(text string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(text, -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}
