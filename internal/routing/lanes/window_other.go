//go:build purego || !(amd64 || arm64)

package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func relax(fallen Set, times []model.Seconds, blocks []hublist.Block, ends []uint32, hubs []hublist.Hub, bound model.Seconds) {
	relaxPortable(fallen, times, blocks, ends, hubs, bound)
}

func lowerRows(table, source []model.Seconds, steps []Step, width int) {
	lowerRowsPortable(table, source[:RowBlock], steps, width)
}

func ofRank(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds {
	return OfRankPortable(row, rank, low, high)
}

func meetRows(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, width int, bound model.Seconds) {
	meetRowsPortable(row[:RowBlock], table, rowOf, label, width, bound)
}
