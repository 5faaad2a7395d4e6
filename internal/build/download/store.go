package download

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/disk"
)

// The files of a store. A copy itself is named after its content, so that writing its description is the one
// step that puts it in place.
const (
	keptFile        = "copy.json"
	freshFile       = "fresh.json"
	earlierFile     = "earlier.json" // copies that are neither of those, and that Restore may want
	withdrawnFile   = "withdrawn"    // present while no copy may stand in for a download
	copyPrefix      = "sha256-"
	partialFile     = "partial"
	partialInfoFile = "partial.json"
	decodedFile     = "decoded"
)

// version describes a whole or a partial copy.
type version struct {
	Address string `json:"address"` // the fingerprint of the source's URL
	validators
	SHA256    string    `json:"sha256,omitempty"`
	Size      int64     `json:"size,omitempty"`
	Confirmed time.Time `json:"confirmed,omitzero"`
}

// fingerprint stands for a URL, which may hold a secret.
func fingerprint(address string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(address))) }

// store is the folder of one source. Each of its two copies is nil unless it is sound, and of this URL.
type store struct {
	dir, address string
	kept         *version // the last copy that built
	fresh        *version // a later one, which has yet to
}

func openStore(ctx context.Context, request Request) (*store, error) {
	s := &store{dir: request.Dir, address: fingerprint(request.URL)}
	sound := func(name string) *version {
		if v := s.read(name); v.Address == s.address && CheckSum(v.SHA256, request.SHA256) == nil {
			if sum, _, err := disk.Hash(ctx, s.path(copyPrefix+v.SHA256)); err == nil && sum == v.SHA256 {
				return &v
			}
		}
		return nil
	}
	s.kept, s.fresh = sound(keptFile), sound(freshFile)
	return s, ctx.Err()
}

func (s *store) path(name string) string { return filepath.Join(s.dir, name) }

// read returns the zero version for a description that is absent or damaged.
func (s *store) read(name string) (v version) {
	if text, err := os.ReadFile(s.path(name)); err != nil || json.Unmarshal(text, &v) != nil {
		return version{}
	}
	return v
}

// latest returns the copy to ask the server about.
func (s *store) latest() *version { return cmp.Or(s.fresh, s.kept) }

// safest returns the copy to use without the server.
func (s *store) safest() *version {
	if s.withdrawn() {
		return nil
	}
	return cmp.Or(s.kept, s.fresh)
}

// confirm records that v is what the server has now.
func (s *store) confirm(ctx context.Context, v version) error {
	v.Confirmed = time.Now().UTC()
	s.dropPartial()
	if s.kept != nil && s.kept.SHA256 == v.SHA256 {
		return s.keep(ctx, v)
	}
	if err := disk.WriteJSON(ctx, s.path(freshFile), v); err != nil {
		return err
	}
	s.fresh = &v
	s.sweep()
	return nil
}

// adopt makes a finished transfer the latest copy.
func (s *store) adopt(ctx context.Context, path string, v version) error {
	if err := disk.Commit(path, s.path(copyPrefix+v.SHA256)); err != nil {
		return err
	}
	return s.confirm(ctx, v)
}

// keep makes v the last copy that built. The others become earlier ones.
func (s *store) keep(ctx context.Context, v version) error {
	if err := s.listEarlier(ctx, func(other version) bool { return other.SHA256 != v.SHA256 }, s.all()); err != nil {
		return err
	}
	if err := disk.WriteJSON(ctx, s.path(keptFile), v); err != nil {
		return err
	}
	_ = os.Remove(s.path(withdrawnFile)) // it is seldom there
	s.kept = &v
	s.dropFresh()
	return nil
}

func (s *store) dropFresh() {
	s.fresh = nil
	_ = os.Remove(s.path(freshFile)) // it may be absent
	s.sweep()
}

// sweep removes the copies that no description names. What stays now goes with the next download.
func (s *store) sweep() {
	named := sumsOf(s.all())
	files, _ := os.ReadDir(s.dir)
	for _, file := range files {
		if sum, ok := strings.CutPrefix(file.Name(), copyPrefix); ok && !slices.Contains(named, sum) {
			_ = os.Remove(s.path(file.Name()))
		}
	}
}

// partial returns the unfinished transfer with its size so far, which is 0 if there is none that can be resumed.
func (s *store) partial() version {
	v := s.read(partialInfoFile)
	info, err := os.Stat(s.path(partialFile))
	if v.Address != s.address || v.strong() == "" || err != nil {
		return version{}
	}
	v.Size = info.Size()
	return v
}

func (s *store) dropPartial() {
	for _, name := range []string{partialInfoFile, partialFile, decodedFile} {
		_ = os.Remove(s.path(name)) // any may be absent
	}
}
