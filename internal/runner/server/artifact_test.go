package server

import (
	"bytes"
	"net/http"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// load has some clients ask for the trip without pause, and checks each response, until stop is called.
func (f *fixture) load(acceptable func(response) bool) (answered *atomic.Int64, stop func()) {
	answered = new(atomic.Int64)
	var stopped atomic.Bool
	var clients sync.WaitGroup
	for range 8 {
		clients.Go(func() {
			for !stopped.Load() {
				if r := f.get(trip); !acceptable(r) {
					f.t.Errorf("under load: got %d %s", r.status, r.body)
					return
				}
				answered.Add(1)
			}
		})
	}
	stop = func() {
		stopped.Store(true)
		clients.Wait()
	}
	f.t.Cleanup(stop)
	return answered, stop
}

// held counts the mappings and the descriptors of artifacts in the fixture's folder. Only Linux tells.
func (f *fixture) held() (mappings, descriptors int, known bool) {
	maps, err := os.ReadFile("/proc/self/maps")
	open, _ := os.ReadDir("/proc/self/fd")
	for _, entry := range open {
		if target, _ := os.Readlink("/proc/self/fd/" + entry.Name()); strings.HasPrefix(target, f.path) {
			descriptors++
		}
	}
	return bytes.Count(maps, []byte(f.path)), descriptors, err == nil
}

func (f *fixture) awaitHeld(want int) {
	f.t.Helper()
	f.await("old artifacts to be let go", func() bool {
		mappings, descriptors, known := f.held()
		return !known || mappings == want && descriptors == want
	})
}

func liveHeap() int64 {
	runtime.GC()
	runtime.GC() // empties the pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestSwapsUnderLoad(t *testing.T) {
	f := serve(t, func(c *Config) { c.Searches = 4 })
	files := map[int][]byte{10: arrivingAt(t, 10), 20: arrivingAt(t, 20)}
	flipped := bytes.Clone(files[10])
	flipped[len(flipped)/2] ^= 4
	spoil := []func(){
		func() { f.publish(flipped) },
		func() { f.publish(files[20][:len(files[20])/2]) },
		func() { f.publish(nil) },
		func() { f.publish([]byte("<html>")) },
		func() { must(t, os.Remove(f.path)) },
	}
	answered, stop := f.load(func(r response) bool { return r.arrivesAt(10) || r.arrivesAt(20) })
	var freed atomic.Int64
	var warm int64
	const swaps = 20
	for swap, minute := 0, 10; swap < swaps; swap++ {
		if refused := f.artifact.refusals.Load(); swap%2 == 1 {
			spoil[swap/2%len(spoil)]()
			f.await("the refusal", func() bool { return f.artifact.refusals.Load() > refused })
			if r := f.get(trip); !r.arrivesAt(minute) {
				t.Errorf("after damaged file %d: got %+v", swap, r)
			}
		}
		old := f.artifact.borrow()
		runtime.AddCleanup(old.network.Network, func(int) { freed.Add(1) }, 0)
		old.users.Done()

		minute = 30 - minute
		f.publish(files[minute])
		f.await("the switch", func() bool { return f.get(trip).arrivesAt(minute) })
		since := answered.Load()
		f.await("more requests", func() bool { return answered.Load() >= since+20 || t.Failed() })
		if f.awaitHeld(1); swap == 1 {
			warm = liveHeap()
		}
	}
	stop()
	f.await("old networks to be collected", func() bool {
		runtime.GC()
		return freed.Load() == swaps
	})
	if grown := liveHeap() - warm; grown > 1<<20 {
		t.Errorf("the heap grew by %d bytes", grown)
	}
	must(t, f.stop())
	f.awaitHeld(0)
}

func TestASearchKeepsItsArtifactMapped(t *testing.T) {
	f := serve(t, nil)
	next := arrivingAt(t, 20)
	must(t, f.artifact.use(func(g *generation) error {
		f.publish(next)
		f.await("the switch", func() bool { return f.get(trip).arrivesAt(20) })
		_, err := g.network.Resolve("A")
		return err
	}))
	f.awaitHeld(1)
}

func TestADamagedFileIsLoggedOnce(t *testing.T) {
	f := serve(t, nil)
	whole := arrivingAt(t, 20)
	f.publish(make([]byte, len(whole)))
	tried := func() (last time.Time) {
		f.artifact.loading.Lock()
		defer f.artifact.loading.Unlock()
		if f.artifact.refusal != nil {
			last = f.artifact.refusal.tried
		}
		return last
	}
	f.await("the refusal", func() bool { return !tried().IsZero() })
	first := tried()
	f.await("another try", func() bool { return tried().After(first) })
	if log := f.log.String(); strings.Count(log, "refused") != 1 || !strings.Contains(log, "not a hubwalk artifact") {
		t.Errorf("want one refusal with its cause, got\n%s", log)
	}
}

func TestASignalReloads(t *testing.T) {
	signals := make(chan os.Signal)
	f := serve(t, func(c *Config) { c.Poll, c.Reload = time.Hour, signals })
	f.publish(arrivingAt(t, 20))
	f.expect(trip, http.StatusOK, "08:10:00")
	signals <- syscall.SIGHUP
	f.await("the switch", func() bool { return f.get(trip).arrivesAt(20) })
}

func TestOverwritingInPlaceNeverGivesAWrongAnswer(t *testing.T) {
	f := serve(t, func(c *Config) { c.Searches, c.Poll = 4, time.Hour })
	files := map[int][]byte{10: arrivingAt(t, 10), 20: arrivingAt(t, 20)}
	f.load(func(r response) bool {
		return r.arrivesAt(10) || r.arrivesAt(20) || r.is(http.StatusServiceUnavailable, `"code":"unavailable"`)
	})
	for _, minute := range []int{20, 10, 20, 10} {
		must(t, os.WriteFile(f.path, files[minute][:100], 0o644))
		f.expect(trip, http.StatusServiceUnavailable, "overwritten in place")
		f.expect("/healthz", http.StatusServiceUnavailable, "overwritten in place")
		must(t, os.WriteFile(f.path, files[minute], 0o644))
		f.await("the recovery", func() bool { return f.get(trip).arrivesAt(minute) })
	}
}

func TestTouchingTheFileFailsNoRequest(t *testing.T) {
	f := serve(t, func(c *Config) { c.Poll = time.Hour })
	must(t, os.Chtimes(f.path, time.Time{}, time.Now().Add(time.Hour)))
	f.expect(trip, http.StatusOK, "08:10:00")
}
