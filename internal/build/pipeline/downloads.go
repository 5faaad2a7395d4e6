package pipeline

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/base/secret"
	"github.com/hubwalk/hubwalk/internal/base/table"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/download"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

const (
	downloadsDir = "downloads"
	// unusedDownloadLife spares the copies that one build from local files has merely not needed.
	unusedDownloadLife = 30 * 24 * time.Hour
)

func (b *build) download(ctx context.Context, kind string, wanted city.Source, progress model.Progress) (source, error) {
	address := b.City.Address(wanted, b.report.Started)
	location, settings := secret.Redact(address), b.City.Download
	client := download.Client{
		Offline: b.Offline, Retries: settings.Retries, Pause: time.Second,
		Timeout: time.Duration(settings.Timeout), Deadline: time.Duration(settings.Deadline),
		Retrying: func(failure error, pause time.Duration) {
			b.warn("%s: %v; trying again in %v", location, failure, pause.Round(100*time.Millisecond))
		},
	}
	request := download.Request{
		URL: address, Headers: wanted.Headers, SHA256: wanted.SHA256, MaxStale: time.Duration(wanted.MaxStale),
		Dir: b.folder.Path(cacheDir, downloadsDir, wanted.Name), Check: checkExtract,
	}
	if kind == gtfsKind {
		request.Dir, request.Check = b.folder.Path(cacheDir, downloadsDir, kind+"-"+wanted.Name), gtfs.CheckArchive
	}
	held, err := client.Fetch(ctx, request, progress)
	if err != nil {
		return source{}, err
	}
	_ = os.Chtimes(request.Dir, time.Time{}, time.Now()) // only keeps it from pruneDownloads
	s := source{attribution: wanted.Attribution, Source: report.Source{Source: index.Source{Kind: kind, Name: wanted.Name}, Location: location}}
	b.use(&s, held)
	return s, nil
}

// use has a source stand for a downloaded copy.
func (b *build) use(s *source, held download.Copy) {
	if held.State == download.Stale {
		b.warn("using a stale copy from %s: %v", held.Confirmed.Format("2006-01-02 15:04 MST"), held.Failure)
	}
	s.copy, s.path = held, held.Path
	s.SHA256, s.Bytes, s.State, s.Confirmed = held.SHA256, held.Size, string(held.State), held.Confirmed
}

// checkExtract finds what shows without reading an extract through, such as a PBF file that is cut short.
func checkExtract(ctx context.Context, path string) error {
	file, err := osmfile.Open(ctx, path)
	if err != nil {
		return err
	}
	return file.Close()
}

// fallBack follows a failure of the stages. If a new download is to blame, and max_stale allows the last copy
// that built, it puts that in its place and returns nil. Otherwise it returns why the build fails.
func (b *build) fallBack(ctx context.Context, failure error) error {
	for _, s := range b.sources() {
		if !s.copy.Untried {
			continue
		}
		cause := b.tryAlone(ctx, s)
		if cause == nil || ctx.Err() != nil {
			continue
		}
		held, err := s.copy.Reject(cause)
		if err != nil {
			return fmt.Errorf("%s: %w", s.title(), err)
		}
		b.use(s, held)
		b.report.Stages, b.report.Notes = nil, []report.Note{}
		b.listSources()
		return nil
	}
	return failure
}

// tryAlone reads one source, and forgets what it holds.
func (b *build) tryAlone(ctx context.Context, s *source) error {
	if s.Kind == osmKind {
		return b.tryExtract(ctx, s)
	}
	files, err := gtfs.Open(s.path)
	if err != nil {
		return err
	}
	defer files.Close()
	_, err = gtfs.Read(ctx, files, gtfs.Options{Model: b.City.Model, Meter: new(table.Meter)})
	return err
}

// keepDownloads follows a success. It lets the new downloads replace the old, even if the build is then interrupted.
func (b *build) keepDownloads(ctx context.Context) {
	for _, s := range b.sources() {
		if err := s.copy.Keep(context.WithoutCancel(ctx)); err != nil {
			b.warn("%s: cannot keep the download: %v", s.title(), err)
		}
	}
}

// pruneDownloads removes the copies of sources that no build has used for a long time.
func (b *build) pruneDownloads() error {
	var failures []error
	dirs, _ := os.ReadDir(b.folder.Path(cacheDir, downloadsDir)) // no folder, no copies
	for _, dir := range dirs {
		if info, err := dir.Info(); err == nil && time.Since(info.ModTime()) > unusedDownloadLife {
			failures = append(failures, os.RemoveAll(b.folder.Path(cacheDir, downloadsDir, dir.Name())))
		}
	}
	return errors.Join(failures...)
}
