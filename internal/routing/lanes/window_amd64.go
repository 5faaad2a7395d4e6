//go:build !purego

package lanes

import (
	"golang.org/x/sys/cpu"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func relaxList(fallen Set, times []model.Seconds, list []hublist.Block, at, bound model.Seconds) {
	if cpu.X86.HasAVX2 {
		relaxListAVX2(fallen, times, list, at, bound)
	} else {
		relaxListPortable(fallen, times, list, at, bound)
	}
}

func lowerRows(table, source []model.Seconds, steps []Step, width int) {
	if cpu.X86.HasAVX2 {
		lowerRowsAVX2(table, source, steps, width)
	} else {
		lowerRowsPortable(table, source[:RowBlock], steps, width)
	}
}

func countUpTo(row []model.Seconds, limit model.Seconds) int {
	if cpu.X86.HasAVX2 {
		return countUpToAVX2(row, limit)
	}
	return CountUpToPortable(row, limit)
}

//go:noescape
func relaxListAVX2(fallen Set, times []model.Seconds, list []hublist.Block, at, bound model.Seconds)

//go:noescape
func lowerRowsAVX2(table, source []model.Seconds, steps []Step, width int)

//go:noescape
func countUpToAVX2(row []model.Seconds, limit model.Seconds) int
