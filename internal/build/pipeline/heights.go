package pipeline

import (
	"context"
	"fmt"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/city"
	"github.com/hubwalk/hubwalk/internal/input/srtm"
	"github.com/hubwalk/hubwalk/stages/snap"
)

// gatherHeights makes the tiles local, and checks them all, so that a bad one fails before any stage.
func (b *build) gatherHeights(ctx context.Context, wanted []city.Source, progress model.Progress) error {
	for i, tiles := range wanted {
		// The name of a single tile says where it lies, so it is part of what identifies the source.
		file := tiles.FileName()
		if tiles.Name = srtm.TileName(file); tiles.Name == "" {
			tiles.Name = fmt.Sprint(i + 1)
		}
		s, err := b.obtain(ctx, elevationKind, tiles, progress, func(ctx context.Context, path string) error {
			return srtm.Check(ctx, srtm.Source{Path: path, Name: file})
		})
		if s.file = file; err == nil && tiles.URL == "" {
			err = srtm.Check(ctx, s.tiles())
		}
		if err != nil {
			return fmt.Errorf("%s: %w", elevationKind, err)
		}
		b.heights = append(b.heights, s)
	}
	return nil
}

func (s *source) tiles() srtm.Source { return srtm.Source{Path: s.path, Name: s.file} }

// snapOnTerrain is snap.Run with the build's heights, if it has any.
func (b *build) snapOnTerrain(ctx context.Context, streets *model.Streets, places *model.Places, options snap.Options,
	progress model.Progress,
) (*model.Footpaths, model.Notes, error) {
	if len(b.heights) == 0 {
		return snap.Run(ctx, streets, places, options, progress)
	}
	var sources []srtm.Source
	for _, s := range b.heights {
		sources = append(sources, s.tiles())
	}
	terrain, err := srtm.Open(sources...)
	if err != nil {
		return nil, nil, err
	}
	options.Heights = terrain
	footpaths, notes, err := snap.Run(ctx, streets, places, options, progress)
	if err == nil {
		err = terrain.Err()
	}
	notes.Merge(terrain.Notes())
	return footpaths, notes, checkRead(ctx, err, b.heights...)
}
