//go:build !purego

package hublist

import (
	"golang.org/x/sys/cpu"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

// Relax lowers the arrival time at each stop of a list to the time at its hub plus the walk.
// It stops at the first block that lies wholly at or past bound. No time may be negative.
func Relax(arrival []model.Seconds, list []Block, at, bound model.Seconds) {
	if cpu.X86.HasAVX2 {
		relaxAVX2(arrival, list, at, bound)
	} else {
		relaxPortable(arrival, list, at, bound)
	}
}

//go:noescape
func relaxAVX2(arrival []model.Seconds, list []Block, at, bound model.Seconds)
