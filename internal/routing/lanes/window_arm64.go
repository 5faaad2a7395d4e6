//go:build !purego

package lanes

import (
	"github.com/hubwalk/hubwalk/internal/artifact/hublist"
	"github.com/hubwalk/hubwalk/internal/base/model"
)

//go:noescape
func relax(fallen Set, times []model.Seconds, blocks []hublist.Block, ends []uint32, hubs []hublist.Hub, bound model.Seconds)

//go:noescape
func lowerRows(table, source []model.Seconds, steps []Step, width int)

//go:noescape
func ofRank(row []model.Seconds, rank int, low, high model.Seconds) model.Seconds

//go:noescape
func meetRows(row, table []model.Seconds, rowOf []int32, label []hublist.Hub, width int, bound model.Seconds)
