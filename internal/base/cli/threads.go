package cli

import (
	"cmp"
	"fmt"
	"runtime"
)

// Threads is the value of a flag: a number of threads, or 0 for one per processor.
type Threads int

const maxThreads = 1024

// Validate is called by the parser.
func (t Threads) Validate() error {
	if t < 0 || t > maxThreads {
		return fmt.Errorf("%d is not from 0 to %d", t, maxThreads)
	}
	return nil
}

// Count returns how many that is.
func (t Threads) Count() int { return cmp.Or(int(t), runtime.GOMAXPROCS(0)) }
