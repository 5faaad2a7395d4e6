// Command promises is `make promises`. It fails if a program written against a release could break with this tree.
//
// It compiles both, and asks each the same questions: its commands and flags, the fields of its answers, its
// routes, its city keys. Each answer is a list of facts, and every fact of the release must still hold.
// Exported Go names are left to apidiff. Both also search the artifacts of each release, and must find the same.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/testkit/release"
)

type check struct {
	Release string `placeholder:"COMMIT" help:"The release. Default: the latest."`
	Apidiff string `required:"" type:"existingfile" help:"The program golang.org/x/exp/cmd/apidiff."`
}

// facts is a set of things that hold of a tree, each in a line of text.
type facts map[string]bool

func (f facts) add(words ...string) { f[strings.Join(words, " ")] = true }

// missing returns the facts that do not hold of another tree, in order.
func (f facts) missing(other facts) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(f)), func(fact string) bool { return other[fact] })
}

// tree is the source of the release or of the present, with a folder to work in.
type tree struct {
	ctx          context.Context
	source, work string
	facts        facts
}

func main() {
	cli.Program{Name: "promises", Description: "Compares this tree with a release.", Commands: &struct {
		Check check `cmd:"" help:"Fail if a program written against the release could break. Run it at the top of the clone."`
	}{}}.Main()
}

func (c check) Run(ctx context.Context, streams cli.Streams) (err error) {
	scratch, err := os.MkdirTemp("", "hubwalk-promises-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	commit := cmp.Or(c.Release, release.Latest)
	old := &tree{ctx, filepath.Join(scratch, "source"), filepath.Join(scratch, "old"), facts{}}
	present := &tree{ctx, ".", filepath.Join(scratch, "present"), facts{}}
	if err := old.extract(commit); err != nil {
		return err
	}
	if err := old.gather(); err != nil {
		return fmt.Errorf("the release: %w", err)
	}
	broken, err := incompatible(c.Apidiff, old, present)
	if err != nil {
		return err
	}
	artifacts, err := old.releasedArtifacts()
	if err != nil {
		return err
	}
	if err := old.answers(artifacts); err != nil {
		return fmt.Errorf("the release: %w", err)
	}
	if err := cmp.Or(present.gather(), present.answers(artifacts)); err != nil {
		broken = append(broken, "what worked with the release fails: "+err.Error())
	} else {
		for _, fact := range old.facts.missing(present.facts) {
			broken = append(broken, "no longer holds: "+fact)
		}
	}
	if len(broken) > 0 {
		fmt.Fprintln(streams.Out, strings.Join(broken, "\n"))
		return fmt.Errorf("promises of %s that are broken: %d", commit, len(broken))
	}
	_, err = fmt.Fprintf(streams.Out, "The exported names of %s are compatible, and its %d other promises hold.\n", commit, len(old.facts))
	return err
}

func (t *tree) gather() error {
	if err := release.Build(t.ctx, t.source, t.work); err != nil {
		return err
	}
	for _, part := range []func() error{t.probe, t.commands, t.outputs, t.server} {
		if err := part(); err != nil {
			return err
		}
	}
	return nil
}

// run takes a command line of prep or query, which has no quotes.
func (t *tree) run(line string) (string, error) {
	words := strings.Fields(line)
	return release.Run(t.ctx, t.work, filepath.Join(t.work, words[0]), words[1:]...)
}
