package server

import (
	"errors"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

// retryPeriod is how soon a refused file is tried again though it looks the same. Its size and time do not show
// a change of permissions, a shortage of descriptors that has passed, or the end of one long write.
const retryPeriod = time.Second

var errOverwritten = errors.New("the artifact was overwritten in place, and is not whole yet")

// artifact keeps the last whole file that its path has held.
type artifact struct {
	path string
	name string // for an artifact that has none of its own; it may be empty
	log  *slog.Logger

	mutex   sync.RWMutex
	current *generation // changed with both mutexes held

	loading  sync.Mutex
	vet      func(*generation) error // refuses one that is whole, but of no use
	prepare  func(*generation)       // is given each new one before it answers
	refusal  *refusal
	retiring sync.WaitGroup

	switches, refusals atomic.Int64
}

// refusal is the last file that could not be opened.
type refusal struct {
	state os.FileInfo // nil if it was missing
	tried time.Time
}

// load opens the first generation.
func (a *artifact) load() error {
	g, err := a.open(a.path)
	if err != nil {
		return err
	}
	a.current = g
	a.announce("loaded the artifact", g)
	return nil
}

// check says why the file at some other path could not serve.
func (a *artifact) check(path string) error {
	g, err := a.open(path)
	if err != nil {
		return err
	}
	return g.close()
}

func (a *artifact) open(path string) (*generation, error) {
	g, err := openGeneration(path, a.name)
	if err != nil {
		return nil, err
	}
	if err := a.vet(g); err != nil {
		return nil, errors.Join(err, g.close())
	}
	return g, nil
}

func (a *artifact) announce(event string, g *generation) {
	info := describe(g)
	a.log.Info(event, "path", a.path, "checksum", info.Checksum, "first_date", info.FirstDate, "last_date", info.LastDate)
}

// borrow returns the current generation, which stays mapped until its users are done.
func (a *artifact) borrow() *generation {
	a.mutex.RLock()
	defer a.mutex.RUnlock()
	a.current.users.Add(1)
	return a.current
}

// use calls read on one generation. If that is overwritten meanwhile, the result may be nonsense:
// read is then called again on the new file, if it is whole.
func (a *artifact) use(read func(*generation) error) error {
	if intact, err := a.try(read); intact {
		return err
	}
	a.refresh(false)
	if intact, err := a.try(read); intact {
		return err
	}
	return errOverwritten
}

func (a *artifact) try(read func(*generation) error) (intact bool, err error) {
	g := a.borrow()
	defer g.users.Done()
	if g.overwritten() {
		return false, nil
	}
	err = read(g)
	return !g.overwritten(), err
}

// refresh switches to the file at the path if it is whole, and has changed or is asked for.
func (a *artifact) refresh(asked bool) {
	a.loading.Lock()
	defer a.loading.Unlock()
	state, _ := os.Stat(a.path) // opening it will give the cause
	if !asked && sameState(state, a.current.state) {
		a.refusal = nil
		return
	}
	known := !asked && a.refusal != nil && sameState(state, a.refusal.state)
	if known && time.Since(a.refusal.tried) < retryPeriod {
		return
	}
	g, err := a.open(a.path)
	if err == nil {
		a.refusal = nil
		a.prepare(g)
		a.switchTo(g)
		return
	}
	a.refusal = &refusal{state, time.Now()}
	if !known {
		a.log.Error("refused the artifact", "error", err, "serving_previous", !a.current.overwritten())
		a.refusals.Add(1)
	}
}

func (a *artifact) switchTo(g *generation) {
	a.mutex.Lock()
	old := a.current
	a.current = g
	a.mutex.Unlock()

	a.retiring.Go(func() {
		if err := old.close(); err != nil {
			a.log.Error("could not unmap the previous artifact", "error", err)
		}
	})
	a.announce("switched to a new artifact", g)
	a.switches.Add(1)
}

func (a *artifact) close() error {
	a.loading.Lock()
	defer a.loading.Unlock()
	a.retiring.Wait()
	return a.current.close()
}
