package main

import (
	"errors"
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

// values are the internal packages of what stages take and return. A program can use their fields and methods.
var values = []string{"base/model", "base/geo"}

// extract writes the source of a release, with the present probe.
func (t *tree) extract(commit string) error {
	if err := release.Extract(t.ctx, commit, t.source); err != nil {
		return err
	}
	if err := os.RemoveAll(filepath.Join(t.source, probeDir)); err != nil {
		return err
	}
	return os.CopyFS(filepath.Join(t.source, probeDir), os.DirFS(probeDir))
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
