package pipeline

import (
	"context"
	"errors"
	"os"
	"time"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/download"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

const (
	downloadsDir = "downloads"
	// unusedDownloadLife spares the copies that one build from local files has merely not needed.
	unusedDownloadLife = 30 * 24 * time.Hour
)

func (b *build) download(ctx context.Context, kind string, wanted city.Source, progress model.Progress) (source, error) {
	location, settings := download.Redact(wanted.URL), b.City.Download
	client := download.Client{
		Offline: b.Offline, Retries: settings.Retries, Pause: time.Second,
		Timeout: time.Duration(settings.Timeout), Deadline: time.Duration(settings.Deadline),
		Retrying: func(failure error, pause time.Duration) {
			b.warn("%s: %v; trying again in %v", location, failure, pause.Round(100*time.Millisecond))
		},
	}
	request := download.Request{
		URL: wanted.URL, Headers: wanted.Headers, SHA256: wanted.SHA256, MaxStale: time.Duration(wanted.MaxStale),
		Dir: b.folder.Path(cacheDir, downloadsDir, kind), Check: download.LooksLikeOSM,
	}
	if kind == gtfsKind {
		request.Dir, request.Check = request.Dir+"-"+wanted.Name, download.LooksLikeGTFS
	}
	held, err := client.Fetch(ctx, request, progress)
	if err != nil {
		return source{}, err
	}
	_ = os.Chtimes(request.Dir, time.Time{}, time.Now()) // only keeps it from pruneDownloads
	if held.State == download.Stale {
		b.warn("using a stale copy from %s: %v", held.Confirmed.Format("2006-01-02 15:04 MST"), held.Failure)
	}
	return source{path: held.Path, attribution: wanted.Attribution, Source: report.Source{
		Source:   index.Source{Kind: kind, Name: wanted.Name, SHA256: held.SHA256},
		Location: location, Bytes: held.Size, State: string(held.State), Confirmed: held.Confirmed,
	}}, nil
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
