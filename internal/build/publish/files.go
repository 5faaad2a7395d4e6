package publish

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/hubwalk/hubwalk/internal/build/disk"
)

// duplicate gives one folder the files of another, and leaves the first as it is. The two then share their bytes,
// where the file system allows, so no file here may ever be written in place.
func (f *Folder) duplicate(ctx context.Context, from, to string) error {
	via, err := os.MkdirTemp(f.Path(staging), "")
	if err != nil {
		return err
	}
	for _, name := range files {
		err := linkOrCopy(ctx, filepath.Join(from, name), filepath.Join(via, name))
		if err != nil && (name == Network || !errors.Is(err, fs.ErrNotExist)) {
			return err
		}
	}
	if err := os.MkdirAll(to, 0o777); err != nil {
		return err
	}
	return move(via, to)
}

func linkOrCopy(ctx context.Context, from, to string) error {
	from, err := filepath.EvalSymlinks(from)
	if err != nil {
		return err
	}
	if os.Link(from, to) == nil {
		return nil
	}
	return disk.Read(ctx, from, func(r io.Reader) error {
		return disk.Write(ctx, to, func(w io.Writer) error {
			_, err := io.Copy(w, r)
			return err
		})
	})
}

// move renames the files into place. An artifact that has no report does not inherit that of another.
func move(from, to string) error {
	if err := disk.Commit(filepath.Join(from, Network), filepath.Join(to, Network)); err != nil {
		return err
	}
	for _, name := range files[1:] {
		err := disk.Commit(filepath.Join(from, name), filepath.Join(to, name))
		if errors.Is(err, fs.ErrNotExist) {
			err = os.RemoveAll(filepath.Join(to, name))
		}
		if err != nil {
			return fmt.Errorf("%s is replaced, but not its report: %w", filepath.Join(to, Network), err)
		}
	}
	return nil
}
