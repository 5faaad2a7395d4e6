//go:build !purego

package hublist

import (
	"golang.org/x/sys/cpu"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func relax(arrival []model.Seconds, blocks []Block, ends []uint32, hubs []Hub, bound model.Seconds) {
	if cpu.X86.HasAVX2 {
		relaxAVX2(arrival, blocks, ends, hubs, bound)
	} else {
		relaxPortable(arrival, blocks, ends, hubs, bound)
	}
}

//go:noescape
func relaxAVX2(arrival []model.Seconds, blocks []Block, ends []uint32, hubs []Hub, bound model.Seconds)
