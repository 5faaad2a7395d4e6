// Package cache keeps the outputs of stages on disk, each under a hash of all that it depends on.
//
// An entry is a small summary and a large value (codec.go), then a CRC32C of the key and of both.
// Entries are not synced: one that a power cut has torn fails its checksum, and is built again.
package cache

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/disk"
)

const extension = ".stage"

// ErrDamaged is the error for an entry that is there but cannot be trusted.
var ErrDamaged = errors.New("damaged cache entry")

// Cache is a folder of entries, for one build at a time.
type Cache struct {
	dir  string
	used map[string]bool // the paths of the entries that this build has found or written
}

// New returns the cache in a folder, which need not exist.
func New(dir string) *Cache { return &Cache{dir: dir, used: map[string]bool{}} }

// Entry is the place of one output of type V, with its summary of type S.
type Entry[S, V any] struct {
	cache           *Cache
	name, key, path string
}

// At returns the entry for the output called name, made from inputs, which are as for Key.
func At[S, V any](c *Cache, name string, inputs ...any) Entry[S, V] {
	key := Key(name, codecVersion, runtime.GOARCH, shapeOf[S](), shapeOf[V](), inputs)
	return Entry[S, V]{cache: c, name: name, key: key, path: filepath.Join(c.dir, name+"-"+key[:32]+extension)}
}

// Summary checks the whole entry and returns its summary. It fails with fs.ErrNotExist or ErrDamaged.
func (e Entry[S, V]) Summary(ctx context.Context) (summary S, err error) {
	info, err := os.Stat(e.path)
	if err != nil {
		return summary, os.ErrNotExist
	}
	if err = disk.Read(ctx, e.path, func(r io.Reader) error { return e.check(r, info.Size()) }); err != nil {
		return summary, e.discard(ctx, err)
	}
	if err = e.read(ctx, &summary); err == nil {
		e.cache.used[e.path] = true
		_ = os.Chtimes(e.path, time.Time{}, time.Now()) // only decides which entry goes first
	}
	return summary, err
}

// Value loads the value of an entry that Summary has checked.
func (e Entry[S, V]) Value(ctx context.Context) (*V, error) {
	value := new(V)
	return value, e.read(ctx, new(S), value)
}

// Put stores an output. Of the others by that name only the last one used stays, so that failing builds
// neither fill the disk nor cost the last good build its entries at once.
func (e Entry[S, V]) Put(ctx context.Context, summary S, value *V) error {
	if err := os.MkdirAll(e.cache.dir, 0o777); err != nil {
		return err
	}
	e.cache.trim(e.name)
	temporary := filepath.Join(e.cache.dir, "unfinished"+extension)
	err := disk.Write(ctx, temporary, func(w io.Writer) error {
		sum := e.checksum()
		if err := encode(io.MultiWriter(w, sum), &summary, value); err != nil {
			return err
		}
		return binary.Write(w, binary.LittleEndian, sum.Sum32())
	})
	if err != nil {
		return err
	}
	e.cache.used[e.path] = true
	return os.Rename(temporary, e.path)
}

func (e Entry[S, V]) checksum() hash.Hash32 {
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli))
	fmt.Fprint(sum, e.key)
	return sum
}

func (e Entry[S, V]) check(r io.Reader, size int64) error {
	sum, stored := e.checksum(), uint32(0)
	if _, err := io.CopyN(sum, r, size-crc32.Size); err != nil {
		return err
	}
	if err := binary.Read(r, binary.LittleEndian, &stored); err != nil {
		return err
	}
	if stored != sum.Sum32() {
		return errors.New("wrong checksum")
	}
	return nil
}

func (e Entry[S, V]) read(ctx context.Context, parts ...any) error {
	if err := disk.Read(ctx, e.path, func(r io.Reader) error { return decode(r, parts...) }); err != nil {
		return e.discard(ctx, err)
	}
	return nil
}

func (e Entry[S, V]) discard(ctx context.Context, cause error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	_ = os.RemoveAll(e.path) // if it stays, it fails again next time
	return fmt.Errorf("%w %s: %w", ErrDamaged, e.path, cause)
}

// Prune removes the entries that this build has not used.
func (c *Cache) Prune() error {
	var failures []error
	for _, path := range c.paths("") {
		if !c.used[path] {
			failures = append(failures, os.RemoveAll(path))
		}
	}
	return errors.Join(failures...)
}

// Clear removes all entries.
func (c *Cache) Clear() error {
	clear(c.used)
	return c.Prune()
}

// trim removes all entries of a name but the last one used.
func (c *Cache) trim(name string) {
	paths, keep, latest := c.paths(name+"-"), "", time.Time{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.ModTime().After(latest) {
			keep, latest = path, info.ModTime()
		}
	}
	for _, path := range paths {
		if path != keep {
			_ = os.Remove(path) // Prune reports what cannot be removed
		}
	}
}

func (c *Cache) paths(prefix string) (paths []string) {
	files, _ := os.ReadDir(c.dir) // no folder, no entries
	for _, file := range files {
		if strings.HasPrefix(file.Name(), prefix) && strings.HasSuffix(file.Name(), extension) {
			paths = append(paths, filepath.Join(c.dir, file.Name()))
		}
	}
	return paths
}
