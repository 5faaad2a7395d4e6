package publish

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/build/diff"
	"github.com/hubwalk/hubwalk/internal/build/disk"
)

// stampFile holds when an artifact of the history was last published. The times of files do not survive every copy.
const stampFile = "published.json"

// Kept is an artifact that an output folder holds.
type Kept struct {
	Dir      string
	Checksum string
	Meta     index.Meta
	Time     time.Time // when it was last published
	Damage   error     // why it cannot be read

	IsPublished, IsPrevious bool
}

// Read describes the artifact in a folder.
func Read(dir string) Kept {
	kept, path := Kept{Dir: dir}, filepath.Join(dir, Network)
	if info, err := os.Stat(path); err == nil {
		kept.Time = info.ModTime()
	}
	if text, err := os.ReadFile(filepath.Join(dir, stampFile)); err == nil {
		_ = json.Unmarshal(text, &kept.Time) // the file's time stands in for a damaged stamp
	}
	file, err := format.Open(path)
	if err != nil {
		kept.Damage = err
		return kept
	}
	kept.Checksum, kept.Meta = diff.Checksum(file), file.Network().Meta
	kept.Damage = file.Close()
	return kept
}

// List returns the artifacts that an output folder has published and still holds, the latest first. It needs no lock.
// The published and the previous one are among them even if the history lacks them, as that of release 2 does.
func List(dir string) []Kept {
	var all []Kept
	entries, _ := os.ReadDir(filepath.Join(dir, History)) // no folder, no history
	for _, entry := range slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !isChecksum(e.Name()) }) {
		kept := Read(filepath.Join(dir, History, entry.Name()))
		if kept.Damage == nil && kept.Checksum != entry.Name() {
			kept.Damage = errors.New("another artifact has been written over it")
		}
		kept.Checksum = entry.Name()
		all = append(all, kept)
	}
	published, previous := Read(dir), Read(filepath.Join(dir, Previous))
	for _, kept := range []Kept{published, previous} {
		i := slices.IndexFunc(all, func(k Kept) bool { return k.Checksum == kept.Checksum })
		switch {
		case kept.Damage != nil:
		case i < 0:
			all = append(all, kept)
		case all[i].Damage != nil:
			all[i] = kept
		}
	}
	for i, kept := range all {
		all[i].IsPublished, all[i].IsPrevious = kept.Checksum == published.Checksum, kept.Checksum == previous.Checksum
	}
	slices.SortStableFunc(all, func(a, b Kept) int { return b.Time.Compare(a.Time) })
	return all
}

func isChecksum(name string) bool {
	return len(name) == 8 && strings.Trim(name, "0123456789abcdef") == ""
}

// remember adds the files in a folder to the history, as the latest. Before them it adds the published and the
// previous ones, if the history lacks them.
func (f *Folder) remember(ctx context.Context, dir, checksum string, published Kept) error {
	for _, kept := range []Kept{Read(f.Path(Previous)), published} {
		if _, err := os.Stat(f.Path(History, kept.Checksum, stampFile)); err != nil && kept.Damage == nil {
			if err := f.record(ctx, kept); err != nil {
				return err
			}
		}
	}
	return f.record(ctx, Kept{Dir: dir, Checksum: checksum, Time: time.Now()})
}

func (f *Folder) record(ctx context.Context, kept Kept) error {
	entry := f.Path(History, kept.Checksum)
	err := f.duplicate(ctx, kept.Dir, entry)
	if err == nil {
		err = disk.WriteJSON(ctx, filepath.Join(entry, stampFile), kept.Time)
	}
	if err != nil {
		return fmt.Errorf("cannot add to the history: %w", err)
	}
	return nil
}

// Tidy follows a publication. It removes the candidate, and all but the latest so many sound artifacts, which it returns.
// The published and the previous one always stay.
func (f *Folder) Tidy(keep int) (left []Kept, err error) {
	err = f.discard(f.Path(Candidate))
	for _, kept := range List(f.dir) {
		if kept.IsPublished || kept.IsPrevious || kept.Damage == nil && len(left) < keep {
			left = append(left, kept)
		} else {
			err = errors.Join(err, f.discard(kept.Dir))
		}
	}
	return left, err
}
