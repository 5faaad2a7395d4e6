package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/hubwalk/hubwalk/internal/testkit/release"
)

const (
	module   = "github.com/hubwalk/hubwalk"
	probeDir = "internal/testkit/promises/probe"
)

// moved gives the present place of each internal package that exported names or the probe lead into. To apidiff, a type
// that has moved is another type, though no program could name it. So the release's packages are moved too.
var moved = map[string]string{
	"model": "base/model", "geo": "base/geo", "graph": "base/graph", "gtfs": "input/gtfs",
	"container": "artifact/envelope", "index": "artifact/index", "city": "build/city", "report": "build/report",
}

// values are the internal packages of what stages take and return. A program can use their fields and methods.
var values = []string{"base/model", "base/geo"}

// extract writes the source of a release, with the present probe and the present names of packages.
func (t *tree) extract(commit string) error {
	if err := release.Extract(t.ctx, commit, t.source); err != nil {
		return err
	}
	var imports []string
	for from, to := range moved {
		old, place := filepath.Join(t.source, "internal", from), filepath.Join(t.source, "internal", to)
		if _, err := os.Stat(old); err != nil {
			continue
		}
		if err := os.MkdirAll(filepath.Dir(place), 0o755); err != nil {
			return err
		}
		if err := os.Rename(old, place); err != nil {
			return err
		}
		imports = append(imports, module+"/internal/"+from+`"`, module+"/internal/"+to+`"`)
	}
	if err := rewrite(t.source, strings.NewReplacer(imports...)); err != nil {
		return err
	}
	if err := os.RemoveAll(filepath.Join(t.source, probeDir)); err != nil {
		return err
	}
	return os.CopyFS(filepath.Join(t.source, probeDir), os.DirFS(probeDir))
}

// rewrite edits all the Go files under a folder.
func rewrite(dir string, edits *strings.Replacer) error {
	return filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".go" {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		return os.WriteFile(path, []byte(edits.Replace(string(text))), 0o644)
	})
}

// probe adds the facts that only a Go program can see.
func (t *tree) probe() error {
	out, err := release.Run(t.ctx, t.source, "go", "run", "./"+probeDir)
	for line := range strings.Lines(out) {
		t.facts.add(strings.TrimSpace(line))
	}
	return err
}

// member matches what apidiff says of a field or a method, as opposed to a name at the top of a package.
var member = regexp.MustCompile(`^- [^ :]*\.\w+[:,]`)

// ignoring matches the hundred lines that apidiff prints before an error.
var ignoring = regexp.MustCompile(`Ignoring internal package .*\n`)

// incompatible returns what apidiff finds in the packages outside internal/, and in the members of values.
func incompatible(apidiff string, old, present *tree) (changes []string, err error) {
	diff := func(prefix string, counts func(string) bool, path string, flags ...string) error {
		export := filepath.Join(old.work, "api")
		if _, err := release.Run(old.ctx, old.source, apidiff, append(flags, "-w", export, path)...); err != nil {
			return err
		}
		out, err := release.Run(old.ctx, present.source, apidiff, append(flags, "-incompatible", export, path)...)
		for line := range strings.Lines(out) {
			if counts(line) {
				changes = append(changes, "incompatible: "+prefix+strings.TrimSpace(strings.TrimPrefix(line, "- ")))
			}
		}
		return err
	}
	if err := diff("", func(string) bool { return true }, module, "-m"); err != nil {
		return nil, errors.New(ignoring.ReplaceAllString(err.Error(), ""))
	}
	for _, pkg := range values {
		if err := diff("./internal/"+pkg+".", member.MatchString, module+"/internal/"+pkg, "-allow-internal"); err != nil {
			return nil, err
		}
	}
	return changes, nil
}
