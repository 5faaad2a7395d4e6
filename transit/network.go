package transit

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"
	_ "time/tzdata" // servers often run in images without a time-zone database

	"github.com/hubwalk/hubwalk/format"
	"github.com/hubwalk/hubwalk/internal/artifact/guard"
	"github.com/hubwalk/hubwalk/internal/artifact/index"
	"github.com/hubwalk/hubwalk/internal/base/model"
	"github.com/hubwalk/hubwalk/internal/routing/search"
)

// Network is an open artifact. Its methods may be called from many goroutines.
type Network struct {
	file  *format.File
	index *index.Network
	info  Info
	tables
	directory  directory
	routeLines func() *model.Lists[uint32] // listed when first asked for

	profiles []*streetProfile // the first is for those on foot
	paced    cache[pacedKey, *streetProfile]

	scheduled *snapshot // without live updates
	latest    atomic.Pointer[snapshot]
	updater   updater

	inUse  sync.RWMutex // read-locked by whoever reads the mapping
	closed bool

	idleMutex sync.Mutex
	idle      []*searcher
}

// Info describes an artifact.
type Info struct {
	Name string
	// Start and End bound the times of queries: Start <= At < End. They are midnights in the network's zone.
	Start, End time.Time
	// Checksum tells artifacts apart. It is a CRC32C that covers the whole file.
	Checksum      uint32
	FormatVersion int
	// HasStreets is false for a plain instance, which has no positions.
	HasStreets bool

	Stops, Routes, Trips int
	// Attribution lists the credits that the sources require.
	Attribution []string
}

// CheckDate returns the *DateError that a search at a time would, or nil.
func (i Info) CheckDate(at time.Time) error {
	if at.Before(i.Start) || !at.Before(i.End) {
		return i.dateError(at)
	}
	return nil
}

func (i Info) dateError(at time.Time) error {
	return &DateError{At: at.In(i.Start.Location()), Start: i.Start, End: i.End}
}

// Open maps an artifact, given as its folder or as its file, and checks it. Replace the file only by
// renaming another over it: an open network goes on reading the old one.
func Open(path string) (*Network, error) {
	file, err := format.Open(path)
	if err != nil {
		return nil, err
	}
	x := file.Network()
	zone, err := time.LoadLocation(x.Meta.Zone)
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), file.Close())
	}
	start := time.Unix(x.Meta.Epoch, 0).In(zone)
	n := &Network{
		file: file, index: x, tables: tablesOf(&x.Names),
		info: Info{
			Name: x.Meta.Name, Start: start, End: start.Add(duration(x.Meta.End)),
			Checksum: file.Checksum(), FormatVersion: file.Version(), HasStreets: x.Walking.Streets.HasGeometry(),
			Stops: x.Meta.Stops, Routes: x.Meta.Routes, Trips: x.Meta.Trips, Attribution: x.Meta.Attribution,
		},
	}
	n.routeLines = sync.OnceValue(n.linesOfRoutes)
	n.profiles = profilesOf(x)
	n.scheduled = newSnapshot(x, nil)
	n.latest.Store(n.scheduled)
	return n, nil
}

// Close waits for the calls in progress and unmaps the artifact. Closing again does nothing.
func (n *Network) Close() error {
	n.inUse.Lock()
	defer n.inUse.Unlock()
	if n.closed {
		return nil
	}
	n.closed, n.idle = true, nil
	return n.file.Close()
}

// Info describes the artifact. It works after Close too.
func (n *Network) Info() Info {
	info := n.info
	info.Attribution = slices.Clone(info.Attribution)
	return info
}

// damage carries an error in the artifact from deep in a read up to Network.read.
type damage struct{ error }

// RuntimeError has guard.Read recover it like a fault.
func (damage) RuntimeError() {}

// read runs f while the mapping is sure to stay. Open has checked the file, but someone may have truncated
// or overwritten it since, so a fault or an index out of range becomes an error and spares the process.
func (n *Network) read(f func() error) error {
	n.inUse.RLock()
	defer n.inUse.RUnlock()
	if n.closed {
		return ErrClosed
	}
	err := guard.Read(f)
	if fault, ok := errors.AsType[guard.FaultError](err); ok {
		return fmt.Errorf("%w: %w", ErrCorrupt, fault.Cause)
	}
	if errors.Is(err, search.ErrInconsistent) {
		return fmt.Errorf("%w: %w", ErrCorrupt, err)
	}
	return err
}

// releaseViews drops the idle searchers that have not served since before a snapshot, which would keep older views alive.
func (n *Network) releaseViews(last *snapshot) {
	n.idleMutex.Lock()
	defer n.idleMutex.Unlock()
	n.idle = slices.DeleteFunc(n.idle, func(s *searcher) bool { return s.timetable.view != nil && s.timetable.snapshot != last })
}

// withSearcher is read with a searcher for f alone. One that panics is in an unknown state, and is dropped.
func (n *Network) withSearcher(f func(*searcher) error) error {
	return n.read(func() error {
		s := n.takeSearcher()
		err := f(s)
		if errors.Is(err, search.ErrMemory) {
			return ErrMemory // and the searcher's memory goes with it
		}
		n.idleMutex.Lock()
		defer n.idleMutex.Unlock()
		// More searches than this at once only queue for the processors, so their memory is not worth keeping.
		if len(n.idle) < 4*processors {
			n.idle = append(n.idle, s)
		}
		return err
	})
}

var processors = runtime.NumCPU()

func (n *Network) takeSearcher() *searcher {
	n.idleMutex.Lock()
	defer n.idleMutex.Unlock()
	last := len(n.idle) - 1
	if last < 0 {
		return newSearcher(n)
	}
	s := n.idle[last]
	n.idle[last], n.idle = nil, n.idle[:last]
	return s
}

func duration(s model.Seconds) time.Duration { return time.Duration(s) * time.Second }
