// Package pipeline runs a build: it gathers the sources, runs the stages whose outputs are not cached,
// packs and checks the artifact, and publishes it with its report.
package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"runtime"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/cli"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/cache"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/build/gate"
	"github.com/hubwalk/hubwalk/internal/build/publish"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

// Stage is the name of a package under stages/.
type Stage string

// The stages, in the order in which they run.
const (
	Extract   Stage = "extract"
	Timetable Stage = "timetable"
	Snap      Stage = "snap"
	Closure   Stage = "closure"
	Hubs      Stage = "hubs"
)

const cacheDir = "cache"

// Options say what to build, and where.
type Options struct {
	City    city.City
	Plain   string // the folder of a plain instance, which replaces the city's sources
	Out     string
	Until   Stage // stop after this stage and publish nothing; empty for a whole build
	Threads int   // 0 for one per processor
	Offline bool
	Force   bool // publish even if the gate refuses
	// NoPublish leaves the artifact as the candidate, whatever the gate says.
	NoPublish bool
}

// Observer is told what a build is doing, by one goroutine at a time. Texts may quote feeds.
type Observer interface {
	// Begin announces a step, and returns what receives its progress.
	Begin(name string) model.Progress
	// End reports the step that has just succeeded.
	End(step report.Step)
	Warn(text string)
}

type build struct {
	Options
	inputs
	observer Observer
	folder   *publish.Folder
	cache    *cache.Cache
	report   *report.Report
}

// Build runs a build. Unless it publishes, the published files stay as they were.
func Build(ctx context.Context, options Options, observer Observer) (*report.Report, error) {
	folder, err := publish.Lock(options.Out)
	if err != nil {
		return nil, err
	}
	defer folder.Unlock()
	options.Threads = cmp.Or(options.Threads, runtime.GOMAXPROCS(0))
	if options.Plain != "" {
		options.City.Model, options.City.Travellers = model.Paper, nil
	}
	b := &build{
		Options: options, observer: observer, folder: folder, cache: cache.New(folder.Path(cacheDir)),
		report: &report.Report{
			Name: cmp.Or(options.City.Name, filepath.Base(options.Out)), Version: cli.Version(), Started: time.Now(),
			Threads: options.Threads, Keep: options.City.Keep, Notes: []report.Note{}, Warnings: []string{},
			Gate: report.Gate{Settings: gate.Settings{Gate: options.City.Gate, Days: options.City.Days}},
		},
	}
	if err := b.gather(ctx); err != nil {
		return nil, err
	}
	timetable, walkers, err := b.stages(ctx)
	for err != nil {
		if err = b.fallBack(ctx, err); err != nil {
			return b.report, err
		}
		timetable, walkers, err = b.stages(ctx)
	}
	if b.Until != "" {
		b.keepDownloads(ctx)
		return b.report, nil
	}
	return b.report, b.release(ctx, timetable, walkers)
}

// stages runs the stages up to b.Until. Each large value is loaded only if a later stage has to run.
func (b *build) stages(ctx context.Context) (timetable *model.Timetable, walkers []*walker, err error) {
	if walkers = b.walkers(); b.Plain != "" {
		timetable, walkers[0].footpaths, err = b.readPlain(ctx)
	} else {
		timetable, err = b.readCity(ctx, walkers)
	}
	if timetable != nil && err == nil {
		b.raiseBanner(timetable)
	}
	if err != nil || b.Until == Extract || b.Until == Timetable || b.Until == Snap {
		return nil, nil, err
	}
	for _, w := range walkers {
		if w.transfers, err = b.closure(ctx, w, timetable); err != nil {
			return nil, nil, err
		}
	}
	if b.Until == Closure {
		return nil, nil, nil
	}
	for _, w := range walkers {
		if w.walking, err = b.hubs(ctx, w, &timetable.Places); err != nil {
			return nil, nil, err
		}
	}
	return timetable, walkers, nil
}

// readCity runs the stages that a plain instance does without, which give the walkers their footpaths.
func (b *build) readCity(ctx context.Context, walkers []*walker) (timetable *model.Timetable, err error) {
	streets := &output[model.Streets]{none: true}
	if b.osm != nil {
		if streets, err = b.extract(ctx); err != nil || b.Until == Extract {
			return nil, err
		}
	}
	if timetable, err = b.timetable(ctx); err != nil || b.Until == Timetable {
		return timetable, err
	}
	for _, w := range walkers {
		if w.footpaths, err = b.snap(ctx, w, streets, &timetable.Places); err != nil {
			return nil, err
		}
	}
	return timetable, nil
}

// warn reports something about the build itself, as opposed to a note on its input.
func (b *build) warn(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	b.report.Warnings = append(b.report.Warnings, text)
	b.observer.Warn(text)
}
