package pipeline

import (
	"cmp"
	"context"
	"errors"
	"io"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/disk"
	"github.com/hubwalk/hubwalk/internal/build/indexer"
	"github.com/hubwalk/hubwalk/internal/build/publish"
)

// pack stages network.hw, and meanwhile describes it for the report.
func (b *build) pack(ctx context.Context, timetable *model.Timetable, walkers []*walker) error {
	network, err := b.index(ctx, timetable, walkers)
	if err != nil {
		return err
	}
	described := make(chan error)
	go func() { described <- b.report.Describe(ctx, network) }()
	path, artifact := b.folder.Staged(publish.Network), &b.report.Artifact
	if err = disk.Write(ctx, path, func(w io.Writer) error { return format.Write(w, network) }); err == nil {
		artifact.SHA256, artifact.Bytes, err = disk.Hash(ctx, path)
	}
	return errors.Join(err, <-described)
}

func (b *build) index(ctx context.Context, timetable *model.Timetable, walkers []*walker) (network *index.Network, _ error) {
	for _, w := range walkers {
		walking, err := w.walking.take(ctx)
		if err != nil {
			return nil, err
		}
		if w.onFoot != nil {
			speed := cmp.Or(b.City.CyclingSpeedOf(w.traveller), b.City.SpeedOf(w.traveller))
			indexer.AddTraveller(network, w.traveller, walking, speed, timetable)
		} else if network, err = indexer.Network(ctx, walking, timetable, b.origin(), b.Threads); err != nil {
			return nil, err
		}
	}
	return network, nil
}
