// Package plain handles plain instances, the text format in which the paper's data sets are published.
package plain

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/sync/errgroup"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/table"
)

const (
	stopTimesFile = "stop_times.csv"
	transfersFile = "transfers.csv"
	graphFile     = "walking_graph.gr"
	gzipSuffix    = ".gz"
	gzipMagic     = "\x1f\x8b"
)

// Files lists the names that Read may open. Of each pair it reads the first that exists.
var Files = []string{
	stopTimesFile + gzipSuffix, stopTimesFile,
	transfersFile + gzipSuffix, transfersFile,
	graphFile + gzipSuffix, graphFile,
}

// Instance is a network without coordinates, names or calendar.
type Instance struct {
	Timetable *model.Timetable
	Footpaths *model.Footpaths
	Notes     model.Notes
}

// Read reads the instance in a folder. A row that cannot be read is an error;
// a trip that cannot be ridden is left out and noted. Progress counts the bytes of the files.
func Read(ctx context.Context, dir string, progress model.Progress) (*Instance, error) {
	var (
		times     stopTimes
		transfers arcs
		streets   arcs
	)
	files := []struct {
		name string
		read func(io.Reader) error
		path string
	}{
		{name: stopTimesFile, read: times.read},
		{name: transfersFile, read: transfers.readTransfers},
		{name: graphFile, read: streets.readGraph},
	}
	meter := &table.Meter{Progress: progress}
	for i := range files {
		path, size, err := locate(dir, files[i].name)
		if err != nil {
			return nil, err
		}
		files[i].path = path
		meter.Total += size
	}
	// One failure does not stop the others, so that the error is the same on every run.
	var group errgroup.Group
	failures := make([]error, len(files))
	for i, file := range files {
		group.Go(func() error {
			failures[i] = readFile(ctx, file.path, meter, file.read)
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	if err := errors.Join(failures...); err != nil {
		return nil, err
	}

	stops := numberStops(times.stops.List, transfers.names.List)
	instance := &Instance{Footpaths: streets.footpaths(stops)}
	if !slices.Contains(instance.Footpaths.Snapped, model.Identified) {
		instance.Notes.Add("no_footpaths", model.Example{File: graphFile, Reason: "no stop is a vertex of the walking graph"})
	}
	var err error
	if instance.Timetable, err = times.timetable(ctx, stops, &instance.Notes); err != nil {
		return nil, fmt.Errorf("%s: %w", files[0].path, err)
	}
	instance.Timetable.Places = model.Places{Stops: stops.list(), Transfers: transfers.transfers(stops)}
	return instance, nil
}

func locate(dir, name string) (path string, size int64, err error) {
	for _, suffix := range []string{gzipSuffix, ""} {
		path = filepath.Join(dir, name+suffix)
		info, err := os.Stat(path)
		if err == nil {
			return path, info.Size(), nil
		}
		if !errors.Is(err, fs.ErrNotExist) {
			return "", 0, err
		}
	}
	if _, err := os.Stat(dir); err != nil {
		return "", 0, err
	}
	return "", 0, fmt.Errorf("%s is not a plain instance: it has neither %s%s nor %[2]s", dir, name, gzipSuffix)
}

// readFile hands the text of a file to read. Its content, not its name, says whether it is compressed.
func readFile(ctx context.Context, path string, meter *table.Meter, read func(io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // only read
	buffered := bufio.NewReaderSize(meter.Watch(ctx, file), 32<<10)
	var text io.Reader = buffered
	if magic, _ := buffered.Peek(len(gzipMagic)); string(magic) == gzipMagic {
		text, err = gzip.NewReader(buffered)
	}
	if err == nil {
		err = read(text)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// cells reads the cells of a table's rows, and keeps the first fault.
type cells struct {
	*table.Reader
	fault error
}

func (c *cells) next() bool { return c.fault == nil && c.Next() }

func (c *cells) err() error { return errors.Join(c.fault, c.Err()) }

func (c *cells) fail(format string, args ...any) {
	if c.fault == nil {
		c.fault = fmt.Errorf("line %d: %s", c.Line(), fmt.Sprintf(format, args...))
	}
}

// fitHeader refuses a row whose cells may have shifted.
func (c *cells) fitHeader() {
	if c.Overflows() {
		c.fail("the row has more cells than the header")
	}
}

func (c *cells) id(column table.Column, what string) []byte {
	id := c.Bytes(column)
	if len(id) == 0 {
		c.fail("%s is empty", what)
	}
	return id
}

func (c *cells) number(column table.Column, what string, least, most int64) int64 {
	n, ok := table.Int(c.Bytes(column))
	if !ok || n < least || n > most {
		c.fail("%s is %.40q, not a whole number from %d to %d", what, c.String(column), least, most)
	}
	return n
}
