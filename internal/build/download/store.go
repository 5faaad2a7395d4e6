package download

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/internal/build/disk"
)

// The files of a store. The copy itself is named after its content, so that writing heldFile is the one
// step that replaces it.
const (
	heldFile        = "copy.json"
	copyPrefix      = "sha256-"
	partialFile     = "partial"
	partialInfoFile = "partial.json"
)

// version describes a whole or a partial copy.
type version struct {
	Address      string    `json:"address"` // a hash, since a URL may hold a secret
	ETag         string    `json:"etag,omitempty"`
	LastModified string    `json:"last_modified,omitempty"`
	SHA256       string    `json:"sha256,omitempty"`
	Size         int64     `json:"size,omitempty"`
	Confirmed    time.Time `json:"confirmed,omitzero"`
}

// store is the folder of one source.
type store struct {
	dir, address string
	held         *version // nil unless a sound copy of this URL is there
}

func openStore(ctx context.Context, request Request) (*store, error) {
	s := &store{dir: request.Dir, address: fmt.Sprintf("%x", sha256.Sum256([]byte(request.URL)))}
	if v := s.read(heldFile); v != nil && (request.SHA256 == "" || request.SHA256 == v.SHA256) {
		if sum, _, err := disk.Hash(ctx, s.path(copyPrefix+v.SHA256)); err == nil && sum == v.SHA256 {
			s.held = v
		}
	}
	return s, ctx.Err()
}

func (s *store) path(name string) string { return filepath.Join(s.dir, name) }

// read returns nil for a description that is absent, damaged or of another URL.
func (s *store) read(name string) *version {
	var v version
	if text, err := os.ReadFile(s.path(name)); err != nil || json.Unmarshal(text, &v) != nil || v.Address != s.address {
		return nil
	}
	return &v
}

func (s *store) copy(state State) Copy {
	v := s.held
	return Copy{Path: s.path(copyPrefix + v.SHA256), SHA256: v.SHA256, Size: v.Size, State: state, Confirmed: v.Confirmed}
}

// confirm records that v is what the server has now.
func (s *store) confirm(ctx context.Context, v version) error {
	v.Confirmed = time.Now().UTC()
	if err := disk.WriteJSON(ctx, s.path(heldFile), v); err != nil {
		return err
	}
	s.held = &v
	s.dropPartial()
	return nil
}

// adopt makes the finished transfer the copy.
func (s *store) adopt(ctx context.Context, v version) error {
	if err := disk.Commit(s.path(partialFile), s.path(copyPrefix+v.SHA256)); err != nil {
		return err
	}
	if err := s.confirm(ctx, v); err != nil {
		return err
	}
	files, _ := os.ReadDir(s.dir) // what stays now goes with the next download
	for _, file := range files {
		if sum, ok := strings.CutPrefix(file.Name(), copyPrefix); ok && sum != v.SHA256 {
			_ = os.Remove(s.path(file.Name()))
		}
	}
	return nil
}

// partial returns the unfinished transfer and its size so far, or 0 if there is none that can be resumed.
func (s *store) partial() (version, int64) {
	v := s.read(partialInfoFile)
	info, err := os.Stat(s.path(partialFile))
	if v == nil || v.validator() == "" || err != nil {
		return version{}, 0
	}
	return *v, info.Size()
}

func (s *store) dropPartial() {
	// Either may be absent.
	_ = os.Remove(s.path(partialInfoFile))
	_ = os.Remove(s.path(partialFile))
}

// validator returns what If-Range may carry: a strong entity tag or, if there is no tag at all, a date.
func (v version) validator() string {
	switch {
	case strings.HasPrefix(v.ETag, "W/"):
		return ""
	case v.ETag != "":
		return v.ETag
	}
	return v.LastModified
}
