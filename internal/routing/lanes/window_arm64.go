//go:build !purego

package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

//go:noescape
func relaxList(fallen Set, times []model.Seconds, list []hublist.Block, at, bound model.Seconds)

//go:noescape
func lowerRows(table, source []model.Seconds, steps []Step, width int)

//go:noescape
func countUpTo(row []model.Seconds, limit model.Seconds) int
