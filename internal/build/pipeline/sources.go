package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/geo"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/download"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/demo"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
	"github.com/hubwalk/hubwalk/internal/input/plain"
)

// The kinds of source.
const osmKind, gtfsKind, elevationKind, plainKind = "osm", "gtfs", "elevation", "plain"

const demoDir = "demo-sources"

// inputs is what a build reads.
type inputs struct {
	osm     []source
	feeds   []source
	heights []source
	plain   []source
	area    geo.Area

	feedAttribution []string
}

// source is an input that is on the disk, and hashed.
type source struct {
	report.Source
	path, attribution string
	file              string        // what tiles are called, which the path of a downloaded copy does not say
	copy              download.Copy // zero for a local file
}

// title names a source in messages.
func (s *source) title() string {
	if s.Kind == osmKind {
		return s.Name
	}
	return s.Kind + " " + s.Name
}

// gather makes every source local and hashes it.
func (b *build) gather(ctx context.Context) error {
	return b.step(ctx, "sources", func(progress model.Progress) (result string, err error) {
		if b.Plain != "" {
			err = b.gatherPlain(ctx)
		} else {
			err = b.gatherCity(ctx, progress)
		}
		return report.Size(b.listSources()), err
	})
}

// listSources puts the sources in the report, and returns their size.
func (b *build) listSources() (bytes int64) {
	b.report.Sources = nil
	for _, s := range b.sources() {
		b.report.Sources, bytes = append(b.report.Sources, s.Source), bytes+s.Bytes
	}
	return bytes
}

func (b *build) sources() (all []*source) {
	for _, list := range [][]source{b.osm, b.heights, b.feeds, b.plain} {
		for i := range list {
			all = append(all, &list[i])
		}
	}
	return all
}

func (b *build) gatherPlain(ctx context.Context) error {
	if info, err := os.Stat(b.Plain); err != nil {
		return err
	} else if !info.IsDir() {
		return fmt.Errorf("%s is not a folder, as a plain instance is", b.Plain)
	}
	for _, name := range plain.Files {
		s, err := local(ctx, plainKind, city.Source{Name: name, Path: filepath.Join(b.Plain, name)})
		if errors.Is(err, fs.ErrNotExist) { // the reader knows which files it needs
			continue
		} else if err != nil {
			return err
		}
		b.plain = append(b.plain, s)
	}
	return nil
}

func (b *build) gatherCity(ctx context.Context, progress model.Progress) (err error) {
	if b.area, err = b.City.Area.Read(); err != nil {
		return err
	}
	extracts, heights, feeds, err := b.wanted()
	if err != nil {
		return err
	}
	for i, extract := range extracts {
		extract.Name = city.ExtractName(i)
		s, err := b.obtain(ctx, osmKind, extract, progress, checkExtract)
		if err != nil {
			return fmt.Errorf("%s: %w", extract.Name, err)
		}
		b.osm = append(b.osm, s)
	}
	for _, feed := range feeds {
		s, err := b.obtain(ctx, gtfsKind, feed, progress, gtfs.CheckArchive)
		if err != nil {
			return fmt.Errorf("gtfs %s: %w", feed.Name, err)
		}
		b.feeds = append(b.feeds, s)
	}
	return b.gatherHeights(ctx, heights, progress)
}

// wanted returns the sources that this build reads, and generates those of the demo.
func (b *build) wanted() (extracts, heights, feeds []city.Source, err error) {
	extracts, heights, feeds = b.City.Extracts, b.City.Elevation, b.City.GTFS
	if b.City.Demo && (len(extracts) == 0 || len(feeds) == 0) {
		dir := b.folder.Path(demoDir)
		if err = os.MkdirAll(dir, 0o777); err == nil {
			err = demo.Write(dir)
		}
		if len(extracts) == 0 && !b.City.NoStreets {
			extracts = []city.Source{{Path: filepath.Join(dir, "streets.osm"), Attribution: "Streets: invented for the demo"}}
			if len(heights) == 0 {
				heights = []city.Source{{Path: filepath.Join(dir, "heights")}}
			}
		}
		if len(feeds) == 0 {
			feeds = []city.Source{{Name: "demo", Path: filepath.Join(dir, "gtfs.zip")}}
		}
	}
	if b.Until == Extract {
		feeds = nil
	}
	if b.Until == Extract || b.Until == Timetable {
		heights = nil
	}
	return extracts, heights, feeds, err
}

// checker says whether a download looks like its format.
type checker = func(ctx context.Context, path string) error

func (b *build) obtain(ctx context.Context, kind string, wanted city.Source, progress model.Progress, check checker) (source, error) {
	if wanted.URL != "" {
		return b.download(ctx, kind, wanted, progress, check)
	}
	return local(ctx, kind, wanted)
}

func local(ctx context.Context, kind string, wanted city.Source) (source, error) {
	sum, size, err := hash(ctx, kind, wanted.Path)
	if err != nil {
		return source{}, err
	}
	if err := download.CheckSum(sum, wanted.SHA256); err != nil {
		return source{}, fmt.Errorf("%s: %w", wanted.Path, err)
	}
	return source{path: wanted.Path, attribution: wanted.Attribution, Source: report.Source{
		Source: index.Source{Kind: kind, Name: wanted.Name, SHA256: sum}, Location: wanted.Path, Bytes: size, State: "local",
	}}, nil
}

func identities(sources []source) (list []index.Source) {
	for _, s := range sources {
		list = append(list, s.Source.Source)
	}
	return list
}
