// Package release brings an earlier release out of the clone's history, to compare the present code with.
package release

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Latest is the commit of the latest release.
const Latest = "ec40a97"

// First is the commit of release 1, whose artifacts have format 1.
const First = "0ad3310"

// Resolve returns the full name of a commit of the clone that holds the working folder.
func Resolve(ctx context.Context, commit string) (string, error) {
	name, err := Run(ctx, ".", "git", "rev-parse", "--verify", "--end-of-options", commit+"^{commit}")
	if err != nil {
		return "", fmt.Errorf("this clone has no commit %s; a shallow one needs git fetch --unshallow: %w", commit, err)
	}
	return strings.TrimSpace(name), nil
}

// Extract writes the source of a commit into a folder, and leaves the clone as it is.
func Extract(ctx context.Context, commit, dir string) error {
	name, err := Resolve(ctx, commit)
	if err != nil {
		return err
	}
	if dir, err = filepath.Abs(dir); err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	archive := filepath.Join(dir, "source.tar")
	if _, err := Run(ctx, ".", "git", "archive", "--output", archive, name); err != nil {
		return err
	}
	_, err = Run(ctx, dir, "tar", "-xf", archive)
	return err
}

// Build compiles the prep and the query of a source folder into bin, which is an absolute path.
func Build(ctx context.Context, source, bin string) error {
	_, err := Run(ctx, source, "go", "build", "-o", bin+string(filepath.Separator), "./cmd/prep", "./cmd/query")
	return err
}

// Run returns the output of a program that is run in a folder. An error quotes what it printed on standard error.
func Run(ctx context.Context, dir, program string, args ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Dir, command.Stderr = dir, &stderr
	// Without paths in it, what Go compiles in one temporary folder serves the next too.
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOFLAGS="+os.Getenv("GOFLAGS")+" -trimpath -buildvcs=false")
	out, err := command.Output()
	if err != nil {
		err = fmt.Errorf("%s %s: %w\n%s", filepath.Base(program), strings.Join(args, " "), err, bytes.TrimSpace(stderr.Bytes()))
	}
	return string(out), err
}
