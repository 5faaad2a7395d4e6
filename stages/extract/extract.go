// Package extract reads the streets of OpenStreetMap extracts: where they lead, who may use them, and what they are called.
//
// It streams the files several times, for relations, ways and nodes, so that the order of the objects
// does not matter and only the nodes of the ways that are kept are ever held.
package extract

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

// maxFiles keeps the number of a file within a fileID.
const maxFiles = 1 << 10

// Options are the settings of the stage.
type Options struct {
	// Area keeps only the ways with a node inside it. The zero value keeps all.
	Area geo.Area
	// Cycleways also keeps the ways that are open to bicycles but not to those on foot.
	Cycleways bool
	Threads   int
}

// Run is RunWith for the whole of one extract.
func Run(ctx context.Context, path string, threads int, progress model.Progress) (*model.Streets, model.Notes, error) {
	return RunWith(ctx, []string{path}, Options{Threads: threads}, progress)
}

// RunWith returns the streets of some extracts, each of which is PBF, or XML that may be packed with gzip or bzip2.
// Extracts that overlap join up, by the ids of their nodes. The notes count what was repaired or left out.
// It is an error if no way is walkable.
func RunWith(ctx context.Context, paths []string, options Options, progress model.Progress) (*model.Streets, model.Notes, error) {
	if len(paths) == 0 || len(paths) > maxFiles {
		return nil, nil, fmt.Errorf("there are %d extracts: give from 1 to %d", len(paths), maxFiles)
	}
	r := reader{Options: options, paths: paths, progress: progress}
	defer r.close()
	if err := r.open(ctx); err != nil {
		return nil, nil, err
	}
	streets, err := r.streets(ctx)
	if err != nil {
		return nil, nil, err
	}
	if !options.Cycleways {
		streets = streets.Walkable()
	}
	r.report(r.passes() * r.size)
	return streets, r.notes, nil
}

// fileID is an index into the paths.
type fileID uint16

type reader struct {
	Options
	paths []string
	files []*osmfile.File
	size  int64  // of all the files
	file  fileID // the one that is being read

	progress model.Progress
	finished int64 // passes
	reported int64 // bytes
	notes    model.Notes
	names    nameTable
}

func (r *reader) open(ctx context.Context) error {
	for _, path := range r.paths {
		file, err := osmfile.Open(ctx, path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		r.files, r.size = append(r.files, file), r.size+file.Size()
	}
	return nil
}

func (r *reader) close() {
	for _, file := range r.files {
		_ = file.Close() // it was only read
	}
}

func (r *reader) streets(ctx context.Context) (*model.Streets, error) {
	area, err := r.readArea(ctx)
	if err != nil {
		return nil, err
	}
	multipolygons, err := r.readMultipolygons(ctx)
	if err != nil {
		return nil, err
	}
	ways, err := r.readWays(ctx, area, multipolygons)
	if err != nil {
		return nil, err
	}
	nodes, err := r.readNodes(ctx, ways)
	if err != nil {
		return nil, err
	}
	streets, pieces, err := r.cut(ctx, ways, nodes)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(streets.Traits, isWalked) {
		return nil, r.ofAll(errors.New("no walkable way has two consecutive nodes with a position: the nodes are missing or unreadable"))
	}
	streets.Squares = squares(ways, pieces, multipolygons)
	if streets, err = nameSidewalks(ctx, assemble(streets, nodes)); err != nil {
		return nil, err
	}
	r.names.publish(streets)
	return streets, nil
}

func isWalked(traits model.WayTraits) bool { return traits&model.NoFoot == 0 }

// passes is the number of steps that progress counts: relations, ways and nodes, and first the nodes of an area.
func (r *reader) passes() int64 {
	if r.Area.Cuts() {
		return 4
	}
	return 3
}

// report never goes back, so progress stands still while a pass is repeated.
func (r *reader) report(done int64) {
	r.reported = max(r.reported, done)
	r.progress.Report(r.reported, r.passes()*r.size)
}

// scan reads each file in turn.
func (r *reader) scan(ctx context.Context, visitor osmfile.Visitor) error {
	done := r.finished * r.size
	visitor.Progress = func(offset int64) { r.report(done + offset) }
	for i, file := range r.files {
		r.file = fileID(i)
		if err := file.Scan(ctx, r.Threads, visitor); err != nil {
			return fmt.Errorf("%s: %w", r.paths[i], err)
		}
		done += file.Size()
	}
	return nil
}

// ofAll names the files in an error that is of no single one.
func (r *reader) ofAll(err error) error {
	return fmt.Errorf("%s: %w", strings.Join(r.paths, ", "), err)
}

func (r *reader) note(kind string, file fileID, object string, id int64, reason string) {
	r.notes.Add(kind, model.Example{File: filepath.Base(r.paths[file]), ID: fmt.Sprintf("%s/%d", object, id), Reason: reason})
}

// noteRepeated is for copies within one file. Files that overlap are expected to share objects.
func (r *reader) noteRepeated(file fileID, object string, id int64) {
	r.note("repeated_object", file, object, id, "it occurs more than once: the highest version counts, or else the last")
}
