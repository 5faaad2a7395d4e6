package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/download"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/demo"
	"github.com/hubwalk/hubwalk/internal/input/plain"
)

// The kinds of source.
const osmKind, gtfsKind, plainKind = "osm", "gtfs", "plain"

const (
	demoDir        = "demo-sources"
	osmAttribution = "Streets: © OpenStreetMap contributors, ODbL"
)

// inputs is what a build reads.
type inputs struct {
	osm   *source // nil if there is none
	feeds []source
	plain []source

	feedAttribution []string
}

// source is an input that is on the disk, and hashed.
type source struct {
	report.Source
	path, attribution string
	copy              download.Copy // zero for a local file
}

// title names a source in messages.
func (s *source) title() string {
	if s.Kind == osmKind {
		return osmKind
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
	if b.osm != nil {
		all = append(all, b.osm)
	}
	for _, list := range [][]source{b.feeds, b.plain} {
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

func (b *build) gatherCity(ctx context.Context, progress model.Progress) error {
	osm, feeds, err := b.wanted()
	if err != nil {
		return err
	}
	if osm != nil {
		named := *osm
		named.Name = osmKind
		s, err := b.obtain(ctx, osmKind, named, progress)
		if err != nil {
			return fmt.Errorf("osm: %w", err)
		}
		b.osm = &s
	}
	for _, feed := range feeds {
		s, err := b.obtain(ctx, gtfsKind, feed, progress)
		if err != nil {
			return fmt.Errorf("gtfs %s: %w", feed.Name, err)
		}
		b.feeds = append(b.feeds, s)
	}
	return nil
}

// wanted returns the sources that this build reads, and generates those of the demo.
func (b *build) wanted() (osm *city.Source, feeds []city.Source, err error) {
	osm, feeds = b.City.OSM, b.City.GTFS
	if osm == nil && len(b.City.Extracts) > 0 {
		osm = &b.City.Extracts[0]
	}
	if b.City.Demo && (osm == nil || len(feeds) == 0) {
		dir := b.folder.Path(demoDir)
		if err = os.MkdirAll(dir, 0o777); err == nil {
			err = demo.Write(dir)
		}
		if osm == nil && !b.City.NoStreets {
			osm = &city.Source{Path: filepath.Join(dir, "streets.osm"), Attribution: "Streets: invented for the demo"}
		}
		if len(feeds) == 0 {
			feeds = []city.Source{{Name: "demo", Path: filepath.Join(dir, "gtfs.zip")}}
		}
	}
	if b.Until == Extract {
		feeds = nil
	}
	return osm, feeds, err
}

func (b *build) obtain(ctx context.Context, kind string, wanted city.Source, progress model.Progress) (source, error) {
	if wanted.URL != "" {
		return b.download(ctx, kind, wanted, progress)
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

// origin holds nothing that depends on where the files are, or on when they were read.
func (b *build) origin() index.Origin {
	origin := index.Origin{Name: b.City.Name, Sources: identities(slices.Concat(b.feeds, b.plain))}
	if b.osm != nil {
		origin.Sources = slices.Insert(origin.Sources, 0, b.osm.Source.Source)
	}
	if len(b.feeds) == 1 { // its name, which may come from its file, is in no id
		origin.Sources[len(origin.Sources)-1].Name = gtfsKind
	}
	credit := func(text string) {
		if text != "" && !slices.Contains(origin.Attribution, text) {
			origin.Attribution = append(origin.Attribution, text)
		}
	}
	if b.osm != nil && b.osm.attribution == "" {
		credit(osmAttribution)
	}
	for _, s := range b.sources() {
		credit(s.attribution)
	}
	for _, text := range b.feedAttribution {
		credit(text)
	}
	return origin
}
