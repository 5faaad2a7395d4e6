package download

import (
	"context"
	"encoding/json"
	"errors"
	"os"
	"slices"

	"github.com/hubwalk/hubwalk/internal/build/disk"
)

var errWithdrawn = errors.New("the published artifact was rolled back, and the copy that it was built from is gone")

// Restore takes the copy with one of some SHA-256s for the last one that built. It reports whether the folder has one.
func Restore(ctx context.Context, dir string, sums []string) (found bool, err error) {
	s := &store{dir: dir}
	for _, v := range s.all() {
		if _, err := os.Stat(s.path(copyPrefix + v.SHA256)); err == nil && slices.Contains(sums, v.SHA256) {
			return true, s.keep(ctx, v)
		}
	}
	return false, nil
}

// Withdraw stops every copy in a folder from standing in for a download, until one is kept or restored.
func Withdraw(ctx context.Context, dir string) error {
	s := &store{dir: dir}
	if err := os.WriteFile(s.path(withdrawnFile), nil, 0o666); err != nil {
		return err
	}
	if err := s.listEarlier(ctx, func(version) bool { return true }, s.all()); err != nil {
		return err
	}
	return os.RemoveAll(s.path(keptFile))
}

// Prune removes the earlier copies in a folder, but for those with some SHA-256s.
func Prune(ctx context.Context, dir string, sums []string) error {
	s := &store{dir: dir}
	err := s.listEarlier(ctx, func(v version) bool { return slices.Contains(sums, v.SHA256) }, s.earlier())
	s.sweep()
	return err
}

func (s *store) withdrawn() bool {
	_, err := os.Stat(s.path(withdrawnFile))
	return err == nil
}

// all returns every description, those that the server has confirmed last first.
func (s *store) all() []version {
	return append([]version{s.read(freshFile), s.read(keptFile)}, s.earlier()...)
}

func (s *store) earlier() (list []version) {
	if text, err := os.ReadFile(s.path(earlierFile)); err != nil || json.Unmarshal(text, &list) != nil {
		return nil
	}
	return list
}

// listEarlier makes the wanted ones among some copies the earlier ones.
func (s *store) listEarlier(ctx context.Context, wanted func(version) bool, among []version) error {
	var list []version
	for _, v := range among {
		if v.SHA256 != "" && wanted(v) && !slices.Contains(sumsOf(list), v.SHA256) {
			list = append(list, v)
		}
	}
	switch {
	case slices.Equal(sumsOf(list), sumsOf(s.earlier())):
		return nil // writing would make the folder look used
	case len(list) == 0:
		return os.RemoveAll(s.path(earlierFile))
	}
	return disk.WriteJSON(ctx, s.path(earlierFile), list)
}

func sumsOf(versions []version) (sums []string) {
	for _, v := range versions {
		sums = append(sums, v.SHA256)
	}
	return sums
}
