// Command nation writes the feed and the streets of an invented country, to measure builds of a national size.
//
// Its proportions are those of a large country's feed, and harder where that is cheap: every trip runs in the
// first week, and few trips share their running times.
package main

import (
	"archive/zip"
	"bufio"
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/gzip"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/build/disk"
)

type write struct {
	Out       string `arg:"" type:"path" help:"The folder for gtfs.zip and streets.osm.gz."`
	StopTimes int    `default:"40000000" help:"The least number of rows in stop_times.txt."`
}

func main() {
	cli.Program{Name: "nation", Description: "Invents a country.", Commands: &struct {
		Write write `cmd:"" help:"Write its feed and its streets. Build them for 2024-03-04."`
	}{}}.Main()
}

func (w *write) Run(ctx context.Context) error {
	if err := os.MkdirAll(w.Out, 0o777); err != nil {
		return err
	}
	c := newCountry(w.StopTimes)
	return cmp.Or(
		disk.Write(ctx, filepath.Join(w.Out, "streets.osm.gz"), c.packStreets),
		disk.Write(ctx, filepath.Join(w.Out, "gtfs.zip"), c.packFeed))
}

func (c country) packStreets(out io.Writer) error {
	packed := gzip.NewWriter(out)
	return cmp.Or(buffered(packed, c.writeStreets), packed.Close())
}

func (c country) packFeed(out io.Writer) error {
	archive := zip.NewWriter(out)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	for _, t := range c.tables() {
		file, err := archive.Create(t.name)
		if err == nil {
			err = buffered(file, t.write)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

// buffered lets write ignore errors: the buffer remembers the first.
func buffered(out io.Writer, write func(io.Writer)) error {
	buffer := bufio.NewWriterSize(out, 1<<20)
	write(buffer)
	return buffer.Flush()
}
