// Package extract reads the walkable streets of an OpenStreetMap extract.
//
// It streams the file three times, for relations, ways and nodes, so that the order of the objects
// does not matter and only the nodes of walkable ways are ever held.
package extract

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

// passes is the number of times that the file is read.
const passes = 3

// Run returns the streets of the extract at path, which is PBF, or XML that may be packed with gzip or bzip2.
// The notes count what was repaired or left out. An extract with no walkable way is an error.
func Run(ctx context.Context, path string, threads int, progress model.Progress) (*model.Streets, model.Notes, error) {
	file, err := osmfile.Open(ctx, path)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	r := reader{file: file, name: filepath.Base(path), threads: threads, progress: progress}
	streets, err := r.streets(ctx)
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	progress.Report(passes*file.Size(), passes*file.Size())
	return streets, r.notes, nil
}

type reader struct {
	file     *osmfile.File
	name     string
	threads  int
	progress model.Progress
	done     int64 // bytes of the finished passes
	notes    model.Notes
}

func (r *reader) streets(ctx context.Context) (*model.Streets, error) {
	outlines, err := r.readOutlines(ctx)
	if err != nil {
		return nil, err
	}
	ways, err := r.readWays(ctx, outlines)
	if err != nil {
		return nil, err
	}
	nodes, err := r.readNodes(ctx, ways)
	if err != nil {
		return nil, err
	}
	pieces, err := r.cut(ctx, ways, nodes)
	if err != nil {
		return nil, err
	}
	if pieces.Ways.Len() == 0 {
		return nil, errors.New("no walkable way has two consecutive nodes with a position: the nodes are missing or unreadable")
	}
	return assemble(pieces, nodes), nil
}

func (r *reader) scan(ctx context.Context, visitor osmfile.Visitor) error {
	visitor.Progress = func(offset int64) { r.progress.Report(r.done+offset, passes*r.file.Size()) }
	err := r.file.Scan(ctx, r.threads, visitor)
	r.done += r.file.Size()
	return err
}

func (r *reader) note(kind, object string, id int64, reason string) {
	r.notes.Add(kind, model.Example{File: r.name, ID: fmt.Sprintf("%s/%d", object, id), Reason: reason})
}

func (r *reader) noteRepeated(object string, id int64) {
	r.note("repeated_object", object, id, "it occurs more than once: the highest version counts, or else the last")
}
