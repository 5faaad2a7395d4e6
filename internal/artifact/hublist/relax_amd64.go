//go:build !purego

package hublist

import (
	"golang.org/x/sys/cpu"

	"github.com/hubwalk/hubwalk/internal/base/model"
)

func relax(arrival []model.Seconds, list []Block, at, bound model.Seconds) {
	if cpu.X86.HasAVX2 {
		relaxAVX2(arrival, list, at, bound)
	} else {
		relaxPortable(arrival, list, at, bound)
	}
}

//go:noescape
func relaxAVX2(arrival []model.Seconds, list []Block, at, bound model.Seconds)
