package pipeline

import (
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"time"
)

// A build that holds more than largeHeap trades a little time for memory. Its heap is mostly arrays without
// pointers, so a collection costs little.
const largeHeap, thriftyGCPercent = 2 << 30, 30

var beThrifty = sync.OnceFunc(func() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(thriftyGCPercent)
	}
})

// watchMemory samples the memory that the runtime holds, until the function that it returns is called
// for the highest value. The system's own high-water mark could not be reset between steps.
//
// That function also returns a large heap's garbage to the system. The runtime would take minutes to, and the
// next step may need as much again for a mapped artifact.
func watchMemory() (peak func() int64) {
	const period = 20 * time.Millisecond
	stop, result := make(chan struct{}), make(chan int64)
	go func() {
		for highest := heldMemory(); ; highest = max(highest, heldMemory()) {
			if highest > largeHeap {
				beThrifty()
			}
			select {
			case <-time.After(period):
			case <-stop:
				result <- max(highest, heldMemory())
				return
			}
		}
	}()
	return func() int64 {
		close(stop)
		highest := <-result
		if highest > largeHeap {
			debug.FreeOSMemory()
		}
		return highest
	}
}

func heldMemory() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
