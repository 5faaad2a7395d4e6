//go:build !purego

package lanes

import (
	"golang.org/x/sys/cpu"

	"github.com/hubwalk/hubwalk/internal/artifact/landmark"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func lower(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) int {
	if cpu.X86.HasAVX2 {
		return lowerAVX2(fallen, known, times, least, delay, bound)
	}
	return lowerPortable(fallen, known, times, least, delay, bound)
}

//go:noescape
func lowerAVX2(fallen Set, known, times []model.Seconds, least []landmark.Least, delay, bound model.Seconds) int
