package server

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/runner/request"
)

// generation is one opening of the artifact's file.
type generation struct {
	network *request.Network
	name    string
	bounds  []float64 // west, south, east and north, if it has positions
	loaded  time.Time
	users   sync.WaitGroup

	file  *os.File    // kept open, to see a write to it under any name
	state os.FileInfo // from before it was checked
}

// openGeneration notes the file's state first, so that any change during the check is seen later.
func openGeneration(path, name string) (*generation, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // a named pipe must not block us
	if err != nil {
		return nil, err
	}
	g := &generation{file: file, loaded: time.Now()}
	if g.state, err = file.Stat(); err == nil {
		g.network, err = request.Open(path)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	g.name = cmp.Or(g.network.Info.Name, name, "hubwalk")
	box, ok, err := g.network.Bounds()
	if err != nil {
		return nil, errors.Join(err, g.close())
	}
	if ok {
		g.bounds = []float64{box.SouthWest.Lon, box.SouthWest.Lat, box.NorthEast.Lon, box.NorthEast.Lat}
	}
	return g, nil
}

// nameOf names an artifact that was built without a city file: after its file or, if that has the usual name, its folder.
func nameOf(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	folder, file := filepath.Split(path)
	if file == format.FileName {
		return strings.Trim(filepath.Base(folder), "/")
	}
	return strings.TrimSuffix(file, filepath.Ext(file))
}

// overwritten reports whether the file has been written to, so that its mapping no longer holds what was checked.
// If its state cannot be read, as when another machine has removed it, the mapping is all there is to go by.
func (g *generation) overwritten() bool {
	state, err := g.file.Stat()
	return err == nil && !sameState(state, g.state)
}

func (g *generation) close() error {
	g.users.Wait()
	return errors.Join(g.network.Close(), g.file.Close())
}

// sameState compares two sightings of a file. Either is nil if there was none to see.
func sameState(a, b os.FileInfo) bool {
	if a == nil || b == nil {
		return a == b
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}
