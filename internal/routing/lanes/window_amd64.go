//go:build !purego

package lanes

import (
	"golang.org/x/sys/cpu"

	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func relax(fallen Set, times []model.Seconds, blocks []hublist.Block, ends []uint32, hubs []hublist.Hub, bound model.Seconds) {
	if cpu.X86.HasAVX2 {
		relaxAVX2(fallen, times, blocks, ends, hubs, bound)
	} else {
		relaxPortable(fallen, times, blocks, ends, hubs, bound)
	}
}

func lowerRows(table, source []model.Seconds, steps []Step, width int) {
	if cpu.X86.HasAVX2 {
		lowerRowsAVX2(table, source, steps, width)
	} else {
		lowerRowsPortable(table, source[:RowBlock], steps, width)
	}
}

func meetRows(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, width int, bound model.Seconds) {
	if cpu.X86.HasAVX2 {
		meetRowsAVX2(row, table, rowOf, label, width, bound)
	} else {
		meetRowsPortable(row[:RowBlock], table, rowOf, label, width, bound)
	}
}

func ofRank(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds {
	if cpu.X86.HasAVX2 {
		return ofRankAVX2(row, rank, low, high)
	}
	return OfRankPortable(row, rank, low, high)
}

//go:noescape
func relaxAVX2(fallen Set, times []model.Seconds, blocks []hublist.Block, ends []uint32, hubs []hublist.Hub, bound model.Seconds)

//go:noescape
func lowerRowsAVX2(table, source []model.Seconds, steps []Step, width int)

//go:noescape
func ofRankAVX2(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds

//go:noescape
func meetRowsAVX2(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, width int, bound model.Seconds)
