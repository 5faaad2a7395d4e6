package pipeline

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/build/cache"
	"github.com/hubwalk/hubwalk/internal/build/disk"
	"github.com/hubwalk/hubwalk/internal/input/gtfs"
	"github.com/hubwalk/hubwalk/internal/input/srtm"
)

// listers list the files that matter under a folder, for the kinds of source that may be one.
var listers = map[string]func(dir string) ([]string, error){gtfsKind: gtfs.TextFiles, elevationKind: srtm.Files}

// hash returns the SHA-256 and the size of a source.
func hash(ctx context.Context, kind, path string) (sum string, size int64, err error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return "", 0, err
	case info.IsDir() && listers[kind] != nil:
		files, err := listers[kind](path)
		if err != nil {
			return "", 0, err
		}
		return hashTables(ctx, path, files)
	case !info.Mode().IsRegular():
		return "", 0, fmt.Errorf("%s is not a regular file, which it must be to be read more than once", path)
	}
	return disk.Hash(ctx, path)
}

// hashTables hashes the names and contents of some files under a folder, subfolder by subfolder.
// It passes over those that it may not open: the feed reader refuses the ones that matter.
func hashTables(ctx context.Context, dir string, files []string) (sum string, size int64, err error) {
	var names []string
	inside := map[string][]string{}
	for _, file := range files {
		name, rest, isFolder := strings.Cut(file, "/")
		if names = append(names, name); isFolder {
			inside[name] = append(inside[name], rest)
		}
	}
	var tables []string
	for _, name := range slices.Compact(names) {
		var bytes int64
		if path := filepath.Join(dir, name); inside[name] != nil {
			sum, bytes, err = hashTables(ctx, path, inside[name])
		} else {
			sum, bytes, err = disk.Hash(ctx, path)
		}
		if err != nil && !errors.Is(err, fs.ErrPermission) {
			return "", 0, err
		}
		if bytes > 0 {
			tables, size = append(tables, name, sum), size+bytes
		}
	}
	return cache.Key(tables), size, nil
}

// checkRead returns the error of a stage that has read some sources, unless one of them has changed since
// it was hashed. The stage's output would then be cached under the wrong key.
func checkRead(ctx context.Context, failure error, sources ...source) error {
	for _, s := range sources {
		if sum, _, err := hash(ctx, s.Kind, s.path); err != nil {
			return err
		} else if sum != s.SHA256 {
			return fmt.Errorf("%s changed while it was being read", s.path)
		}
	}
	return failure
}

// streetsDigest hashes the streets, so that an edit to a building or a shop leaves the labels valid.
func streetsDigest(s *model.Streets) string {
	hash, buffer := sha256.New(), make([]byte, 0, 1<<16)
	add := func(word uint32) {
		if buffer = binary.LittleEndian.AppendUint32(buffer, word); len(buffer) == cap(buffer) {
			hash.Write(buffer)
			buffer = buffer[:0]
		}
	}
	for _, p := range s.Nodes {
		add(uint32(p.Lat))
		add(uint32(p.Lon))
	}
	for _, end := range s.Ways.Ends {
		add(end)
	}
	for _, node := range s.Ways.Items {
		add(uint32(node))
	}
	for _, traits := range s.Traits {
		add(uint32(traits))
	}
	addDetails := func(d model.WayDetails) {
		add(uint32(d.Name))
		add(uint32(d.Kind)<<8 | uint32(d.Riding))
	}
	for _, details := range s.Details {
		addDetails(details)
	}
	for _, node := range slices.Concat(s.Obstacles, s.BicycleObstacles) {
		add(uint32(node))
	}
	for _, square := range s.Squares {
		addDetails(square.Details)
		add(uint32(square.Traits))
		add(uint32(len(square.Outline)))
		for _, way := range square.Outline {
			add(uint32(way))
		}
	}
	hash.Write(buffer)
	return cache.Key(len(s.Nodes), s.Ways.Len(), len(s.Obstacles), len(s.BicycleObstacles), s.Gazetteer.Names, s.Gazetteer.Spots, hash.Sum(nil))
}

// placesDigest hashes what walking depends on. The names of stops and change times are not part of it.
func placesDigest(p *model.Places) string {
	hash := sha256.New()
	for _, stop := range p.Stops {
		fmt.Fprintf(hash, "stop %q %d %d %d %d\n", stop.ID, stop.Point, stop.Station, stop.Vehicles, stop.Approach)
	}
	for _, location := range p.Locations {
		fmt.Fprintf(hash, "%#v\n", location)
	}
	for _, pathway := range p.Pathways {
		fmt.Fprintf(hash, "%#v\n", pathway)
	}
	for _, t := range p.Transfers {
		fmt.Fprintf(hash, "transfer %d %d %d\n", t.From, t.To, t.Time)
	}
	return cache.Key(hash.Sum(nil))
}
