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
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/download"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/internal/input/osmfile"
)

const (
	downloadsDir = "downloads"
	copyTime     = "2006-01-02 15:04 MST" // the layout of when a copy was last confirmed
	// unusedDownloadLife spares the copies that one build from local files has merely not needed.
	unusedDownloadLife = 30 * 24 * time.Hour
)

func (b *build) download(ctx context.Context, kind string, wanted city.Source, progress model.Progress, check checker) (source, error) {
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
		Dir: b.folder.Path(cacheDir, downloadsDir, wanted.Name), Check: check,
	}
	if kind != osmKind {
		request.Dir = b.folder.Path(cacheDir, downloadsDir, kind+"-"+wanted.Name)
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
		b.warn("using a stale copy from %s: %v", held.Confirmed.Format(copyTime), held.Failure)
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
	switch s.Kind {
	case osmKind:
		return b.tryExtract(ctx, s)
	case gtfsKind:
		return b.tryFeed(ctx, s)
	}
	return nil // tiles are read through as they are downloaded
}

// keepDownloads follows the stages of a build that ends with them. It lets the new downloads replace the old,
// even if the build is then interrupted.
func (b *build) keepDownloads(ctx context.Context) {
	ctx = context.WithoutCancel(ctx)
	for _, s := range b.sources() {
		if err := s.copy.Keep(ctx); err != nil {
			b.warn("%s: cannot keep the download: %v", s.title(), err)
		}
	}
	kept := append(publish.List(b.Out), publish.Read(b.folder.Path(publish.Candidate)))
	if err := pruneDownloads(ctx, b.folder, kept); err != nil {
		b.warn("cannot clean the cache: %v", err)
	}
}

// downloadDirs returns the folder of each source that has been downloaded.
func downloadDirs(folder *publish.Folder) (dirs []string) {
	entries, _ := os.ReadDir(folder.Path(cacheDir, downloadsDir)) // no folder, no copies
	for _, entry := range entries {
		if entry.IsDir() {
			dirs = append(dirs, folder.Path(cacheDir, downloadsDir, entry.Name()))
		}
	}
	return dirs
}

// sourceSums returns the SHA-256s of the sources of some artifacts.
func sourceSums(artifacts ...publish.Kept) (sums []string) {
	for _, artifact := range artifacts {
		for _, s := range artifact.Meta.Sources {
			sums = append(sums, s.SHA256)
		}
	}
	return sums
}

// restoreDownloads has --offline and max_stale use the copies that an artifact was built from.
// It returns the folders that hold none of them.
func restoreDownloads(ctx context.Context, folder *publish.Folder, artifact publish.Kept) (without []string, _ error) {
	for _, dir := range downloadDirs(folder) {
		found, err := download.Restore(ctx, dir, sourceSums(artifact))
		if err != nil {
			return nil, err
		}
		if !found {
			without = append(without, dir)
		}
	}
	return without, nil
}

// pruneDownloads removes the earlier copies that no kept artifact was built from, and the sources that no build has
// used for a long time.
func pruneDownloads(ctx context.Context, folder *publish.Folder, kept []publish.Kept) (err error) {
	for _, dir := range downloadDirs(folder) {
		if used, statErr := os.Stat(dir); statErr == nil && time.Since(used.ModTime()) > unusedDownloadLife {
			err = errors.Join(err, os.RemoveAll(dir))
		} else {
			err = errors.Join(err, download.Prune(ctx, dir, sourceSums(kept...)))
		}
	}
	return err
}
