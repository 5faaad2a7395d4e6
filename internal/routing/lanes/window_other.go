//go:build purego || !(amd64 || arm64)

package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

func relaxList(fallen Set, times []model.Seconds, list []hublist.Block, at, bound model.Seconds) {
	relaxListPortable(fallen, times, list, at, bound)
}

func lowerRows(table, source []model.Seconds, steps []Step, width int) {
	lowerRowsPortable(table, source[:RowBlock], steps, width)
}

func countUpTo(row []model.Seconds, limit model.Seconds) int { return CountUpToPortable(row, limit) }
