// Package export writes one day of a network as a plain instance, with its hub labels.
// docs/plain.md describes the files.
package export

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/klauspost/compress/gzip"
	"golang.org/x/sync/errgroup"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/disk"
	"github.com/hubwalk/hubwalk/internal/input/plain"
)

// Summary says what an instance holds, and what it could not.
type Summary struct {
	Date          string
	Trips, Events int
	// Bans is set if some call forbids boarding or alighting, which takes two more columns.
	Bans bool
	// ChangeTimes counts the stops with a change time of their own. The format has no place for it.
	ChangeTimes int
	// Nor has it for rules for changing, for runs in which one may stay seated, or for stops that no walk may pass through.
	Rules, StaySeated, Terminals int
	// OtherTravellers is set if the network has graphs besides that on foot, which are left out.
	OtherTravellers bool
}

// Write exports the journeys that start on a date, or on the network's first if that is empty, to a folder.
// It makes the folder if need be, and leaves other files in it alone. The same network and date give
// the same bytes.
func Write(ctx context.Context, network *index.Network, date, dir string) (Summary, error) {
	summary := Summary{Date: cmp.Or(date, network.Meta.Date), OtherTravellers: len(network.Meta.Travellers()) > 1}
	day, err := selectDay(network, summary.Date)
	if err != nil {
		return Summary{}, err
	}
	walks, err := newWalks(network, day.served)
	if err != nil {
		return Summary{}, err
	}
	summary.Trips, summary.Events, summary.Bans = len(day.runs), day.events, day.bans
	rules := &network.Timetable.Rules
	summary.Rules, summary.StaySeated, summary.Terminals = len(rules.Alighting.Rules.Items), day.stays, len(network.Walking.Terminals)
	for _, change := range network.Timetable.Change {
		if change != model.DefaultChange {
			summary.ChangeTimes++
		}
	}
	return summary, publish(ctx, dir, []file{
		{plain.StopTimesFile, func(w *rows) error { return day.write(w, walks) }},
		{plain.TransfersFile, walks.writeTransfers},
		{plain.GraphFile, walks.writeGraph},
		{plain.InHubsFile, walks.writeInHubs},
		{plain.OutHubsFile, walks.writeOutHubs},
	})
}

type file struct {
	name  string
	write func(*rows) error
}

// publish writes all the files aside before it moves any. The first, without which a folder is no instance,
// is taken away first and put in place last, so that old and new files are never read together.
func publish(ctx context.Context, dir string, files []file) (err error) {
	_, absent := os.Stat(dir)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	aside, err := os.MkdirTemp(dir, ".export-")
	if err != nil {
		return err
	}
	defer func() {
		if err = errors.Join(err, os.RemoveAll(aside)); err != nil && absent != nil {
			_ = os.Remove(dir) // it stays if it has anything in it
		}
	}()
	group, ctx := errgroup.WithContext(ctx)
	for _, f := range files {
		group.Go(func() error { return disk.Write(ctx, filepath.Join(aside, f.name), f.compress) })
	}
	if err := group.Wait(); err != nil {
		return fmt.Errorf("cannot write to %s: %w", dir, err)
	}
	if err := os.Remove(filepath.Join(dir, files[0].name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	for _, f := range append(files[1:], files[0]) {
		if err := disk.Commit(filepath.Join(aside, f.name), filepath.Join(dir, f.name)); err != nil {
			return err
		}
	}
	return nil
}

func (f file) compress(w io.Writer) error {
	compressed := gzip.NewWriter(w)
	text := rows{w: bufio.NewWriterSize(compressed, 64<<10), separator: ' '}
	if err := f.write(&text); err != nil {
		return err
	}
	if err := text.w.Flush(); err != nil {
		return err
	}
	return compressed.Close()
}

// rows writes lines of cells, which need no quotes. They are parted by spaces, or by commas under a header.
type rows struct {
	w         *bufio.Writer
	separator byte
	line      []byte
}

func (r *rows) header(columns string) error {
	r.separator = ','
	return r.text(columns).end()
}

func (r *rows) text(cell string) *rows {
	r.line = append(append(r.line, cell...), r.separator)
	return r
}

func (r *rows) number(cell int) *rows {
	r.line = append(strconv.AppendInt(r.line, int64(cell), 10), r.separator)
	return r
}

func (r *rows) seconds(cell model.Seconds) *rows { return r.number(int(cell)) }

func (r *rows) end() error {
	r.line[len(r.line)-1] = '\n'
	_, err := r.w.Write(r.line)
	r.line = r.line[:0]
	return err
}
