package pipeline

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/cache"
	"github.com/hubwalk/hubwalk/internal/build/report"
)

// summary is what a build needs of an output even when it does not load it.
type summary struct {
	Result string // in a few words
	Notes  model.Notes
	// Digest is what the keys of later stages name this output by. Unless the stage sets it, it is the
	// hash of the stage's own inputs.
	Digest string

	// These are for feeds only.
	Zone        string
	Attribution []string
}

// output is a value that is in memory or in the cache.
type output[V any] struct {
	summary
	cached bool
	none   bool // there is no value, as with the streets of a build without any
	value  *V
	entry  cache.Entry[summary, V]
}

// load returns the value, from the cache if this build did not compute it.
func (o *output[V]) load(ctx context.Context) (_ *V, err error) {
	if o.value == nil && !o.none {
		o.value, err = o.entry.Value(ctx)
	}
	return o.value, err
}

// take is load for the value's last user, whose end then frees its memory.
func (o *output[V]) take(ctx context.Context) (*V, error) {
	value, err := o.load(ctx)
	o.value = nil
	return value, err
}

// produce finds an output in the cache, or else computes it and stores it. The inputs are all that it depends on.
// A cache that fails costs time, but never the build.
func produce[V any](ctx context.Context, b *build, name string, inputs []any, compute func() (*V, summary, error)) (*output[V], error) {
	o := &output[V]{entry: cache.At[summary, V](b.cache, name, inputs...)}
	var err error
	if o.summary, err = o.entry.Summary(ctx); err == nil {
		o.cached = true
		return o, nil
	} else if errors.Is(err, cache.ErrDamaged) {
		b.warn("%v; building it again", err)
	}
	if o.value, o.summary, err = compute(); err != nil {
		return nil, err
	}
	if o.Digest == "" {
		o.Digest = cache.Key(inputs...)
	}
	if err := o.entry.Put(ctx, o.summary, o.value); err != nil && ctx.Err() == nil {
		b.warn("cannot cache %s, so the next build will compute it again: %v", name, err)
	}
	return o, ctx.Err()
}

// runStage times a stage, and reports its notes whether it was cached or not.
func runStage[V any](ctx context.Context, b *build, stage Stage, run func(model.Progress) (*output[V], error)) (*output[V], error) {
	return runStep(ctx, b, report.Step{Name: string(stage)}, run)
}

func runStep[V any](ctx context.Context, b *build, step report.Step, run func(model.Progress) (*output[V], error)) (*output[V], error) {
	var o *output[V]
	step, err := b.measure(ctx, step, func(step *report.Step, progress model.Progress) (err error) {
		if o, err = run(progress); err == nil {
			step.Cached, step.Result = o.cached, o.Result
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", step.Name, err)
	}
	b.report.Stages = append(b.report.Stages, step)
	for _, note := range o.Notes {
		note := report.Note{Stage: step.Name, Note: note}
		b.report.Notes = append(b.report.Notes, note)
		b.observer.Warn(note.String())
	}
	return o, nil
}

// cachedStage runs a stage that makes one output.
func cachedStage[V any](ctx context.Context, b *build, stage Stage, inputs []any, compute func(model.Progress) (*V, summary, error)) (*output[V], error) {
	return runStage(ctx, b, stage, func(progress model.Progress) (*output[V], error) {
		return produce(ctx, b, string(stage), inputs, func() (*V, summary, error) { return compute(progress) })
	})
}

// step runs a part of the build that is not a stage. That returns its result in a few words.
func (b *build) step(ctx context.Context, name string, run func(model.Progress) (string, error)) error {
	step, err := b.measure(ctx, report.Step{Name: name}, func(step *report.Step, progress model.Progress) (err error) {
		step.Result, err = run(progress)
		return err
	})
	b.report.Steps = append(b.report.Steps, step)
	return err
}

func (b *build) measure(ctx context.Context, step report.Step, run func(*report.Step, model.Progress) error) (report.Step, error) {
	start := time.Now()
	if err := ctx.Err(); err != nil {
		return step, err
	}
	peak := watchMemory()
	err := run(&step, b.observer.Begin(step.Name))
	step.Seconds, step.PeakMemory = secondsSince(start), peak()
	b.report.Seconds, b.report.PeakMemory = secondsSince(b.report.Started), max(b.report.PeakMemory, step.PeakMemory)
	if err == nil {
		b.observer.End(step)
	}
	return step, err
}

func secondsSince(start time.Time) float64 { return math.Ceil(time.Since(start).Seconds()*1000) / 1000 }
