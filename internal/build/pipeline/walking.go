package pipeline

import (
	"context"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/graph"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/indexer"
	"github.com/hubwalk/hubwalk/internal/build/report"
	"github.com/hubwalk/hubwalk/stages/hubs"
	"github.com/hubwalk/hubwalk/stages/snap"
)

// walker is a traveller, with the outputs of the stages that run once for each.
type walker struct {
	traveller model.Traveller
	onFoot    *walker // nil for that one itself

	footpaths *output[model.Footpaths]
	transfers *output[model.TransferGraph]
	walking   *output[index.Walking]
}

// walkers returns the travellers of the build. The first is on foot.
func (b *build) walkers() []*walker {
	all := []*walker{{traveller: model.OnFoot}}
	for _, traveller := range b.City.OtherTravellers() {
		all = append(all, &walker{traveller: traveller, onFoot: all[0]})
	}
	return all
}

// walkerStage is cachedStage for one traveller. What there is to note of the input has been noted on foot.
func walkerStage[V any](ctx context.Context, b *build, w *walker, stage Stage, inputs []any, compute func(model.Progress) (*V, summary, error)) (*output[V], error) {
	if w.onFoot == nil {
		return cachedStage(ctx, b, stage, inputs, compute)
	}
	step := report.Step{Name: string(stage), Traveller: w.traveller}
	return runStep(ctx, b, step, func(progress model.Progress) (*output[V], error) {
		return produce(ctx, b, fmt.Sprint(w.traveller, "-", stage), inputs, func() (*V, summary, error) {
			value, s, err := compute(progress)
			return value, summary{Result: fmt.Sprint(w.traveller, ": ", s.Result), Digest: s.Digest}, err
		})
	})
}

func (b *build) snap(ctx context.Context, w *walker, streets *output[model.Streets], places *model.Places) (*output[model.Footpaths], error) {
	options := snap.Options{Speed: b.City.SpeedOf(w.traveller), CyclingSpeed: b.City.CyclingSpeedOf(w.traveller), Model: b.City.Model, Traveller: w.traveller}
	inputs := []any{snapVersion, streets.Digest, placesDigest(places), options, identities(b.heights)}
	return walkerStage(ctx, b, w, Snap, inputs, func(progress model.Progress) (*model.Footpaths, summary, error) {
		s, err := streets.load(ctx)
		if err != nil {
			return nil, summary{}, err
		}
		footpaths, notes, err := b.snapOnTerrain(ctx, s, places, options, progress)
		if err != nil {
			return nil, summary{}, err
		}
		return footpaths, summary{Result: counts(footpaths.Vertices, "vertices", len(footpaths.Edges), "footpaths"), Notes: notes}, nil
	})
}

// hubs caches the labels as they lie in the artifact, so that the next night has nothing to do to them.
func (b *build) hubs(ctx context.Context, w *walker, places *model.Places) (*output[index.Walking], error) {
	inputs := []any{hubsVersion, w.transfers.Digest}
	if w.onFoot != nil {
		inputs = append(inputs, w.onFoot.walking.Digest)
	}
	return walkerStage(ctx, b, w, Hubs, inputs, func(progress model.Progress) (*index.Walking, summary, error) {
		f, err := w.footpaths.take(ctx)
		if err != nil {
			return nil, summary{}, err
		}
		closed, err := w.transfers.take(ctx)
		if err != nil {
			return nil, summary{}, err
		}
		// The closure adds no shortest path, so the smaller graph has the same labels.
		f = closed.Join(f)
		labels, err := hubs.RunWithTerminals(ctx, graph.Walking(f, nil), len(places.Stops), f.Terminals, b.Threads, progress)
		if err != nil {
			return nil, summary{}, err
		}
		packed, err := w.pack(ctx, f, closed, labels)
		if err != nil {
			return nil, summary{}, err
		}
		return packed, summary{Result: counts(packed.Counts.Hubs, "hubs", packed.Counts.OutHubEntries, "out-hub entries")}, nil
	})
}

func (w *walker) pack(ctx context.Context, footpaths *model.Footpaths, transfers *model.TransferGraph, labels *model.Labels) (*index.Walking, error) {
	if w.onFoot == nil {
		return indexer.Walking(footpaths, transfers, labels), nil
	}
	onFoot, err := w.onFoot.walking.load(ctx)
	if err != nil {
		return nil, err
	}
	return indexer.WalkingInOrder(onFoot.StopVertex, footpaths, transfers, labels), nil
}
